import { inspect } from 'node:util';
import { Attr, Coerce, DefinitionError, defineClass, Lazy, Model, t } from 'embody';
import { dialect, errorOf, issuesOf, mapper } from '../support/mapper';

const ones = jest.fn((length: number) => Array(length).fill(1));
const changed = jest.fn();
beforeEach(() => jest.clearAllMocks());

@Model({ accessors: 'prototype' })
class WithAccessors {
  @Attr(t.int, { readonly: true }) accessor id!: number;
  @Lazy @Coerce(Number, ones) @Attr([Number], { name: 'bits' }) accessor list!: number[];
  @Coerce @Attr(t.int, { onChange: changed }) accessor size = 16;
  @Coerce @Attr(String, { optional: true }) accessor note: string | undefined;
  @Lazy((self: WithAccessors) => self.size * 2) @Attr(t.int) accessor double!: number;
  @Attr(String) plain = 'p';
}

// The same as `declare` gives, which standard decorators cannot stand on.
const Declared = defineClass(
  'Declared',
  {
    id: { type: t.int, readonly: true },
    list: { type: [Number], name: 'bits', lazy: true, coerce: [Number, ones] },
    size: { type: t.int, coerce: true, default: 16, onChange: changed },
    note: { type: String, coerce: true, optional: true },
    double: { type: t.int, lazy: (self: any) => self.size * 2 },
    plain: { type: String, default: 'p' },
  },
  { accessors: 'prototype' },
);

const deepProxy = (target) =>
  new Proxy(target, {
    get(object, key, receiver) {
      const value = Reflect.get(object, key, receiver);
      return typeof value === 'object' && value ? deepProxy(value) : value;
    },
  });

describe.each<any>([WithAccessors, Declared])('%p', (Box) => {
  const make = (json = {}): any => mapper.fromJSON(Box, { id: 1, bits: 2, ...json });
  const written = { id: 1, bits: [1, 1], size: 16, double: 32, plain: 'p' };

  test('is unseen by keys and spread, and written all the same', () => {
    expect(Object.keys(make())).toEqual(['plain']);
    expect(Object.keys({ ...make() })).toEqual(['plain']);
    expect(JSON.stringify(make())).toBe(JSON.stringify(written));
  });

  test('converts a lazy field on its first read only, and reports a bad one with its path', () => {
    const box = make();
    expect([mapper.has(box, 'list'), ones.mock.calls.length]).toEqual([true, 0]);
    expect(box.list).toBe(box.list);
    expect(ones).toHaveBeenCalledTimes(1);
    const [, bad]: any[] = mapper.fromJSON([Box], [written, { id: 1, bits: ['x'] }]);
    for (const read of [() => bad.list, () => bad.list, () => mapper.force(bad)]) {
      expect(issuesOf(read)).toEqual(['type at $.1.bits.0']);
    }
    expect(issuesOf(() => make({ bits: undefined }))).toEqual(['missing at $.bits']);
  });

  test('builds, and builds again after clear', () => {
    const box = make({ size: '2' });
    expect([mapper.has(box, 'double'), box.double]).toEqual([false, 4]);
    box.size = 3;
    mapper.clear(box, 'double');
    expect(box.double).toBe(6);
  });

  test('checks what is assigned, by the options that made it', () => {
    const box = make();
    box.size = '2';
    box.note = 1;
    expect(issuesOf(() => (box.size = 'x'))).toEqual(['type at $.size']);
    expect(issuesOf(() => (box.id = 2))).toEqual(['readonly at $.id']);
    expect([box.id, box.size, box.note]).toEqual([1, 2, '1']);
    expect(changed.mock.calls).toEqual([[box, 2, 16]]);
    const pascal: any = mapper.fromJSON(Box, { Id: 1, bits: 1 }, { naming: 'PascalCase' });
    expect(issuesOf(() => (pascal.size = 'x'))).toEqual(['type at $.Size']);
  });

  test('is patched, all or nothing', () => {
    const box = mapper.patch(make(), { size: '3', note: 'n' });
    expect(issuesOf(() => mapper.patch(box, { size: 4, bits: 'x' }))).toEqual(['type at $.bits']);
    expect(mapper.toJSON(box)).toEqual({ ...written, size: 3, note: 'n', double: 6 });
    expect(changed.mock.calls).toEqual([[box, 3, 16]]);
  });

  test('shows its values on the console, forcing nothing', () => {
    expect(inspect(make(), { sorted: true, breakLength: Infinity })).toBe(
      `${Box.name} { double: [lazy], id: 1, list: [lazy] 2, plain: 'p', size: 16 }`,
    );
    expect(ones).not.toHaveBeenCalled();
  });

  test.each([(box) => new Proxy(box, {}), deepProxy])('works behind a Proxy', (wrap) => {
    const box = wrap(make());
    box.size = '3';
    mapper.patch(box, { note: 'n' });
    expect(mapper.toJSON(box)).toEqual({ ...written, size: 3, note: 'n', double: 6 });
    // Legacy decorators never see the instance, and the storage of `accessor` is #private.
    if (Box === WithAccessors && dialect !== 'standard') return;
    expect(Object.assign(wrap(new Box()), { size: '4' }).size).toBe(4);
  });

  test('can be frozen', () => {
    const box: any = Object.freeze(make());
    expect(box.list).toBe(box.list);
    expect([box.list, box.double, ones.mock.calls.length]).toEqual([[1, 1], 32, 1]);
    expect(issuesOf(() => (box.size = 1))).toEqual(['readonly at $.size']);
  });

  test('is lossless', () => {
    const json = { x: 0, bits: 2, size: '3', id: 1 };
    const box = mapper.force(mapper.fromJSON(Box, json, { lossless: true })) as any;
    box.note = 'n';
    expect(mapper.stringify(box)).toBe(JSON.stringify({ ...json, note: 'n' }));
  });

  test('works after a plain new, and in a subclass', () => {
    class Sub extends Box {}
    for (const box of [new Box(), new Sub()] as any[]) {
      Object.assign(box, { id: 1, list: 2, size: '3' });
      expect([box.list, box.size, box.double]).toEqual([[1, 1], 3, 6]);
      expect(issuesOf(() => (box.id = 2))).toEqual(['readonly at $.id']);
    }
    expect(mapper.toJSON(mapper.fromJSON(Sub as any, written))).toEqual(written);
  });
});

test('jest tells instances apart by their values, once those are read', () => {
  const make = (size, options?) =>
    mapper.force(mapper.fromJSON(Declared, { id: 1, bits: 2, size }, options));
  expect(make(1)).toEqual(make('1', { maxDepth: 9 }));
  expect(make(1)).not.toEqual(make(2));
});

test('a copy made by Object.assign has fields of its own', () => {
  const box = mapper.fromJSON(Declared, { id: 1, bits: 2 });
  const copy = Object.assign(new Declared(), box);
  copy.size = 1;
  expect([copy.list, copy.size, box.size]).toEqual([[1, 1], 1, 16]);
});

test('after may assign to a readonly field, and freeze the instance', () => {
  const after = (self) => Object.freeze(Object.assign(self, { id: self.id + 1 }));
  const fields = { id: { type: t.int, readonly: true }, at: { type: Date, lazy: true } };
  const Row = defineClass('Row', fields, { accessors: 'prototype', after });
  const row = mapper.fromJSON(Row, { id: 1, at: '2020-01-01' });
  expect([row.id, row.at]).toEqual([2, new Date('2020-01-01Z')]);
});

test('a secret stays out of a lazy field’s error', () => {
  const pin = { type: t.int, lazy: true, output: false };
  const card = mapper.fromJSON(defineClass('Card', { pin }, { accessors: 'prototype' }), {
    pin: 'x',
  });
  expect(errorOf(() => card.pin).message).toBe('$.pin: expected an integer, got a string');
});

test('a field that the compiler defines is refused with the line to write', () => {
  @Model({ accessors: 'prototype' })
  class Row {
    @Coerce(t.int) size = 1;
  }
  const use = () => Object.assign(mapper.fromJSON(Row, { size: '2' }), { size: '3' }).size;
  if (dialect === 'legacy-assign') return expect(use()).toBe(3);
  expect(use).toThrow(DefinitionError);
  expect(use).toThrow('Write accessor size, or with legacy decorators declare size');
});
