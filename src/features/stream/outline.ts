import type { Path } from '../../support/errors.js';

/** What the grammar allows next. A `first` one may also be the container's end. */
type Next = 'value' | 'first value' | 'key' | 'first key' | 'colon' | 'comma' | 'nothing';

/** JSON's grammar for the containers that are open. Keys and other values are read elsewhere. */
export class Outline {
  /** A key for each open object, and an index for each open array. */
  readonly path: Path = [];
  private next: Next = 'value';

  get wantsValue(): boolean {
    return this.next === 'value' || this.next === 'first value';
  }

  get wantsKey(): boolean {
    return this.next === 'key' || this.next === 'first key';
  }

  get isComplete(): boolean {
    return this.next === 'nothing';
  }

  private get inArray(): boolean {
    return typeof this.path[this.path.length - 1] === 'number';
  }

  open(bracket: '[' | '{'): void {
    this.path.push(bracket === '[' ? 0 : '');
    this.next = bracket === '[' ? 'first value' : 'first key';
  }

  takeKey(key: string): void {
    this.path[this.path.length - 1] = key;
    this.next = 'colon';
  }

  takeValue(): void {
    this.next = this.path.length > 0 ? 'comma' : 'nothing';
  }

  /** Takes a comma or a colon, if one may come here. */
  takeSeparator(character: string): boolean {
    const { path, next, inArray } = this;
    if (character === ':' && next === 'colon') this.next = 'value';
    else if (character === ',' && next === 'comma') {
      if (inArray) (path[path.length - 1] as number)++;
      this.next = inArray ? 'value' : 'key';
    } else return false;
    return true;
  }

  /** Takes a closing bracket, if that one may come here. */
  close(character: string): boolean {
    const { next } = this;
    const mayClose = next === 'comma' || next === 'first value' || next === 'first key';
    if (!mayClose || character !== (this.inArray ? ']' : '}')) return false;
    this.path.pop();
    this.takeValue();
    return true;
  }

  /** A short text that leaves the grammar where it now is, for explaining a fault that follows. */
  standIn(): string {
    if (this.path.length === 0) return this.isComplete ? '""' : '';
    return (this.inArray ? IN_ARRAY : IN_OBJECT)[this.next]!;
  }
}

type StandIns = Partial<Record<Next, string>>;

const IN_ARRAY: StandIns = { 'first value': '[', comma: '[""', value: '["",' };

const IN_OBJECT: StandIns = {
  'first key': '{',
  colon: '{""',
  value: '{"":',
  comma: '{"":""',
  key: '{"":"",',
};
