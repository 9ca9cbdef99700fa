import type { BoundField } from '../../metadata/bound-field.js';
import { entriesOf } from '../../support/entries.js';
import { canHold } from '../../support/key-paths.js';
import { get, isArray, isObject, isPlain } from '../../support/objects.js';
import type { Position, FieldRoute } from '../layout/positions.js';

/** One side of a comparison: some JSON, and the value that it is of. */
export class Side {
  private found: { value: unknown } | undefined;
  private elements: Map<string, unknown> | undefined;

  /** `find` waits until it is needed, since reading a lazy field would inflate it. */
  constructor(
    readonly json: unknown,
    private readonly find: () => unknown = () => undefined,
  ) {}

  /** Undefined where only the JSON is known. */
  get value(): unknown {
    return (this.found ??= { value: this.find() }).value;
  }

  get keys(): string[] {
    return isPlain(this.json) ? Object.keys(this.json) : [];
  }

  /** What lies under a key, whose place is given. */
  at(key: string | number, { route, routes }: Position): Side {
    const json = canHold(this.json, key) ? get(this.json, key as string) : undefined;
    if (routes) return new Side(json, () => this.value);
    if (!route) return new Side(json, () => this.element(key));
    const read = () => this.fieldAt(route);
    return new Side(json, route.keys.spread ? () => new Side(json, read).element(key) : read);
  }

  fieldAt({ through, field }: FieldRoute): unknown {
    return [...through, field].reduce(fieldValue, this.value);
  }

  private element(key: string | number): unknown {
    const { value } = this;
    if (!isObject(value)) return undefined;
    if (isArray(value) || isPlain(value)) return get(value, key as string);
    this.elements ??= new Map(
      [...(entriesOf(value) ?? [])].map(([at, item]) => [String(at), item]),
    );
    return this.elements.get(String(key));
  }
}

const fieldValue = (owner: unknown, { key }: BoundField) =>
  isObject(owner) ? get(owner, key) : undefined;
