import { READONLY } from '../calls/instances.js';
import { defaults } from '../calls/settings.js';
import { Form } from '../engine/form.js';
import { defineClass } from '../features/define-class/define-class.js';
import { Mapper } from '../mapper/mapper.js';
import { mappingError, MappingError, movedTo } from '../support/errors.js';
import { get, isBuiltInKey } from '../support/objects.js';
import type { TypeLike } from '../types/public.js';
import { resolve } from '../types/resolve.js';
import * as t from '../types/t.js';
import type { Transport } from './transport.js';

export interface RemoteProperty {
  type: TypeLike;
  /** The name that the transport knows it by. The default is the property's. */
  name?: string;
  readonly?: boolean;
}

/** JavaScript calls these by itself: an instance with a `then` could not even be awaited. */
export const isReserved = (key: string) => isBuiltInKey(key) || key === 'toJSON' || key === 'then';

/** A method that gets a property when given nothing, and sets it when given a value. */
export function remoteMember(
  key: string,
  { type, name = key, readonly }: RemoteProperty,
  transportOf: (self: object) => Transport,
) {
  // A class of one field gives values and replies the steps, blanks and paths of any field.
  const Holder = defineClass(key, { value: { type, name } });

  function fromText(text: string): unknown {
    const forms = resolve(type).forms(defaults.mode);
    const isJSON = forms & (Form.array | Form.object) && !(forms & Form.string);
    const reply = { [name]: isJSON ? parseOutput(text, name) : text };
    return Mapper.fromJSON(Holder, reply, { coerce: true }).value;
  }

  function toText(value: unknown): string {
    const json = get(Mapper.toJSON(Mapper.fromJSON(Holder, { [name]: value })), name);
    if (json === null) return '';
    return typeof json === 'string' ? json : Mapper.stringify(json, { type: t.unknown });
  }

  return async function (this: object, ...values: unknown[]): Promise<unknown> {
    if (values.length === 0) return fromText(await transportOf(this).get(name));
    if (readonly) throw mappingError('readonly', READONLY, {}, [name]);
    return void (await transportOf(this).set(name, toText(values[0])));
  };
}

function parseOutput(text: string, name: string): unknown {
  try {
    return text.trim() ? Mapper.parse(t.unknown, text) : null;
  } catch (error) {
    const { issues } = error as MappingError;
    throw new MappingError(issues.map((issue) => movedTo([name], issue)));
  }
}
