import { optionProblems } from '../catalog/check-options.js';
import { mustBeBoolean, mustBeString } from '../catalog/option.js';
import { isOptions } from '../decorators/decorators.js';
import { DefinitionError, refuse } from '../support/errors.js';
import { hiddenSlot, hide } from '../support/hidden-slot.js';
import { define, isArray, isObject } from '../support/objects.js';
import type { Infer, TypeLike } from '../types/public.js';
import { isReserved, remoteMember, type RemoteProperty } from './member.js';
import type { Transport } from './transport.js';

type Properties = Record<string, TypeLike | RemoteProperty>;

type Getter<T> = () => Promise<T>;
type Setter<T> = (value: T) => Promise<void>;

type MemberOf<P> =
  P extends TypeLike ? Getter<Infer<P>> & Setter<Infer<P>>
  : P extends { type: infer S; readonly: true } ? Getter<Infer<S>>
  : P extends { type: infer S } ? Getter<Infer<S>> & Setter<Infer<S>>
  : never; // prettier-ignore

/** The members of a class that `remote` makes. */
export type Remote<P> = P extends readonly string[]
  ? { [K in P[number]]: MemberOf<StringConstructor> }
  : { -readonly [K in keyof P]: MemberOf<P[K]> };

const PROPERTY_OPTIONS = {
  type: {},
  name: { check: mustBeString },
  readonly: { check: mustBeBoolean },
};

const transports = hiddenSlot<Transport>();

/** A base class whose properties are held elsewhere: `x()` gets one, and `x(value)` sets it. */
export function remote<const P extends Properties | readonly string[]>(
  properties: P,
): new (transport: Transport) => Remote<P> {
  class Remote {
    constructor(transport: Transport) {
      if (typeof transport?.get !== 'function' || typeof transport.set !== 'function') {
        const { name } = this.constructor;
        throw new DefinitionError(`${name} needs a transport. Write new ${name}(lineTransport(…))`);
      }
      hide(transports, this, transport);
    }
  }
  const entries: [string, unknown][] = isArray(properties)
    ? properties.map((name) => [String(name), String])
    : Object.entries(isObject(properties) ? properties : {});
  const problems = isObject(properties)
    ? []
    : ["it needs properties. Write remote(['mode']) or remote({ mode: String })"];
  for (const [key, given] of entries) {
    const property = (isOptions(given) ? given : { type: given }) as RemoteProperty;
    const found = optionProblems(property, PROPERTY_OPTIONS);
    problems.push(...found.map((problem) => `${key}: ${problem}`));
    if (isReserved(key)) {
      problems.push(`${key}: JavaScript uses this name. Write other: { type, name: '${key}' }`);
    } else {
      define(
        Remote.prototype,
        key,
        remoteMember(key, property, (self) => transports.get(self)!),
      );
    }
  }
  refuse('The remote class', problems, 'made');
  return Remote as never;
}
