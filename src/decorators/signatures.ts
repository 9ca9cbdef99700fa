import type { FieldOptions, ModelOptions } from '../catalog/catalog.js';
import type { Callback } from '../support/callback.js';
import type { AnyClass, Class } from '../support/objects.js';
import type { Infer, TypeLike } from '../types/public.js';
import type { IfStrict } from '../types/strictness.js';
import type { Claiming, Claims, FieldTypeCheck } from './type-checks.js';

/**
 * The same type as `T`, which `emitDecoratorMetadata` does not evaluate. It lets a field name a
 * class that is defined later: `@Obj(() => Team) team!: Ref<Team>`.
 */
export type Ref<T> = T;

/** Fits a field that can hold `Value` and bears out what is `Said`. */
export interface ClaimingDecorator<Value, Said extends Claims> {
  <This, Field>(
    target: undefined,
    context: ClassFieldDecoratorContext<This, Field>,
  ): FieldTypeCheck<Value, Said, This, Field>;
  <This, Field>(
    target: object,
    context:
      | ClassAccessorDecoratorContext<This, Field>
      | ClassGetterDecoratorContext<This, Field>
      | ClassSetterDecoratorContext<This, Field>,
  ): FieldTypeCheck<Value, Said, This, Field>;
  // A private field is not among the keys, and its type goes unchecked.
  <This extends object, Key extends string>(
    target: This,
    key: Key,
    descriptor?: PropertyDescriptor,
  ): Key extends keyof This ? FieldTypeCheck<Value, Said, This, This[Key]> : void;
}

/** Fits a field that can hold `Value`, as a standard decorator or a legacy one. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- with an alias, a strict decorator would not be one
export interface FieldDecorator<Value = unknown> extends ClaimingDecorator<Value, Claiming> {}

/** Fits a class, as a standard decorator or a legacy one. */
export type ModelDecorator = (target: Class | AnyClass, context?: ClassContext) => void;

/** A standard decorator's context, whose own type takes only a class with a public constructor. */
export type ClassContext = Pick<ClassDecoratorContext, 'kind'>;

type OrNull<Value, Nullable> = Nullable extends true ? Value | null : Value;

// The forms with no parentheses come first, or a standard decorator would match a factory.

type LooseAttr = FieldDecorator & {
  <S extends TypeLike, Nullable extends boolean = false>(
    type: S,
    options?: FieldOptions<unknown, OrNull<Infer<S>, Nullable>> & {
      /** The value may be null. That does not allow an absent key. */
      nullable?: Nullable;
    },
  ): FieldDecorator<OrNull<Infer<S>, Nullable>>;
  (options?: FieldOptions): FieldDecorator;
};

/** The options that bear on a field's type. Each is inferred by itself, so that a misspelt one is seen. */
type StrictOptions<Value, Optional, Nullable, Reads, Groups, Default> = Omit<
  FieldOptions<unknown, Value>,
  'default'
> & {
  /** The key may be absent. That does not allow null. */
  optional?: Optional;
  /** The value may be null. That does not allow an absent key. */
  nullable?: Nullable;
  /** `false`: never read from JSON. */
  input?: Reads;
  /** Mapped only in a call that names one of these. */
  groups?: Groups;
  /** For an absent key: a value, which is copied for each instance, or a function that gives one. */
  default?: Default | Callback<[self: unknown], never>;
};

/** A field that is not always read, or that has a default, may be optional or not. */
type OptionalClaim<Optional, Reads, Groups, Default> =
  [Reads, Groups, Default] extends [true, undefined, never] ? Optional : boolean; // prettier-ignore

/** A field of `t.unknown` may hold what it likes, and `t.nullable(T)` allows null by itself. */
type TypedClaims<Value, Optional, Nullable, Default> = unknown extends Value
  ? Claiming
  : Claiming<{
      optional: Optional & boolean;
      nullable: null extends Value ? true : Nullable & boolean;
      default: Default;
    }>;

type StrictAttr = ClaimingDecorator<unknown, Claiming<{ optional: false }>> & {
  <
    S extends TypeLike,
    Optional extends boolean = false,
    Nullable extends boolean = false,
    Reads extends boolean = true,
    Groups = undefined,
    const Default = never,
  >(
    type: S,
    options?: StrictOptions<OrNull<Infer<S>, Nullable>, Optional, Nullable, Reads, Groups, Default>,
  ): ClaimingDecorator<
    OrNull<Infer<S>, Nullable>,
    TypedClaims<Infer<S>, OptionalClaim<Optional, Reads, Groups, Default>, Nullable, Default>
  >;
  <
    Optional extends boolean = false,
    Nullable extends boolean = false,
    Reads extends boolean = true,
    Groups = undefined,
    const Default = never,
  >(
    options?: StrictOptions<unknown, Optional, Nullable, Reads, Groups, Default>,
  ): ClaimingDecorator<
    unknown,
    Claiming<{
      optional: OptionalClaim<Optional, Reads, Groups, Default>;
      // The type that `@Coerce` gives may allow null.
      nullable: Nullable extends true ? true : boolean;
      default: Default;
    }>
  >;
};

/** No call fits this. A wrong call gets its result, and so one error in place of two. */
type AfterMistake = (type: never, options: never) => FieldDecorator;

export type AttrDecorator = AfterMistake & IfStrict<StrictAttr, LooseAttr>;

export type TransientDecorator = FieldDecorator & {
  (): FieldDecorator;
};

export type ModelFactory = ModelDecorator & {
  <Self>(options: ModelOptions<Self>): ModelDecorator;
  (options?: ModelOptions): ModelDecorator;
};
