// Classes with every option that bears on their JSON. What `embody types` writes for them is in
// models.types.ts, and usage.ts holds the compiler to that.
import { Exclude, Expose, Transform } from 'class-transformer';
import { IsIn, IsOptional, IsString } from 'class-validator';
import { Decimal } from 'decimal.js';
import {
  Attr,
  Coerce,
  defineClass,
  Lazy,
  Mapper,
  Model,
  OmitType,
  PartialType,
  t,
  Transient,
} from 'embody';
import type { Type } from 'embody';

export const Role = t.enum(['admin', 'member']);

/** It is reached, but not exported. */
class Address {
  @Attr(String) city!: string;
  @Attr(String, { name: 'zip_code', optional: true }) zipCode?: string;
}

@Model({ naming: 'snake_case', description: 'Someone who can sign in.' })
export class User {
  @Attr(t.int, { input: false }) id?: number;
  @Attr(String, { aliases: ['user'], description: 'Ends no comment: */ @ts-ignore' })
  login!: string;
  @Attr(String, { output: false, default: 'hunter2' }) password!: string;
  @Attr(String, { groups: ['admin'] }) email!: string;
  @Attr(Role, { default: 'member' }) role!: t.Infer<typeof Role>;
  @Attr(Date, { nullable: true, deprecated: true }) lastSeen: Date | null = null;
  @Attr(t.date({ format: 'unix' }), { input: false, default: () => new Date(0) }) joined!: Date;
  @Attr(Address, { optional: true }) address?: Address;
  @Lazy((self: User) => self.login.toLowerCase()) @Attr(String) slug!: string;
  @Transient visits = 0;

  @Attr(String) get initial() {
    return this.login.slice(0, 1);
  }
}

export class NewUser extends OmitType(User, ['id', 'address', 'slug', 'initial', 'visits']) {}

export const UserUpdate = PartialType(User);

export class Circle {
  @Attr(Number) radius!: number;
}

export class Square {
  @Attr(Number) side!: number;
}

class Nothing {}

export const Shape = t.tagged('kind', { circle: Circle, square: Square, nothing: Nothing });
export const Adjacent = t.tagged('type', { circle: Circle, none: Nothing }, { content: 'data' });
export const Keyed = t.keyed({ circle: Circle, square: Square });
export const Deep = t.tagged(['meta', 'op'], [[1, Circle]], { fallback: Square });

export class Layer {
  @Attr(String, { name: ['meta', 'title'] }) title!: string;
  @Attr(String, { name: ['urls', 1], optional: true }) blog?: string;
  @Attr(Shape, { flatten: true }) shape!: t.Infer<typeof Shape>;
  @Attr(Address, { flatten: 'home_', optional: true }) home?: Address;
  @Attr(Keyed, { optional: true }) mask?: Circle | Square;
  @Attr([Shape]) holes: t.Infer<typeof Shape>[] = [];
}

export class Stencil {
  @Attr([t.keyed({ circle: Circle })], { aliases: ['holes'] }) cuts!: Circle[];
}

@Model({ omitNull: true })
export class Memo {
  @Attr(String, { nullable: true }) memo!: string | null;
}

export class Stock {
  @Attr(String) shop!: string;
  @Attr(t.record(t.int), { rest: true }) counts!: Record<string, number>;
}

@Model({ unknownKeys: 'keep' })
export class Folder {
  @Attr(t.tagged('is', { folder: () => Folder }), { optional: true }) parent?: Folder;
}

const Pattern = t.codec(String, {
  is: (value) => value instanceof RegExp,
  inflate: (text) => new RegExp(text),
  deflate: (pattern) => pattern.source,
});

export class Values {
  @Attr(BigInt) big!: bigint;
  @Attr(t.bigint({ wire: 'number' })) bare!: bigint;
  @Attr(t.decimal(Decimal)) price!: Decimal;
  @Attr(Pattern) pattern!: RegExp;
  @Attr(t.set(URL)) links!: Set<URL>;
  @Attr(t.map(t.int, Uint8Array)) blobs!: Map<number, Uint8Array>;
  @Attr(t.record(Role, t.day)) since!: Partial<Record<'admin' | 'member', string>>;
  @Attr(t.tuple(Number, Boolean)) pair!: [number, boolean];
  @Attr(t.enum(['paid'], { fallback: 'other' })) state!: 'paid' | 'other';
  @Coerce(String, (text) => text.split(',')) @Attr([String]) tags!: string[];
  @Attr(t.partial(Circle)) some!: Partial<Circle>;
  @Attr(t.unknown, { name: "it's\n", optional: true }) odd?: unknown;
}

export class Team {
  @Attr([User]) members!: User[];
  @Attr(t.ref(User, { by: 'login' }), { optional: true }) lead?: User;
  @Attr(t.map(Circle), { optional: true }) badges?: Map<string, Circle>;
}

type Nested = string | Nested[];
export const Tree: Type<Nested> = t.union(String, [() => Tree]);

export const Point = defineClass('Point', { x: Number, y: { type: Number, default: 0 } });

export class Search {
  @IsString() text!: string;
  @IsOptional() @IsIn(['new', 'top']) order?: string;
  @Expose({ name: 'per_page' }) @IsOptional() @IsString() perPage?: string;
  @Exclude() token?: string;
  @Transform(({ value }) => Number(value), { toPlainOnly: true }) @IsString() page!: string;
}

@Model({ immutable: true, args: { cents: t.int, currency: String } })
export class Money {
  private constructor(
    readonly cents: number,
    readonly currency: string,
  ) {}
}

@Model({ transparent: true, description: 'Where mail goes.', args: { address: String } })
export class Email {
  constructor(readonly address: string) {}
}

@Model({ transparent: true })
class Rank {
  @Attr(t.enum(['low', 'high'])) level!: 'low' | 'high';
}

@Model({ transparent: true })
export class Outline {
  @Attr([() => Outline]) private children: Outline[] = [];

  *[Symbol.iterator](): Iterator<Outline> {
    yield* this.children;
  }
}

export class Order {
  @Attr(Email) buyer!: Email;
  @Attr(Money) total!: Money;
  @Attr(String, { required: true }) state = 'new';
  @Attr(t.map(Rank, Number), { optional: true }) fees?: Map<Rank, number>;
  @Attr(Outline, { optional: true }) outline?: Outline;

  /** Its type is inferred from a call whose type depends on this class. */
  summary() {
    return Mapper.toJSON(this);
  }

  ship() {
    return Mapper.patch(this, { state: 'shipped' });
  }
}

/** The compiler cannot tell these two apart. */
export class Meters {
  @Attr(Number, { name: 'm' }) length!: number;
}

export class Feet {
  @Attr(Number, { name: 'ft' }) length!: number;
}

export { Circle as Disc };

/** Neither of these is mapped. */
export class Service {}
export const VERSION = 1;
