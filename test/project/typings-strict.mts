// Compiled, never run. The line under each expected error must fail, with those words in the first
// line of the message. Without the first import, every line must pass.
import 'embody/strict';
import { Decimal } from 'decimal.js';
import {
  Attr,
  Coerce,
  type FieldDecorator,
  Lazy,
  Mapper,
  Obj,
  type Ref,
  t,
  Transient,
} from 'embody';
import * as mini from 'embody/mini';

enum Level {
  Low,
  High,
}
class Address {
  @Attr(String) zipCode!: string;
}
const shared: { optional: boolean } = { optional: true };

export class User {
  @Attr(t.enum(['user', 'admin']), { default: () => 'user' }) role!: 'user' | 'admin';
  @Attr(t.enum(Level), { default: Level.Low }) level!: Level;
  @Attr(t.enum(['a'], { open: true })) open!: string;
  @Attr(t.int) age = 0;
  @Attr(t.int, { default: () => Date.now() }) since?: number;
  @Attr(t.int, { default: 1 }) page?: number;
  @Attr(Boolean) active = false;
  @Attr(String, { optional: true }) nick?: string;
  @Attr(String, { optional: true, nullable: true, default: null }) note?: string | null;
  @Attr(t.nullable(Date), { default: '2024-01-01' }) seen!: Date | null;
  @Attr(t.int, { input: false }) id?: number;
  @Attr(String, { groups: ['admin'] }) email?: string;
  @Attr(String, shared) either?: string;
  @Attr([String], { default: [] }) tags!: readonly string[];
  @Attr(t.tuple(String, Number), { default: ['a', 1] }) pair!: [string, number];
  @Attr(t.map(t.int, Date), { default: {} }) visits!: Map<number, Date>;
  @Attr(t.set(t.int), { default: () => new Set() }) ids!: Set<number>;
  @Attr(t.decimal(Decimal), { default: '0.5' }) balance!: Decimal;
  @Obj(Address, { default: { zip_code: '1' } }) home!: Address;
  @Obj(() => User, { optional: true }) boss?: Ref<User>;
  @Attr(t.unknown) anything: unknown;
  @Attr(t.unknown) settings!: { dark: boolean };
  @Attr(String, { default: (self: User) => self.nick, onChange: (_, to) => to.trim() })
  title!: string;
  @Attr({ optional: true, default: 3 }) untyped?: number;
  @Coerce(Date) @Attr({ nullable: true }) due!: Date | null;
  @Lazy('make') @Attr(String) a!: string;
  @Lazy('hidden') @Attr(String) b!: string;
  @Lazy('guarded') @Attr(String) c!: string;
  @Lazy((self: User) => self.a) @Attr(String) accessor d = '';
  @Lazy @Attr(String, { optional: true }) e?: string;
  @Transient cache?: Map<string, string> | null;
  @Attr(String) get shown() {
    return this.hidden();
  }
  make() {}
  private hidden() {
    return '';
  }
  protected guarded() {}
}

export const Text = (): FieldDecorator<string> => Attr(String, { optional: true });

export class Box<T> {
  @Attr(t.unknown) value!: T;
  @Attr(t.unknown, { optional: true }) other?: T;
  @Attr([t.unknown]) items!: T[];
}

export class Lies {
  // @ts-expect-error: the decorator gives
  @Attr(String) role!: 'user' | 'admin';
  // @ts-expect-error: the decorator gives
  @Attr([String]) roles!: ('user' | 'admin')[];
  // @ts-expect-error: the decorator gives
  @Attr(Number) level!: Level;
  // @ts-expect-error: the decorator gives
  @Coerce(String) coerced!: 'a';
  // @ts-expect-error: the field needs a ?
  @Attr(String, { optional: true }) a!: string;
  // @ts-expect-error: the field needs a ?
  @Attr({ optional: true }) b!: string;
  // @ts-expect-error: needs optional: true
  @Attr(String) c?: string;
  // @ts-expect-error: needs optional: true
  @Attr d?: string;
  // @ts-expect-error: needs nullable: true
  @Attr(String) e!: string | null;
  // @ts-expect-error: the decorator allows null
  @Attr({ nullable: true }) f!: string;
  // @ts-expect-error: needs nullable: true
  @mini.Attr(String) accessor g: string | null = null;
  // @ts-expect-error: the default is
  @Attr(Number, { default: 'old' }) h!: number;
  // @ts-expect-error: the default is
  @Attr(t.enum(['a']), { default: () => 1 }) i!: 'a';
  // @ts-expect-error: the default is
  @Attr(String, { default: null }) j!: string;
  // @ts-expect-error: the default is
  @Obj(Address, { default: 5 }) k!: Address;
  // @ts-expect-error: the default is
  @Attr({ default: 'old' }) l!: number;
  // @ts-expect-error: has no method
  @Lazy('noSuchMethod') @Attr(String) m!: string;
  // @ts-expect-error: has no method
  @mini.Lazy('m') @Attr(String) n!: string;
}

Mapper.create(User, { age: 3, seen: '2024-01-01', nick: undefined, balance: '1.5', ids: [1] });
Mapper.create(User, { boss: { home: new Address(), visits: { 1: new Date() } }, note: null });
// @ts-expect-error: is not assignable
Mapper.create(User, { age: 'old' });
// @ts-expect-error: is not assignable
mini.create(User, { role: 'root' });
// @ts-expect-error: is not assignable
Mapper.create(User, { boss: { tags: [1] } });
