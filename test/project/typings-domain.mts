// Compiled, never run: the types of classes with constructors of their own.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { Attr, Coerce, defineClass, IntersectionType, Mapper, Model, Obj, t } from 'embody';
import { OmitType, PartialType, PickType } from 'embody';
import { createClient, endpoint } from 'embody/client';
import * as mini from 'embody/mini';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): {
  is<B>(...proof: Same<A, B> extends true ? [] : [never]): void;
};

@Model({ immutable: true, args: { cents: t.int, currency: { type: String, optional: true } } })
class Money {
  private constructor(
    readonly cents: number,
    readonly currency = 'EUR',
  ) {}
}

@Model({ args: ['id'] })
class Entity {
  @Attr(String) readonly id: string;
  protected constructor(id: string) {
    this.id = id;
  }
}

// A constructor that is not public is taken wherever a class is.
typeOf(Mapper.fromJSON(Money, {})).is<Money>();
typeOf(Mapper.fromJSON([Entity], {})).is<Entity[]>();
typeOf(Mapper.parse(t.record(Money), '')).is<Record<string, Money>>();
typeOf(Mapper.fromJSON(t.union(Money, Entity), {})).is<Money | Entity>();
typeOf(Mapper.fromJSON(t.tagged('kind', { Money, Entity }), {})).is<Money | Entity>();
typeOf(Mapper.fromJSON(t.keyed({ Money, Entity }), {})).is<Money | Entity>();
typeOf(Mapper.fromJSON(t.map(t.nullable(Money)), {})).is<Map<string, Money | null>>();
typeOf(Mapper.fromJSON(t.ref(Entity), {})).is<Entity>();
typeOf(Mapper.fromJSON(t.partial(Money), {}).cents).is<number | undefined>();
typeOf(Mapper.fromJSON(() => Money, {})).is<Money>();
typeOf(await Mapper.fromJSONAsync(Money, {})).is<Money>();
typeOf(Mapper.fromForm(Money, new FormData())).is<Money>();
typeOf(Mapper.create(Money, { cents: 1 })).is<Money>();
typeOf(mini.create(Money, { cents: 1 })).is<Money>();
typeOf(mini.fromJSON(Entity, {})).is<Entity>();
for await (const money of Mapper.stream(Money, '')) typeOf(money).is<Money>();
Mapper.describe(Money);
Mapper.prepare(Money, Entity);
Mapper.toJSONSchema(Money);
Mapper.toJSON({}, { type: Money });
Mapper.schema(Money) satisfies StandardSchemaV1<unknown, Money>;
typeOf(new (PickType(Money, ['cents']))().cents).is<number>();
typeOf(new (OmitType(Money, ['cents']))().currency).is<string>();
typeOf(new (PartialType(Entity))().id).is<string | undefined>();
typeOf(new (IntersectionType(Money, Entity))().id).is<string>();
typeOf(new (defineClass('Priced', { price: Money, all: [Money] }))().price).is<Money>();

const getPrice = endpoint('PUT', '/price', { body: Money, reply: Money });
const api = createClient({ baseUrl: '' });
typeOf(await api.call(getPrice, { body: Mapper.create(Money, { cents: 1 }) })).is<Money>();

export class Holder {
  @Obj(Money) price!: Money;
  @Obj([() => Entity]) all!: Entity[];
  // @ts-expect-error: the field is of another class
  @Obj(Money) wrong!: Entity;
}

// Released code may name the type, or pass on a class that it knows only by its constructor.
export const make = <T extends object>(type: new () => T): T => Mapper.create(type);
typeOf(Mapper.create<Money>(Money)).is<Money>();
typeOf(Mapper.create(PartialType(Money))).is<Partial<Pick<Money, 'cents' | 'currency'>>>();

// @ts-expect-error: it has no such property
Mapper.create(Money, { cent: 1 });

// @ts-expect-error: args has a wrong type for cents
@Model({ args: { cents: String } })
export class WrongType {
  constructor(readonly cents: number) {}
}

// @ts-expect-error: args has a wrong type for price
@Model({ args: { price: { type: [Money] } } })
export class WrongContainer {
  constructor(readonly price: Money) {}
}

/** A private property cannot be checked. */
@Model({ args: { cents: t.int } })
export class Private {
  constructor(private readonly cents: number) {}
}

const Point = defineClass(
  'Point',
  { x: Number, y: { type: Number, optional: true } },
  { args: ['x', 'y'] },
);
typeOf(new Point(1).x).is<number>();
// @ts-expect-error: x is a number
new Point('1');

class Old {
  @Attr(Date) at!: Date;
}

export class Upgraded {
  // @ts-expect-error: a coercion gets JSON, in which a date is no Date
  @Coerce(Old, (old) => old.at.getUTCFullYear()) @Attr(t.int) year!: number;
}

@Model({ after: (_self, _fail, { context }) => typeOf(context).is<unknown>() })
export class WithContext {}

typeOf(Mapper.toProps(Mapper.create(Old), { storage: true }).at).is<unknown>();
