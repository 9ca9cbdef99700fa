// Classes that defineClass cannot make, read, written and copied by compiled code and by the walker.
import { Attr, Coerce, Lazy, Mapper, MappingError, Model, Obj, t } from 'embody';
import fc from 'fast-check';
import { outline } from '../support/outline';
import { seeded } from '../support/seeds';

let calls: unknown[] = [];

function checked(n: number) {
  calls.push(n);
  if (n < 0) throw new RangeError('negative');
  return n;
}

@Model({ args: { a: t.int, b: { type: t.int, optional: true } } })
class ByArguments {
  @Attr(t.int) c = 7;
  #b: number;
  constructor(
    readonly a: number,
    b = 5,
  ) {
    this.#b = checked(b);
  }
  get b() {
    return this.#b;
  }
}

@Model({ args: { a: t.int }, create: ({ a }: ByFactory) => new ByFactory(checked(a)) })
class ByFactory {
  @Attr(t.int, { optional: true }) b?: number;
  constructor(readonly a: number) {}
}

@Model({ create: (fields: ByCreate) => new ByCreate(fields.a, fields.a > 0 ? fields.b : 0) })
class ByCreate {
  @Attr(t.int) a: number;
  @Attr(t.int, { optional: true }) b?: number;
  @Attr(t.int) c = 7;
  constructor(a: number, b?: number) {
    this.a = checked(a) * 2;
    this.b = b;
  }
}

@Model({ immutable: true, args: { a: t.int } })
class Frozen {
  constructor(readonly a: number) {
    Object.freeze(this);
  }
  @Attr(t.int) get b() {
    return checked(this.a);
  }
}

class WithSetters {
  #a = 0;
  #b: number | undefined;
  extra = [1];
  @Attr(t.int) get a() {
    return this.#a;
  }
  set a(a) {
    this.#a = checked(a);
  }
  @Attr(t.int, { optional: true }) get b() {
    return this.#b === 2 ? checked(-1) : this.#b;
  }
  set b(b) {
    this.#b = b;
  }
}

class Managed {
  @Attr(t.int, { readonly: true }) a!: number;
  @Coerce(t.int) b = 3;
  @Lazy @Attr(t.int, { optional: true }) c?: number;
}

@Model({ transparent: true, args: { n: t.int } })
class Count {
  constructor(readonly n: number) {
    checked(n);
  }
}

class WithCounts {
  @Obj(Count) a!: Count;
  @Obj(Count, { optional: true }) b?: Count;
}

class Pair {
  @Attr(t.int) a!: number;
  @Attr(t.int) b!: number;
}

class Triple extends Pair {
  @Attr(t.int) c = 1;
}

const flattening = (type) => {
  class Owner {
    @Attr(t.int) c!: number;
    @Obj(type, { flatten: true }) inner: any;
  }
  return Owner;
};

const CLASSES = { ByArguments, ByFactory, ByCreate, Frozen, WithSetters, Managed, WithCounts };
const FLATTENING = { Pair: flattening(Pair), Factory: flattening(ByFactory) };

const value = fc.oneof(
  { arbitrary: fc.integer({ min: -1, max: 3 }), weight: 8 },
  fc.constantFrom('1', null, {}, undefined),
);
const documents = fc.record({ a: value, b: value, c: value, d: value }, { requiredKeys: ['a'] });

/** Ways in which a program may have changed an instance since it was read. */
const edits = fc.constantFrom<(self: any) => unknown>(
  () => {},
  (self) => Reflect.set(self, 'note', { of: 'its own' }),
  (self) => Reflect.deleteProperty(self, 'c'),
  (self) => self.inner && (self.inner = Object.assign(new Triple(), self.inner)),
  (self) => self.inner && (self.inner.a = 'no integer'),
  Object.freeze,
);

function outcomeOf(work: () => unknown) {
  try {
    return work();
  } catch (error) {
    return error instanceof MappingError ? error.issues : String(error);
  }
}

test.each(Object.entries({ ...CLASSES, ...FLATTENING }))('%s', (_, type: any) => {
  // A class's first use calls its constructor to learn about it.
  for (const compile of [true, false]) Mapper.tryFromJSON(type, {}, { compile });
  const unknownKeys = fc.constantFrom('ignore' as const, 'keep' as const, 'error' as const);
  const agree = fc.property(documents, edits, unknownKeys, (json, edit, unknownKeys) => {
    const [compiled, walked] = [true, false].map((compile) => {
      const mapper = new Mapper({ compile, unknownKeys });
      calls = [];
      return outcomeOf(() => {
        const self: any = mapper.fromJSON(type, json);
        edit(self);
        const copy = outcomeOf(() => mapper.clone(self));
        const written = [self, copy].map((each) => outcomeOf(() => mapper.stringify(each)));
        return [written, outcomeOf(() => outline(copy)), Object.isFrozen(copy), [...calls]];
      });
    });
    expect(compiled).toEqual(walked);
  });
  fc.assert(agree, seeded(34, 150));
});
