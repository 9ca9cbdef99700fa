import type { ModelOptions } from '../../catalog/catalog.js';
import type { ClassContext } from '../../decorators/signatures.js';
import type { TypeProblem } from '../../decorators/type-checks.js';
import type { AnyClass, Class } from '../../support/objects.js';
import type { Infer } from '../../types/public.js';
import type { WithPair, WithPairs } from '../define-class/coercion-types.js';
import type { FieldValue, OpenFields } from '../define-class/field-table.js';

// `@Model({ args: { … } })` checks each type in the table against the public property of its name.

/**
 * An error type for each key whose property cannot hold the table's type. Private properties are
 * not checked.
 */
type ArgsTypeErrors<Table, Self> = {
  [Key in keyof Table & keyof Self]: TypeProblem<FieldValue<Table[Key]>, Self[Key]> extends never
    ? never
    : { 'args has a wrong type for': Key } & TypeProblem<FieldValue<Table[Key]>, Self[Key]>;
}[keyof Table & keyof Self];

/**
 * A class decorator that compiles only if the class's properties can hold the table's types.
 * Otherwise its return type describes the mismatch.
 */
export type ArgsDecorator<Table> = <Target extends Class | AnyClass>(
  target: Target,
  context?: ClassContext,
) => [ArgsTypeErrors<Table, Infer<Target>>] extends [never]
  ? void
  : ArgsTypeErrors<Table, Infer<Target>>;

/** The signature of `@Model` when `args` is a table of fields. */
export type ArgsFactory = <const Table extends OpenFields, Self, From = object, Froms = object>(
  options: Omit<ModelOptions<Self>, 'args'> & {
    /** The fields that the constructor takes, in order, as `defineClass` takes them. */
    args: Table & WithPair<From> & WithPairs<Froms>;
  },
) => ArgsDecorator<Table>;
