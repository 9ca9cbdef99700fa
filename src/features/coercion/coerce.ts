import { setType } from '../../decorators/decorators.js';
import { flexible } from '../../decorators/dialects.js';
import type { FieldDecorator, ModelDecorator } from '../../decorators/signatures.js';
import { install } from '../../metadata/feature.js';
import type { ClassRecord, Declaration } from '../../metadata/store.js';
import { isThunk } from '../../support/parameters.js';
import type { Infer, Raw, TypeLike, UnmistakableType, Via } from '../../types/public.js';
import { isClass } from '../../types/resolve.js';
import { managedFeature } from '../managed/feature.js';
import { coercionFeature, declaredCoercions } from './feature.js';

export type CoerceDecorator = FieldDecorator & {
  (): FieldDecorator;
  <S extends UnmistakableType>(type: S): FieldDecorator<Infer<S>>;
  (prepare: Via): FieldDecorator & ModelDecorator;
  <S extends TypeLike>(type: S): FieldDecorator<Infer<S>>;
  <From extends TypeLike>(from: From, via: Via<Raw<Infer<From>>>): FieldDecorator & ModelDecorator;
};

/** True if the value is a function to call on values, and not a type or a thunk for one. */
const isCoercionFunction = (value: unknown) =>
  typeof value === 'function' && value !== BigInt && !isClass(value) && !isThunk(value);

/** Records the user's function from the arguments of `@Coerce`. Returns false if they have none. */
function recordCoercionFunction(holder: Declaration | ClassRecord, args: unknown[]): boolean {
  const [first, via] = args;
  if (args.length < 2 && !isCoercionFunction(first)) return false;

  const coercions = declaredCoercions.get(holder) ?? { routes: [], prepare: [] };
  declaredCoercions.set(holder, coercions);
  // Decorators are applied from the bottom up, and coercions are tried from the top down.
  if (args.length > 1) coercions.routes.unshift([first, via as Via]);
  else coercions.prepare.unshift(first as Via);
  return true;
}

/**
 * `@Coerce` or `@Coerce(Type)`: standard coercions. `@Coerce(From, via)`: `via` converts what fits
 * `From`. `@Coerce(fn)`: `fn` runs first on every given value.
 */
export const Coerce = /* @__PURE__ */ flexible((...args: unknown[]) => ({
  name: 'Coerce',
  field(field) {
    install(coercionFeature);
    install(managedFeature);
    field.mapped = true;
    field.checkWrites = true;
    if (recordCoercionFunction(field, args)) return;
    field.coerce = true;
    if (args.length > 0) setType(field, args[0]);
  },
  class(record) {
    install(coercionFeature);
    if (recordCoercionFunction(record, args)) return;
    record.problems.push('on a class, write @Coerce(From, via) or @Model({ coerce: true })');
  },
})) as CoerceDecorator;
