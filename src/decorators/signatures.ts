import type { FieldOptions, ModelOptions } from '../metadata/options.js';
import type { Class } from '../support/objects.js';
import type { Infer, TypeLike } from '../types/public.js';

/**
 * The same type as `T`, which `emitDecoratorMetadata` does not evaluate. It lets a field name a
 * class that is defined later: `@Obj(() => Team) team!: Ref<Team>`.
 */
export type Ref<T> = T;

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
  : T extends readonly (infer E)[] | ReadonlySet<infer E> | ReadonlyMap<string, infer E> ? HoldsUnknown<E>
  : string extends keyof T ? HoldsUnknown<T[keyof T]>
  : false; // prettier-ignore

/** A field may be narrower than its type in two ways: literal types, and what `t.unknown` holds. */
type Fits<Value, Field> =
  true extends HoldsUnknown<Value> ? (unknown extends Value ? true : [NonNullable<Field>] extends [object] ? true : [Value] extends [Field] ? true : false)
  : [Value] extends [Field] ? true
  : [Value] extends [Widen<Field>] ? ([Widen<Value>] extends [Value] ? true : false)
  : false; // prettier-ignore

type Check<Value, Field> =
  Fits<Value, Field> extends true
    ? unknown
    : { 'the decorator gives': Value; 'but the field holds': Field };

/** Fits a field that can hold `Value`, as a standard decorator or a legacy one. */
export interface FieldDecorator<Value = unknown> {
  <This, Field>(
    target: undefined,
    context: ClassFieldDecoratorContext<This, Field> & Check<Value, Field>,
  ): void;
  <This, Field>(
    target: object,
    context: (
      | ClassAccessorDecoratorContext<This, Field>
      | ClassGetterDecoratorContext<This, Field>
      | ClassSetterDecoratorContext<This, Field>
    ) &
      Check<Value, Field>,
  ): void;
  // A private field is not among the keys, and goes unchecked.
  <This extends object, Key extends string>(
    target: This,
    key: Key & (Key extends keyof This ? Check<Value, This[Key]> : unknown),
    descriptor?: PropertyDescriptor,
  ): void;
}

export type ModelDecorator = (target: Class, context?: ClassDecoratorContext) => void;

type OrNull<Value, Nullable> = Nullable extends true ? Value | null : Value;

// The forms with no parentheses come first, or a standard decorator would match a factory.

export type AttrDecorator = FieldDecorator & {
  <S extends TypeLike, Nullable extends boolean = false>(
    type: S,
    options?: FieldOptions<unknown, OrNull<Infer<S>, Nullable>> & { nullable?: Nullable },
  ): FieldDecorator<OrNull<Infer<S>, Nullable>>;
  (options?: FieldOptions): FieldDecorator;
};

export type TransientDecorator = FieldDecorator & {
  (): FieldDecorator;
};

export type ModelFactory = ModelDecorator & {
  (options?: ModelOptions): ModelDecorator;
};
