import { inspect } from 'node:util';
import {
  Attr,
  Coerce,
  defineClass,
  IntersectionType,
  Lazy,
  Model,
  Obj,
  t,
  Transient,
} from 'embody';
import { dialect, errorOf, issuesOf, mapper } from '../support/mapper';

const ones = jest.fn((length: number) => Array(length).fill(1));
const changed = jest.fn();
beforeEach(() => jest.clearAllMocks());

class WithFields {
  @Attr(t.int, { readonly: true }) id!: number;
  @Lazy @Coerce(Number, ones) @Attr([Number], { name: 'bits' }) list!: number[];
  @Coerce @Attr(t.int, { onChange: changed }) size = 16;
  @Coerce @Attr(String, { optional: true }) note?: string;
  @Attr(String) plain = 'p';
}
class WithAccessors {
  @Attr(t.int, { readonly: true }) accessor id!: number;
  @Lazy @Coerce(Number, ones) @Attr([Number], { name: 'bits' }) accessor list!: number[];
  @Coerce @Attr(t.int, { onChange: changed }) accessor size = 16;
  @Coerce @Attr(String, { optional: true }) accessor note: string | undefined;
  @Attr(String) plain = 'p';
}

const deepProxy = (target) =>
  new Proxy(target, {
    get(object, key, receiver) {
      const value = Reflect.get(object, key, receiver);
      return typeof value === 'object' && value ? deepProxy(value) : value;
    },
  });

describe.each<any>([WithFields, WithAccessors])('%p', (Box) => {
  const make = (json = {}): any => mapper.fromJSON(Box, { id: 1, bits: 2, ...json });
  const data = { id: 1, list: [1, 1], size: 16, plain: 'p' };

  test('converts a lazy field on its first read only', () => {
    const box = make();
    expect([mapper.has(box, 'list'), mapper.has(box, 'note'), ones.mock.calls.length]).toEqual([
      true,
      false,
      0,
    ]);
    expect(box.list).toBe(box.list);
    expect(ones).toHaveBeenCalledTimes(1);
  });

  test('reports a missing lazy field at once, and a bad one when it is read', () => {
    expect(issuesOf(() => make({ bits: undefined }))).toEqual(['missing at $.bits']);
    const [box]: any[] = mapper.fromJSON([Box], [{ id: 1, bits: ['x'] }]);
    for (const read of [() => box.list, () => box.list, () => mapper.toJSON(box)]) {
      expect(issuesOf(read)).toEqual(['type at $.0.bits.0']);
    }
    box.list = 1;
    expect(box.list).toEqual([1]);
  });

  test('looks like data', () => {
    expect(Object.keys(make()).sort()).toEqual(['id', 'list', 'plain', 'size']);
    expect(ones).not.toHaveBeenCalled();
    expect({ ...make() }).toStrictEqual(data);
    expect(structuredClone(make())).toEqual(data);
    expect(make()).toEqual(make());
    expect(make()).not.toEqual(make({ size: 1 }));
  });

  test('shows its values on the console, forcing nothing', () => {
    const box = make();
    const shown = () => inspect(box, { sorted: true, breakLength: Infinity });
    expect(shown()).toBe(`${Box.name} { id: 1, list: [lazy] 2, plain: 'p', size: 16 }`);
    expect(ones).not.toHaveBeenCalled();
    box.list;
    expect(shown()).toContain('list: [ 1, 1 ]');
  });

  test.each([(box) => new Proxy(box, {}), deepProxy])('works behind a Proxy', (wrap) => {
    const box = wrap(make());
    box.size = '3';
    expect(mapper.toJSON(box)).toEqual({ id: 1, bits: [1, 1], size: 3, plain: 'p' });
  });

  test('converts what is assigned, and keeps the old value if that fails', () => {
    const box = make({ size: 1 });
    expect(changed).not.toHaveBeenCalled();
    box.size = '2';
    expect(issuesOf(() => (box.size = 'x'))).toEqual(['type at $.size']);
    expect(issuesOf(() => (box.id = 2))).toEqual(['readonly at $.id']);
    expect(issuesOf(() => (box.list = undefined))).toEqual(['type at $.bits']);
    expect([box.id, box.size]).toEqual([1, 2]);
    expect(changed.mock.calls).toEqual([[box, 2, 1]]);
  });

  test('defers what is assigned to a lazy field', () => {
    const box = make();
    box.list = 3;
    expect(ones).not.toHaveBeenCalled();
    expect(box.list).toEqual([1, 1, 1]);
  });

  test('sets and unsets an optional field', () => {
    const box = make();
    box.note = 1;
    expect({ ...box }.note).toBe('1');
    box.note = undefined;
    expect(Object.keys(box)).not.toContain('note');
    box.note = 'again';
    mapper.clear(box, 'note');
    expect(mapper.has(box, 'note')).toBe(false);
    expect(issuesOf(() => mapper.clear(box, 'id'))).toEqual(['readonly at $.id']);
  });

  test('can be frozen', () => {
    const box: any = Object.freeze(make());
    expect(box.list).toEqual([1, 1]);
    expect(issuesOf(() => (box.size = 1))).toEqual(['readonly at $.size']);
  });

  // With these two settings a field is an own property that no decorator can get in front of.
  const reachable = dialect !== 'legacy-define' || Box === WithAccessors;
  test(`${reachable ? 'works' : 'is plain data'} after a plain new`, () => {
    const box = new Box();
    expect([box.size, changed.mock.calls.length]).toEqual([16, 0]);
    Object.assign(box, { id: 1, list: 2, size: '3' });
    if (!reachable) return expect(box).toMatchObject({ list: 2, size: '3' });
    expect({ ...box }).toEqual({ ...data, size: 3 });
    expect(changed.mock.calls).toEqual([[box, 3, 16]]);
    expect(issuesOf(() => (box.id = 2))).toEqual(['readonly at $.id']);
  });
});

test('a class with no managed field has only plain data properties', () => {
  class Plain {
    @Attr(String) name!: string;
  }
  const plain = mapper.fromJSON(Plain, { name: 'a' });
  expect(Reflect.ownKeys(plain)).toEqual(['name']);
  expect(Object.getOwnPropertyDescriptor(plain, 'name')).toHaveProperty('value', 'a');
  expect(Reflect.ownKeys(Plain.prototype)).toEqual(['constructor']);
});

test('a getter and setter of the class’s own can be managed', () => {
  class Counter {
    #count = 0;
    @Coerce @Attr(t.int) get count() {
      return this.#count;
    }
    set count(value) {
      this.#count = value;
    }
    bump() {
      return ++this.#count;
    }
  }
  for (const counter of [
    mapper.fromJSON(Counter, { count: '4' }),
    Object.assign(new Counter(), { count: '4' }),
  ]) {
    expect([counter.bump(), counter.count]).toEqual([5, 5]);
  }
});

test('checkWrites checks every field, in subclasses too', () => {
  @Model({ checkWrites: true })
  class Base {
    @Attr(Date) when!: Date;
  }
  class Child extends Base {
    @Attr(t.int) size = 1;
  }
  const made = [
    mapper.fromJSON(Child, { when: '2020-01-01' }),
    ...(dialect === 'legacy-define' ? [] : [new Child()]),
  ];
  for (const child of made as any[]) {
    child.when = '2021-01-01';
    expect(child.when).toEqual(new Date('2021-01-01Z'));
    expect(issuesOf(() => (child.size = '2'))).toEqual(['type at $.size']);
  }
});

test('an assignment follows the options that built the instance', () => {
  const Inner = defineClass('Inner', { innerId: t.int });
  const via = jest.fn((id, { context }) => ({ inner_id: id + context }));
  const Outer = defineClass('Outer', { inner: { type: Inner, coerce: [Number, via] } });
  const outer: any = mapper.create(
    Outer,
    { inner: { innerId: 0 } },
    { naming: 'snake_case', context: 10 },
  );
  outer.inner = 1;
  expect(outer.inner.innerId).toBe(11);
});

describe('builders', () => {
  class Person {
    @Attr(String) name!: string;
    @Lazy((self: Person) => self.name.length)
    @Coerce(Number, ones)
    @Attr([Number])
    marks!: number[];
    @Lazy('greet') @Attr(String, { readonly: true, onChange: changed }) greeting!: string;
    @Lazy(() => new Map()) @Transient cache!: Map<string, string>;
    greet() {
      return `Hello ${this.name}`;
    }
  }
  class Pirate extends Person {
    override greet() {
      return 'Arr';
    }
  }

  test('build an absent value once, through the steps', () => {
    const person = mapper.fromJSON(Person, { name: 'Al' });
    expect(mapper.has(person, 'marks')).toBe(false);
    expect(mapper.toJSON(person)).toEqual({ name: 'Al', marks: [1, 1], greeting: 'Hello Al' });
    expect([
      mapper.has(person, 'marks'),
      ones.mock.calls.length,
      changed.mock.calls.length,
    ]).toEqual([true, 1, 0]);
    expect(person.cache).toBe(person.cache);
  });

  test('yield to a given value and to a subclass', () => {
    expect(mapper.fromJSON(Person, { name: 'Al', greeting: 'Hi' }).greeting).toBe('Hi');
    expect(mapper.fromJSON(Pirate, { name: 'Al' }).greeting).toBe('Arr');
  });

  test('run again after clear', () => {
    const person = mapper.fromJSON(Person, { name: 'Al', greeting: 'Hi' });
    person.name = 'Bo';
    mapper.clear(person, 'greeting');
    expect([mapper.has(person, 'greeting'), person.greeting]).toEqual([false, 'Hello Bo']);
  });

  test('that need each other name the cycle', () => {
    const Loop = defineClass('Loop', {
      a: { type: t.int, lazy: (self: any) => self.b },
      b: { type: t.int, lazy: (self: any) => self.a },
    });
    const [loop] = mapper.fromJSON([Loop], [{}]);
    expect(errorOf(() => loop.a).issues).toEqual([
      { path: [0, 'a'], code: 'cycle', message: 'these fields need each other: a → b → a' },
    ]);
    loop.b = 1;
    expect(loop.a).toBe(1);
  });

  test('that throw give an issue, and are tried again', () => {
    const build = jest
      .fn()
      .mockImplementationOnce(() => JSON.parse(''))
      .mockReturnValue(1);
    const box = mapper.fromJSON(defineClass('Box', { a: { type: t.int, lazy: build } }), {});
    expect(errorOf(() => box.a).issues[0]).toMatchObject({
      code: 'coercion',
      cause: { name: 'SyntaxError' },
    });
    expect(box.a).toBe(1);
  });
});

test('force resolves a whole tree and reports its issues together', () => {
  class Node {
    @Lazy @Attr(t.int) value!: number;
    @Lazy @Obj(t.map(() => Node), { optional: true }) children?: Map<string, Node>;
    @Lazy((self: Node) => self.value * 2) @Attr(t.int) double!: number;
  }
  const bad = mapper.fromJSON(Node, {
    value: 'x',
    children: { a: { value: 1 }, b: { value: 'y' } },
  });
  expect(issuesOf(() => mapper.force(bad))).toEqual([
    'type at $.value',
    'type at $.children.b.value',
  ]);
  const good = mapper.fromJSON(Node, { value: 1, children: {} });
  good.children!.set('self', good);
  expect(mapper.has(mapper.force(good), 'double')).toBe(true);
  expect(inspect(good, { depth: null })).toContain('[Circular');
});

describe("accessors: 'none'", () => {
  @Model({ accessors: 'none' })
  class Row {
    @Coerce(t.int) size!: number;
    @Attr(String, { readonly: true }) id = 'a';
  }

  test('leaves plain data, on an instance from new too', () => {
    for (const row of [mapper.fromJSON(Row, { size: '1' }), new Row()]) {
      Object.assign(row, { size: 'unchecked', id: 'b' });
      expect(Object.getOwnPropertyDescriptors(row)).toMatchObject({
        size: { value: 'unchecked' },
        id: { value: 'b' },
      });
      expect(Object.getOwnPropertySymbols(row)).toEqual([]);
    }
    expect(Object.getOwnPropertyNames(Row.prototype)).toEqual(['constructor', 'toJSON']);
  });

  test('takes no accessor from another source of an intersection', () => {
    const Other = defineClass('Other', { serial: { type: t.int, readonly: true } });
    const both: any = mapper.fromJSON(IntersectionType(Row, Other), { size: 1, serial: 1 });
    expect(() => (both.serial = 2)).toThrow('readonly');
  });

  test('still coerces and protects in each call of the mapper', () => {
    const row = mapper.fromJSON(Row, { size: '1' });
    expect([
      row.size,
      mapper.clone(row, { size: '2' }).size,
      mapper.patch(row, { size: '3' }).size,
    ]).toEqual([1, 2, 3]);
    expect(issuesOf(() => mapper.patch(row, { id: 'b' }))).toEqual(['readonly at $.id']);
    expect(issuesOf(() => mapper.clear(row, 'id'))).toEqual(['readonly at $.id']);
  });
});

test.each(['then', 'constructor'])('a lazy field named %s is not read by the way', (key) => {
  const inflate = jest.fn((value) => value);
  const Inner = defineClass('Inner', {
    [key]: { type: t.int, lazy: true, coerce: inflate, output: false },
  });
  const Outer = defineClass('Outer', {
    inner: { type: [t.coerce(Inner, Number, (n) => mapper.fromJSON(Inner, { [key]: n }))] },
  });
  expect(mapper.toJSON(mapper.fromJSON(Outer, { inner: [1] }))).toEqual({ inner: [{}] });
  expect(inflate).not.toHaveBeenCalled();
});

describe.each([{}, { ignoreCase: true }])('a lazy field named constructor, with %j', (options) => {
  const Car = defineClass('Car', { constructor: { type: t.day, lazy: true } } as any, options);
  const Bike = defineClass('Bike', { gears: t.int });
  const car = { constructor: 'no day' };
  const tagged = t.tagged('kind', { car: Car });
  const Either = t.union(Car, [t.union(t.int, () => Either)]);

  test.each([
    ['a class', Car, car],
    ['a union', t.union(Bike, Car), car],
    ['a nullable member', t.union(Bike, t.nullable(Car)), car],
    ['a refined member', t.union(Bike, t.refine(Car, Boolean, 'a car')), car],
    ['a tagged union', tagged, { kind: 'car', ...car }],
    ['a tagged member', t.union(Bike, tagged), { kind: 'car', ...car }],
    ['a keyed member', t.union(Bike, t.keyed({ car: Car })), { car }],
    ['a fallback', t.tagged('kind', { bike: Bike }, { fallback: Car }), { kind: 'x', ...car }],
    ['an envelope', t.tagged('kind', { car: Car }, { content: 'is' }), { kind: 'car', is: car }],
    ['two levels', t.tagged('by', { road: t.keyed({ car: Car }) }), { by: 'road', car }],
    ['a recursive union', Either, [car]],
  ])('is not read to find the class of its owner, in %s', (_, type, vehicle) => {
    const Trip = defineClass('Trip', { vehicle: type as any });
    const read = (json) => mapper.fromJSON<any>(Trip, json, { lossless: true });
    const trip = read({ vehicle });
    expect(mapper.stringify(trip)).toBe(JSON.stringify({ vehicle }));
    expect(() => read({ vehicle: trip.vehicle })).not.toThrow();
  });
});
