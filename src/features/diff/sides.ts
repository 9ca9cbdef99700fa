import { locate } from '../../engine/program.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { entriesOf } from '../../support/entries.js';
import { canHold, getAt } from '../../support/key-paths.js';
import { get, isArray, isObject, isPlain } from '../../support/objects.js';
import type { FieldRoute, Position } from '../layout/positions.js';

/** One side of a comparison: some JSON, and the value that it is of. */
export class Side {
  private found: { value: unknown } | undefined;
  private elements: Map<string, unknown> | undefined;

  /** `find` waits until it is needed, since reading a lazy field would inflate it. */
  constructor(
    readonly json: unknown,
    private readonly find: () => unknown = () => undefined,
    /** Where there is no JSON: what the field held all the same, by its default or under another name. */
    readonly implied?: unknown,
    /** The JSON that the names of the fields here start from. Within a nested name, it lies further out. */
    private readonly fieldsJSON: unknown = json ?? implied,
  ) {}

  /** Undefined where only the JSON is known. */
  get value(): unknown {
    return (this.found ??= { value: this.find() }).value;
  }

  get keys(): string[] {
    const json = this.json ?? this.implied;
    return isPlain(json) ? Object.keys(json) : [];
  }

  /** What lies under a key, whose place is given. */
  at(key: string | number, { route, routes, contentOf }: Position): Side {
    const json = canHold(this.json, key) ? get(this.json, key as string) : undefined;
    const implied = isPlain(this.implied) ? get(this.implied, key as string) : undefined;
    if (routes) return new Side(json, () => this.value, implied, this.fieldsJSON);
    if (isPlain(this.implied)) return new Side(undefined, undefined, implied);
    if (contentOf && !route) return new Side(json, () => this.value);
    if (!route) return new Side(json, () => this.element(key));
    const read = () => this.fieldAt(route);
    return new Side(json, route.keys.spread ? () => new Side(json, read).element(key) : read);
  }

  /** A field's JSON, under whichever of its names. */
  jsonOf({ field }: FieldRoute): unknown {
    const json = this.fieldsJSON;
    return isPlain(json) ? getAt(json, locate(field, json)) : undefined;
  }

  ownerAt({ through }: FieldRoute): unknown {
    return through.reduce(fieldValue, this.value);
  }

  fieldAt(route: FieldRoute): unknown {
    return fieldValue(this.ownerAt(route), route.field);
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
