// The classes of domain.mjs, which compiles this file in each decorator mode. Beside each stands code that
// checks the same types and builds the same class by hand.
import { Attr, Coerce, Lazy, Model, Obj, t } from 'embody';

const refuse = (): never => {
  throw new TypeError('invalid');
};
const object = (value) => (typeof value === 'object' && value !== null ? value : refuse());
const int = (value): number => (Number.isSafeInteger(value) ? value : refuse());
const text = (value): string => (typeof value === 'string' ? value : refuse());
const list = (value): unknown[] => (Array.isArray(value) ? value : refuse());
const coercedInt = (value) => int(typeof value === 'string' && value ? Number(value) : value);

function date(value): Date {
  const result = new Date(text(value));
  return Number.isNaN(result.getTime()) ? refuse() : result;
}

const instant = (i) => new Date(1.6e12 + i * 7_654_321).toISOString();

@Model({ args: { cents: t.int, currency: String } })
class Money {
  constructor(
    readonly cents: number,
    readonly currency: string,
  ) {
    if (cents < 0) throw new RangeError('money is never negative');
  }
}

const money = {
  type: Money,
  json: (i) => ({ cents: i, currency: 'EUR' }),
  read: (json) => new Money(int(object(json).cents), text(json.currency)),
  write: (self) => ({ cents: self.cents, currency: self.currency }),
};

@Model({ transparent: true, args: { code: String } })
class Sku {
  constructor(readonly code: string) {
    if (code.length === 0) throw new RangeError('a code is never empty');
  }
}

const sku = {
  type: Sku,
  json: (i) => `sku-${i}`,
  read: (json) => new Sku(text(json)),
  write: (self) => self.code,
};

@Model({ args: ['id', 'sku', 'prices'] })
class Offer {
  @Attr(t.int) id: number;
  @Obj(Sku) sku: Sku;
  #prices: Money[];

  constructor(id: number, sku: Sku, prices: Money[]) {
    if (prices.length === 0) throw new RangeError('an offer has a price');
    this.id = id;
    this.sku = sku;
    this.#prices = prices;
  }

  @Obj([Money]) get prices() {
    return this.#prices;
  }
}

const aggregate = {
  type: Offer,
  json: (id) => ({ id, sku: sku.json(id), prices: [money.json(id), money.json(2)] }),
  read: (json) =>
    new Offer(int(object(json).id), sku.read(json.sku), list(json.prices).map(money.read)),
  write: (self) => ({ id: self.id, sku: self.sku.code, prices: self.prices.map(money.write) }),
};

@Model({ immutable: true, args: { x: t.int, y: t.int } })
class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

const immutable = {
  type: Point,
  json: (i) => ({ x: i, y: 2 }),
  read: (json) => Object.freeze(new Point(int(object(json).x), int(json.y))),
  write: (self) => ({ x: self.x, y: self.y }),
};

const sized = {
  json: (id) => ({ id, size: 2 }),
  write: (self) => ({ id: self.id, size: self.size }),
};

@Model({ accessors: 'none' })
class Bare {
  @Attr(t.int, { readonly: true }) id!: number;
  @Coerce(t.int) size!: number;
}

const noAccessors = {
  ...sized,
  type: Bare,
  read(json) {
    const self = new Bare();
    self.id = int(object(json).id);
    self.size = coercedInt(json.size);
    return self;
  },
};

class Guarded {
  #id = 0;
  #size = 0;

  @Attr(t.int) get id() {
    return this.#id;
  }
  set id(id) {
    this.#id = id;
  }

  @Attr(t.int) get size() {
    return this.#size;
  }
  set size(size) {
    this.#size = size;
  }
}

const privateState = {
  ...sized,
  type: Guarded,
  read(json) {
    const self = new Guarded();
    self.id = int(object(json).id);
    self.size = int(json.size);
    return self;
  },
};

@Model({ create: ({ id, size }: Created) => new Created(id, size) })
class Created {
  @Attr(t.int) id: number;
  @Attr(t.int) size: number;

  constructor(id: number, size: number) {
    this.id = id;
    this.size = size;
  }
}

const created = {
  ...sized,
  type: Created,
  read: (json) => new Created(int(object(json).id), int(json.size)),
};

@Model({ args: { id: t.int, size: t.int }, create: ({ id, size }: Made) => Made.of(id, size) })
class Made {
  private constructor(
    readonly id: number,
    readonly size: number,
  ) {}

  static of(id: number, size: number) {
    return new Made(id, size);
  }
}

const factory = {
  ...sized,
  type: Made,
  read: (json) => Made.of(int(object(json).id), int(json.size)),
};

class Line {
  @Attr(t.int) id!: number;
  @Obj(Money, { flatten: 'price_' }) price!: Money;
}

const flattened = {
  type: Line,
  json: (id) => ({ id, price_cents: id, price_currency: 'EUR' }),
  read(json) {
    const self = new Line();
    self.id = int(object(json).id);
    self.price = new Money(int(json.price_cents), text(json.price_currency));
    return self;
  },
  write: ({ id, price }) => ({ id, price_cents: price.cents, price_currency: price.currency }),
};

class Managed {
  @Attr(t.int, { readonly: true }) id!: number;
  @Coerce(t.int) size!: number;
}

/** The same two accessors on each instance, over private state. */
class ManagedByHand {
  id!: number;
  size!: number;
  #id: number;
  #size: number;

  static #accessors = [
    {
      get(this: ManagedByHand) {
        return this.#id;
      },
      set: refuse,
    },
    {
      get(this: ManagedByHand) {
        return this.#size;
      },
      set(this: ManagedByHand, size) {
        this.#size = coercedInt(size);
      },
    },
  ].map((accessor) => ({ ...accessor, enumerable: true, configurable: true }));

  constructor(json) {
    this.#id = int(object(json).id);
    this.#size = coercedInt(json.size);
    Object.defineProperty(this, 'id', ManagedByHand.#accessors[0]);
    Object.defineProperty(this, 'size', ManagedByHand.#accessors[1]);
  }
}

const managed = { ...sized, type: Managed, read: (json) => new ManagedByHand(json) };

@Model({ args: { cents: t.int } })
class Fee {
  constructor(readonly cents: number) {
    if (cents < 0) throw new RangeError('money is never negative');
  }
}

@Model({ naming: 'snake_case' })
class Entry {
  @Attr(t.int) entryId!: number;
  @Attr(Date) postedAt!: Date;
  @Obj(Fee) fee!: Fee;
  @Lazy @Coerce(String, (text) => text.split(' ')) @Attr([String]) words!: string[];
}

/** The same accessor on each instance, over private state. */
class EntryByHand {
  entryId: number;
  postedAt: Date;
  fee: Fee;
  words!: string[];
  #words: string | string[];

  static #accessor = {
    get(this: EntryByHand) {
      return typeof this.#words === 'string' ? (this.#words = this.#words.split(' ')) : this.#words;
    },
    set(this: EntryByHand, words) {
      this.#words = words;
    },
    enumerable: true,
    configurable: true,
  };

  constructor(json) {
    this.entryId = int(object(json).entry_id);
    this.postedAt = date(json.posted_at);
    this.fee = new Fee(int(object(json.fee).cents));
    this.#words = json.words;
    Object.defineProperty(this, 'words', EntryByHand.#accessor);
  }
}

const readme = {
  type: Entry,
  json: (i) => ({ entry_id: i, posted_at: instant(i), fee: { cents: i }, words: 'split late' }),
  read: (json) => new EntryByHand(json),
  use: (self) => self.words,
};

class Eager {
  @Attr(t.int) id!: number;
  @Attr(Date) at!: Date;
}

@Model({ accessors: 'prototype' })
class OnPrototype {
  @Attr(t.int) id!: number;
  @Lazy @Attr(Date) accessor at!: Date;
}

class OnInstance {
  @Attr(t.int) id!: number;
  @Lazy @Attr(Date) at!: Date;
}

const dated = (type) => ({ type, json: (id) => ({ id, at: instant(id) }), use: (self) => self.at });

export const MODELS = {
  money,
  sku,
  aggregate,
  immutable,
  noAccessors,
  privateState,
  created,
  factory,
  flattened,
  managed,
  readme,
  eager: dated(Eager),
  onPrototype: dated(OnPrototype),
  onInstance: dated(OnInstance),
};
