import { computed, effect, reactive, watch } from 'vue';
import { immerable, produce } from 'immer';
import {
  autorun,
  configure,
  makeAutoObservable,
  makeObservable,
  observable,
  runInAction,
} from 'mobx';
import { Attr, Coerce, defineClass, DefinitionError, Lazy, Model, Obj, t } from 'embody';
import { dialect, issuesOf, mapper } from '../support/mapper';

configure({ enforceActions: 'never' });

const changed = jest.fn();
beforeEach(() => changed.mockClear());

class Child {
  static [immerable] = true;
  @Coerce(t.int) size = 1;
}

/** A class with every kind of managed field. `hold` hands each instance to a library. */
function classFor(hold: (self: object) => void) {
  class Store {
    @Coerce(Number) n = 0;
    @Lazy @Attr(Date) at!: Date;
    @Lazy((self: Store) => self.n * 2) @Attr(Number) double!: number;
    @Attr(String, { readonly: true }) id = 'none';
    @Attr(String, { onChange: changed, optional: true }) note?: string;
    @Coerce((cents: number) => cents / 100) @Attr(Number) price = 0;
    @Lazy @Obj([Child]) children: Child[] = [];
    constructor() {
      hold(this);
    }
  }
  return Store;
}

const json = { n: '1', at: '2020-01-01', id: 'a', price: 250, children: [{ size: '2' }] };
const written = {
  n: 1,
  at: '2020-01-01T00:00:00.000Z',
  double: 2,
  id: 'a',
  price: 2.5,
  children: [{ size: 2 }],
};

/** Each call that writes, with the field that it changes and that field's new value. */
const WRITES: [string, (store: any) => unknown, string, unknown][] = [
  ['an assignment', (store) => (store.n = 2), 'n', 2],
  ['a patch', (store) => mapper.patch(store, { n: '3' }), 'n', 3],
  ['a patch of a lazy field', (s) => mapper.patch(s, { at: '1970-01-01' }), 'at', new Date(0)],
  ['a patch through a coercion', (store) => mapper.patch(store, { price: 100 }), 'price', 1],
  ['a patch of an unset field', (store) => mapper.patch(store, { note: 'x' }), 'note', 'x'],
  ['clear', (store) => mapper.clear(store, 'n'), 'n', undefined],
  [
    'clear of a built field',
    (s) => mapper.clear(Object.assign(s, { n: 5 }), 'double'),
    'double',
    10,
  ],
];

function expectToBeSeen(store: any, watch: (work: () => void) => unknown, index: number) {
  const [, write, key, value] = WRITES[index];
  const seen: unknown[] = [];
  const ids: unknown[] = [];
  watch(() => seen.push(store[key]));
  watch(() => ids.push(store.id));
  write(store);
  expect([seen.length > 1, seen.at(-1), store[key], ids]).toEqual([true, value, value, ['a']]);
}

const eachWrite = test.each(WRITES.map(([name], index) => [name, index] as const));

describe('MobX', () => {
  const Store = classFor((self) => makeAutoObservable(self));

  test('an observable instance has what the JSON gave', () => {
    expect(mapper.toJSON(mapper.fromJSON(Store, json))).toEqual(written);
    const bare = mapper.fromJSON(Store, { at: '2020-01-01' });
    expect([bare.n, bare.id, bare.double, changed.mock.calls]).toEqual([0, 'none', 0, []]);
  });

  eachWrite('%s is seen', (_, index) =>
    expectToBeSeen(mapper.fromJSON(Store, json), autorun, index),
  );

  test('so is an assignment after a plain new', () => {
    const store = new (classFor((self) => makeAutoObservable(self)))();
    const seen: number[] = [];
    autorun(() => seen.push(store.n));
    store.n = 2;
    expect(seen).toEqual([0, 2]);
  });

  test('a reaction that the constructor starts sees the inflated value', () => {
    const seen: number[] = [];
    const Watched = classFor((self: any) => {
      makeAutoObservable(self);
      autorun(() => seen.push(self.n));
    });
    mapper.fromJSON(Watched, json);
    expect(seen).toEqual([0, 1]);
  });

  test('a patch that fails changes nothing, and a bad lazy value is never let in', () => {
    const store = mapper.fromJSON(Store, json);
    expect(issuesOf(() => mapper.patch(store, { n: 7, at: 'x' }))).toEqual(['type at $.at']);
    expect(mapper.toJSON(store)).toEqual(written);
    expect(issuesOf(() => mapper.fromJSON(Store, { at: 'x' }).at)).toEqual(['type at $.at']);
  });

  // Elsewhere the field is an accessor by then, which MobX itself refuses to call observable.
  if (dialect === 'legacy-define') {
    test('a field that is named in makeObservable', () => {
      const Named = classFor((self) => makeObservable(self, { n: observable } as any));
      expectToBeSeen(mapper.fromJSON(Named, json), autorun, 1);
    });
  }

  if (dialect !== 'legacy-define') {
    test('makeObservable on a managed field is refused with the remedy', () => {
      const Named = classFor((self) => makeObservable(self, { n: observable } as any));
      expect(() => mapper.fromJSON(Named, json)).toThrow('Write makeAutoObservable(this)');
    });
  }

  test('a field on the prototype is seen once it is left out, and refused until then', () => {
    const classWith = (overrides) => {
      @Model({ accessors: 'prototype' })
      class Row {
        @Coerce(Number) accessor n = 0;
        constructor() {
          makeAutoObservable(this, overrides);
        }
      }
      return Row;
    };
    expect(() => mapper.fromJSON(classWith({}), {})).toThrow(DefinitionError);
    const row = mapper.fromJSON(classWith({ n: false }), { n: '1' });
    const seen: number[] = [];
    autorun(() => seen.push(row.n));
    mapper.patch(row, { n: '2' });
    expect(seen).toEqual([1, 2]);
  });
});

describe('Vue', () => {
  const Store = classFor(() => {});

  eachWrite('%s is seen', (_, index) =>
    expectToBeSeen(reactive(mapper.fromJSON(Store, json)), effect, index),
  );

  test('a patch runs an effect once, as for a plain field, and leaves no trace', () => {
    const store = mapper.fromJSON(Store, json);
    const seen: number[] = [];
    effect(() => seen.push(reactive(store).n, reactive(store).children[0].size));
    mapper.patch(reactive(store), { n: 3 });
    mapper.patch(reactive(store).children[0], { size: '4' });
    expect(seen).toEqual([1, 2, 3, 2, 3, 4]);
    expect(store.children[0]).toStrictEqual(mapper.fromJSON(Child, { size: 4 }));
  });

  test('a patch of kept keys is seen', () => {
    const child = reactive(mapper.fromJSON(Child, { x: 1 }, { unknownKeys: 'keep' }));
    const text = computed(() => mapper.stringify(child));
    expect(text.value).toBe('{"size":1,"x":1}');
    mapper.patch(child, { x: 2 });
    expect(text.value).toBe('{"size":1,"x":2}');
  });
});

describe('Immer', () => {
  const Store = classFor((self) => (self[immerable] = true));

  test.each(WRITES)('%s changes the next state alone', (_, write, key, value) => {
    const state = mapper.fromJSON(Store, json);
    const next = produce(state, (draft) => void write(draft));
    expect(next[key]).toEqual(value);
    expect([next.price === 2.5 || key === 'price', next instanceof Store]).toEqual([true, true]);
    expect(mapper.toJSON(state)).toEqual(written);
  });

  test('a produced state can be cloned', () => {
    const next = produce(mapper.fromJSON(Store, json), (draft) => void (draft.n = 2));
    const copy = mapper.clone(next, { price: 100 });
    expect([mapper.toJSON(copy), Object.isFrozen(copy)]).toEqual([
      { ...written, n: 2, price: 1 },
      true,
    ]);
  });

  test('a change within a managed field, and a second state after the first', () => {
    const state = mapper.fromJSON(Store, json);
    const next = produce(state, (draft) => void (draft.children[0].size = 3));
    const last = produce(next, (draft) => void mapper.patch(draft, { n: '4' }));
    expect(mapper.toJSON(last)).toEqual({ ...written, n: 4, children: [{ size: 3 }] });
    expect([mapper.toJSON(state), next.n, changed.mock.calls]).toEqual([written, 1, []]);
  });

  test.each([{ unknownKeys: 'keep' }, { lossless: true }] as const)('%j is carried', (options) => {
    const state = mapper.fromJSON(Child, { size: 1, x: 1 }, options);
    const next = produce(state, (draft) => void (draft.size = 2));
    const last = produce(next, (draft) => void mapper.patch(draft, { x: 2 }));
    expect(mapper.toJSON([state, next, last])).toEqual([
      { size: 1, x: 1 },
      { size: 2, x: 1 },
      { size: 2, x: 2 },
    ]);
  });

  test('fields on the prototype stay lazy and checked in a draft', () => {
    const fields = { n: { type: Number, coerce: true }, at: { type: Date, lazy: true } };
    const Row = defineClass('Row', fields, { accessors: 'prototype' });
    Row[immerable] = true;
    const state = mapper.fromJSON(Row, { n: 1, at: '1970-01-01' });
    const next = produce(state, (draft) => void Object.assign(draft, { n: '2' }));
    expect([state.n, next.n, next.at]).toEqual([1, 2, new Date(0)]);
  });
});

test('under MobX, a patch unsets an optional field, and reactions run', () => {
  class Contact {
    @Attr(String, { optional: true }) phone?: string = undefined;
    constructor() {
      makeAutoObservable(this);
    }
  }
  const contact = mapper.fromJSON(Contact, { phone: '1' });
  const seen: unknown[] = [];
  autorun(() => seen.push(contact.phone));
  runInAction(() => mapper.patch(contact, { phone: null }));
  expect(mapper.toJSON(contact)).toEqual({});
  runInAction(() => mapper.patch(contact, { phone: '2' }));
  expect(seen).toEqual(['1', undefined, '2']);
});

test('Vue’s watchers see nothing of a patch that is refused, and all of one that is not', () => {
  const Inner = defineClass('Inner', { n: t.int, note: { type: String, optional: true } });
  const Outer = defineClass(
    'Outer',
    {
      inner: Inner,
      size: { type: t.int, coerce: true },
      sum: { type: t.int, coerce: true, optional: true },
      last: t.int,
    },
    { after: (self: any) => void (self.sum = self.inner.n + self.size) },
  );
  const outer = reactive(mapper.fromJSON(Outer, { inner: { n: 1, note: 'a' }, size: 1, last: 0 }));
  const seen: unknown[] = [];
  const sources = [() => outer.inner.n, () => outer.inner.note, () => outer.size, () => outer.sum];
  for (const source of sources) watch(source, (value) => seen.push(value), { flush: 'sync' });

  const patch = { inner: { n: 2, note: null }, size: 3 };
  expect(() => mapper.patch(outer, { ...patch, last: 'x' })).toThrow('$.last');
  expect(seen).toEqual([]);
  mapper.patch(outer, patch);
  expect(seen.sort()).toEqual([2, 3, 5, undefined]);
});
