import type { IfStrict, Input } from '../types/strictness.js';

// A decorator's return type is the check of its field: `void`, or a type that says what is wrong. The
// compiler then prints that in its first line. As a parameter's type it would be lost among overloads.

/** What a decorator's arguments say of its field, beyond its type. Only `embody/strict` asks. */
export interface Claims {
  /** Each of these two is `boolean` where the field may be either way. */
  optional: boolean;
  nullable: boolean;
  /** The value for an absent key. */
  default: unknown;
  /** The name of the method that builds its value. */
  builder: string;
}

/** Claims, with no word on those that `Given` lacks. */
export type Claiming<Given extends Partial<Claims> = object> = Given &
  Omit<{ optional: boolean; nullable: boolean; default: never; builder: never }, keyof Given>;

type Widen<T> =
  T extends string ? string
  : T extends number ? number
  : T extends boolean ? boolean
  : T extends bigint ? bigint
  : T extends ReadonlySet<infer E> ? ReadonlySet<Widen<E>>
  : T extends ReadonlyMap<infer K, infer E> ? ReadonlyMap<Widen<K>, Widen<E>>
  : T extends readonly unknown[] ? { [I in keyof T]: Widen<T[I]> }
  : T; // prettier-ignore

type HoldsUnknown<T> =
  unknown extends T ? true
  : T extends readonly (infer E)[] | ReadonlySet<infer E> | ReadonlyMap<unknown, infer E> ? HoldsUnknown<E>
  : string extends keyof T ? HoldsUnknown<T[keyof T]>
  : false; // prettier-ignore

/** The compiler lets any number into a numeric enum, but not its text into the enum's texts. */
type FitsExactly<Value, Field> =
  [Value] extends [Field]
    ? unknown extends Field ? true : [`${Value & number}`] extends [`${Field & number}`] ? true : false
    : false; // prettier-ignore

type FitsOnceWidened<Value, Field> =
  [Value] extends [Field] ? true
  : [Value] extends [Widen<Field>] ? ([Widen<Value>] extends [Value] ? true : false)
  : false; // prettier-ignore

/** A field may say what `t.unknown` holds, and unless checks are strict, may have literal types. */
type Fits<Value, Field> =
  true extends HoldsUnknown<Value> ? (unknown extends Value ? true : [NonNullable<Field>] extends [object] ? true : [Value] extends [Field] ? true : false)
  : IfStrict<FitsExactly<Value, Field>, FitsOnceWidened<Value, Field>>; // prettier-ignore

// Each of these is `never` where it finds nothing wrong.

export type TypeProblem<Value, Field> =
  Fits<Value, Field> extends true
    ? never
    : { 'the decorator gives': Value; 'but the field holds': Field };

/** Without `strictNullChecks` every type holds null and undefined, and so says nothing of them. */
type IsSilentOnNull<Field> = unknown extends Field ? true : null extends string ? true : false;

type OptionalProblem<Optional, Field> =
  boolean extends Optional ? never
  : IsSilentOnNull<Field> extends true ? never
  : undefined extends Field
    ? Optional extends true ? never : { 'the decorator needs optional: true, since the field holds': Field }
    : Optional extends true ? { 'the decorator says optional, so the field needs a ?, but it holds': Field } : never; // prettier-ignore

type NullableProblem<Nullable, Field> =
  boolean extends Nullable ? never
  : IsSilentOnNull<Field> extends true ? never
  : null extends Field
    ? Nullable extends true ? never : { 'the decorator needs nullable: true, since the field holds': Field }
    : Nullable extends true ? { 'the decorator allows null, but the field holds': Field } : never; // prettier-ignore

/** The compiler widens what a function gives, so only the kind of that can be judged. */
type FitsAsMade<Made, Field> =
  unknown extends Made ? true
  : Made extends object ? ([Extract<Input<Field>, object>] extends [never] ? unknown extends Field ? true : false : true)
  : Made extends Input<Widen<Field>> | undefined ? true
  : false; // prettier-ignore

type FitsAsDefault<Default, Field> =
  Default extends (...args: never[]) => infer Made ? FitsAsMade<Made, Field>
  : true extends HoldsUnknown<Default> ? true
  : Default extends Input<Field> | undefined ? true
  : false; // prettier-ignore

type DefaultProblem<Default, Field> =
  FitsAsDefault<Default, Field> extends true
    ? never
    : { 'the default is': Default; 'but the field holds': Field };

/** A private or protected member is not among the keys, but does clash with a public one. */
type BuilderProblem<Name extends string, This> =
  [Name] extends [never] ? never
  : string extends Name ? never
  : This extends Record<Name, () => unknown> ? never
  : This extends Partial<Record<Name, unknown>> & { constructor: unknown } ? { 'the class has no method named': Name }
  : never; // prettier-ignore

type FirstOf<Problems> = Problems extends [infer First, ...infer Rest]
  ? [First] extends [never]
    ? FirstOf<Rest>
    : First
  : void;

export type FieldTypeCheck<Value, Said extends Claims, This, Field> = IfStrict<
  FirstOf<
    [
      NullableProblem<Said['nullable'], Field>,
      TypeProblem<Value, Field>,
      OptionalProblem<Said['optional'], Field>,
      DefaultProblem<Said['default'], unknown extends Value ? Field : Value>,
      BuilderProblem<Said['builder'], This>,
    ]
  >,
  // Where either is unknown there is a result at once, even if the other is generic.
  unknown extends Value ? void : unknown extends Field ? void : FirstOf<[TypeProblem<Value, Field>]>
>;
