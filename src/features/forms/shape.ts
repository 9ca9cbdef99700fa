import type { Converter, Mode } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { locate } from '../../engine/program.js';
import type { Run } from '../../engine/run.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { mappingError, typeError } from '../../support/errors.js';
import { getAt, putAt } from '../../support/key-paths.js';
import { type Class, type Dict, put } from '../../support/objects.js';
import { isFile } from '../../types/binary.js';
import { isNullable } from '../../types/nullable.js';
import { boolean } from '../../types/scalars.js';
import { flatFields } from '../layout/flatten.js';
import { flattenedClass } from '../layout/modes.js';
import { contentPathOf, isEnvelope } from '../tags/cases.js';
import { isSkippedObject, withoutSkippedFlattened } from './blank-groups.js';
import { claimsOf } from './claims.js';
import { byKey, type Entry, isKeyed, Keyed, under } from './entries.js';
import {
  checkboxTagOf,
  elementOf,
  fieldsOf,
  isCheckbox,
  isList,
  shapingType,
  tagDepthOf,
  takes,
  typeOfField,
  typeUnder,
} from './wanted.js';

/** Arranges a form's entries as the JSON that a type expects. Inflation then converts and checks it. */
export class Shaper {
  /** For each list, the indexes that its elements had in the form. */
  readonly indexes = new Map<unknown, number[]>();
  private unticked = 0;
  /** The option `blanks` is `'absent'` for what is being shaped. */
  private dropsBlanks: boolean;

  constructor(
    private readonly mode: Mode,
    private readonly run: Run,
    private readonly maxIndex: number,
  ) {
    this.dropsBlanks = mode.options.blanks === 'absent';
  }

  shape(type: Converter, given: Entry[], depth: number): unknown {
    const { mode } = this;
    if (depth > 0 && !given.some(isKeyed)) return this.values(type, given, depth);
    const entries = withStateOfTag(given, checkboxTagOf(type, mode));
    const groups = byKey(entries);
    const list = shapingType(type, [], mode);
    if (readsAsList(list, groups, mode)) return this.list(list, groups, depth);
    return this.object(
      shapingType(type, outlineOf(groups, tagDepthOf(type)), mode),
      entries,
      depth,
    );
  }

  /** The values of one name. */
  private values(type: Converter, values: Entry[], depth: number): unknown {
    const { mode } = this;
    const [first] = values;
    if (isCheckbox(type, mode)) return stateOfBox(values, shapingType(type, undefined, mode));
    const list = shapingType(type, [], mode);
    // Lone text is left to the coercions, since one of the user's may split it.
    const isLone = values.length === 1;
    const staysLone = !isList(type, mode) || !(isFile(first) || this.isBlank(list, values));
    if (isLone && !staysLone && !isFile(first)) return [];
    return isLone && staysLone ? first : this.list(list, byKey(values), depth);
  }

  private list(type: Converter, groups: Map<string, Entry[]>, depth: number): unknown[] {
    const rows = this.rowsOf(groups, depth);
    const keepsPlaces = type.kind === 'tuple' || isCheckbox(elementOf(type, 0), this.mode);
    const items: unknown[] = [];
    const indexes: number[] = [];
    for (const [index, entries] of rows) {
      const element = elementOf(type, index);
      const isBlank = !keepsPlaces && this.isBlank(type, entries);
      if (keepsPlaces) this.pad(items, type, index, depth);
      if (isBlank && !isNullable(element)) continue;
      indexes[items.length] = index;
      items.push(isBlank ? null : this.shape(element, entries, this.run.enter(depth, [index])));
    }
    if (type.kind === 'tuple') this.pad(items, type, type.parts!.length, depth);
    this.indexes.set(items, indexes);
    return items;
  }

  /** The entries of each element, by index. Those that have none come last. */
  private rowsOf(groups: Map<string, Entry[]>, depth: number): [number, Entry[]][] {
    const rows: [number, Entry[]][] = [];
    for (const [key, entries] of groups) if (key) rows.push([Number(key), entries]);
    rows.sort(([a], [b]) => a - b);
    let last = rows.at(-1)?.[0] ?? -1;
    if (last > this.maxIndex) this.refuseIndex(depth, `an index may be at most ${this.maxIndex}`);
    for (const entry of groups.get('') ?? []) {
      if (isKeyed(entry)) throw typeError(NEEDS_INDEX, 'array', {}, this.run.pathTo(depth));
      rows.push([++last, [entry]]);
    }
    return rows;
  }

  /** Fills the places up to `length`, for which nothing was sent. */
  private pad(items: unknown[], type: Converter, length: number, depth: number): void {
    this.unticked += Math.max(length - items.length, 0);
    if (this.unticked > this.maxIndex) {
      this.refuseIndex(depth, `the lists skip more than ${this.maxIndex} indexes`);
    }
    while (items.length < length) items.push(this.absent(elementOf(type, items.length), []));
  }

  /** Is this an element's input that was left blank, where a blank can mean nothing? */
  private isBlank(list: Converter, entries: Entry[]): boolean {
    const isValue = takes(elementOf(list, 0), Form.empty, this.mode) && !this.dropsBlanks;
    return !isValue && entries.every((entry) => entry === '');
  }

  private object(type: Converter, entries: Entry[], depth: number): Dict {
    if (!type.anything && !entries.every(isKeyed)) {
      throw typeError(
        'the form has both a value for this name and keys under it',
        'object',
        'text',
        this.run.pathTo(depth),
      );
    }
    const fields = fieldsOf(type, this.mode);
    const named = flatFields(fields).filter(({ reads, declared }) => reads && !declared.rest);
    const claims = claimsOf(named, entries);
    const rest = fields.find(({ declared }) => declared.rest);
    const others = rest ? shapingType(rest.type, {}, this.mode) : type;
    const claimed = new Set(claims.flatMap(({ taken }) => taken));
    const json: Dict = {};
    for (const [key, group] of byKey(entries.filter((entry) => !claimed.has(entry)))) {
      put(
        json,
        key,
        this.shape(typeUnder(key, others, this.mode), group, this.run.enter(depth, [key])),
      );
    }
    const { dropsBlanks } = this;
    for (const claim of withoutSkippedFlattened(fields, claims)) {
      const { field, name } = claim;
      const inner = isSkippedObject(claim) ? [''] : claim.inner;
      this.dropsBlanks = field.dropsBlanks;
      putAt(json, name, this.shape(typeOfField(field), inner, this.run.enter(depth, name)));
    }
    this.dropsBlanks = dropsBlanks;
    if (isEnvelope(type) && getAt(json, contentPathOf(type, this.mode)) === undefined)
      putAt(json, [type.contentKey], this.absent(type.parts[0], []) ?? {});
    return type.partial ? json : this.withAbsent(json, fields, []);
  }

  /** Adds the required fields that a browser says nothing of when they are off or empty. */
  private withAbsent(json: Dict, fields: BoundField[], owners: Class[]): Dict {
    for (const field of fields) {
      const isSent = getAt(json, locate(field, json)) !== undefined;
      const inner = flattenedClass.get(field)?.fields.filter(({ reads }) => reads);
      if (inner && (isSent || field.required)) this.withAbsent(json, inner, owners);
      if (inner || isSent || !field.required) continue;
      putAt(json, field.names[0]!, this.absent(typeOfField(field), owners));
    }
    return json;
  }

  /** What it means that nothing was sent for a type. `owners` are the absent objects around it. */
  private absent(type: Converter, owners: Class[]): unknown {
    const { mode } = this;
    if (isCheckbox(type, mode)) return false;
    const tag = checkboxTagOf(type, mode);
    const start = tag === undefined ? undefined : { [tag]: 'false' };
    const inner = shapingType(type, start, mode);
    if (inner.container) return takes(inner, Form.array, mode) ? [] : {};
    if (isNullable(type)) return null;
    const { target } = inner;
    if (!target || inner.partial || owners.includes(target)) return undefined;
    const json = this.withAbsent({ ...start }, fieldsOf(inner, mode), [...owners, target]);
    return Object.keys(json).length > 0 ? json : undefined;
  }

  private refuseIndex(depth: number, message: string): never {
    throw mappingError(
      'limit',
      message,
      { reason: 'index', max: this.maxIndex },
      this.run.pathTo(depth),
    );
  }
}

const NEEDS_INDEX =
  'keys after [] do not say which element they belong to; write a[0][b] for a[][b]';

/** The entries, with just one for a tag that is a checkbox, even if that was not ticked. */
function withStateOfTag(entries: Entry[], tag: string | undefined): Entry[] {
  if (tag === undefined) return entries;
  const others = entries.filter((entry) => under(entry, [tag]) === undefined);
  const values = entries.flatMap((entry) => under(entry, [tag]) ?? []);
  const state =
    values.length === 1 ? boolean.coerce!(values[0] || 'off') : stateOfBox(values, boolean);
  return typeof state === 'boolean' ? [new Keyed(tag, String(state)), ...others] : entries;
}

function readsAsList(type: Converter, groups: Map<string, Entry[]>, mode: Mode): boolean {
  const keys = [...groups.keys()].filter(Boolean);
  if (!takes(type, Form.array, mode) || !keys.every((key) => /^(0|[1-9]\d*)$/.test(key)))
    return false;
  if (!type.anything) return true;
  // With no type to go by, it is a list only if that loses nothing.
  const hasGaps = keys.some((key) => Number(key) >= keys.length);
  return groups.size > 0 && !hasGaps && !groups.get('')?.some(isKeyed);
}

/** An object's keys with their first entries, this many levels deep, which is enough to choose its class by. */
function outlineOf(groups: Map<string, Entry[]>, levels: number): Dict {
  const outline = (entries: Entry[]) =>
    levels > 1 && isKeyed(entries[0]) ? outlineOf(byKey(entries), levels - 1) : entries[0];
  return Object.fromEntries([...groups].map(([key, entries]) => [key, outline(entries)]));
}

/** A hidden input of the same name, before a box or after it, speaks for it when it is unticked. */
function stateOfBox(values: Entry[], type: Converter): unknown {
  const states = values.map((value) => boolean.coerce!(value));
  // A literal such as `true` has no coercion of its own from "on".
  if (values.length === 1) return (type.values && states[0]) ?? values[0];
  const areStates = states.every((state, index) => state !== undefined || values[index] === '');
  return areStates ? states.includes(true) : values;
}
