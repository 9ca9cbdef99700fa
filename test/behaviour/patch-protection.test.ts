// No patch changes a protected field, nor resets one by having its instance made anew.
import { defineClass, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const Row = defineClass('Row', {
  id: { type: t.int, readonly: true },
  role: { type: String, input: false, default: 'user' },
  note: { type: String, optional: true },
});
const admin = () => mapper.create(Row, { id: 1, role: 'admin' });
const ownerWith = (v, value: unknown = admin(), options = {}): any =>
  mapper.create(defineClass('Owner', { v }, options), { v: value });

test('a tag that is coerced names the class that the value has', () => {
  const owner = ownerWith(t.tagged('op', [[1, Row]]), admin(), { coerce: true });
  expect(issuesOf(() => mapper.patch(owner, { v: { op: '1', id: 2 } }))).toEqual([
    'readonly at $.v.id',
  ]);
  mapper.patch(owner, { v: { op: '1', note: 'n' } });
  expect(mapper.toJSON(owner)).toEqual({ v: { op: 1, id: 1, role: 'admin', note: 'n' } });
});

describe('a value is not made anew', () => {
  const Sent = defineClass('Sent', { sent: t.unknown });
  const [A, B] = ['A', 'B'].map((name) => defineClass(name, { row: Row }));

  test.each<[string, () => any, unknown]>([
    ['from its default', () => ownerWith({ type: Row, default: { id: 1 } }), null],
    ['by its builder', () => ownerWith({ type: Row, lazy: () => ({ id: 1 }) }), null],
    ['for a blank', () => ownerWith({ type: Row, default: { id: 1 }, coerce: true }), ''],
    [
      'within a default',
      () => ownerWith({ type: t.map(Row), default: { k: { id: 1 } } }, { k: admin() }),
      null,
    ],
    [
      'by a coercion',
      () => ownerWith(t.coerce(Row, Sent, ({ sent }) => sent)),
      { sent: { id: 1 } },
    ],
    [
      'for a function that sees every value',
      () => ownerWith({ type: Row, coerce: (v) => v }),
      { id: 1, x: 1 },
    ],
    [
      'under another key of its class',
      () => ownerWith(t.keyed({ a: Row, b: Row })),
      { a: null, b: { id: 1 } },
    ],
    [
      'within another member of a union',
      () => ownerWith(t.tagged('kind', { a: A, b: B }), { kind: 'a', row: admin() }),
      { kind: 'b' },
    ],
  ])('%s', (_, make, v) => {
    const owner = make();
    const before = mapper.toJSON(owner);
    expect(errorOf(() => mapper.patch(owner, { v })).message).toBe(
      '$.v: a new Row would not keep its protected field "role"',
    );
    expect(mapper.toJSON(owner)).toEqual(before);
  });
});

describe('a value is replaced or removed', () => {
  test('where its protected fields would be as they are', () => {
    const owner = ownerWith({ type: Row, default: { id: 1 } }, { id: 1, note: 'n' });
    expect({ ...mapper.patch(owner, { v: null }).v }).toEqual({ id: 1, role: 'user' });
  });

  test('where it is optional', () => {
    expect(mapper.patch(ownerWith({ type: Row, optional: true }), { v: null }).v).toBeUndefined();
  });

  test('by a scalar that a coercion takes, which is a whole new value', () => {
    const owner = ownerWith(t.coerce(Row, Number, (id) => ({ id })));
    expect({ ...mapper.patch(owner, { v: 2 }).v }).toEqual({ id: 2, role: 'user' });
  });
});

test('a key that no coercion takes leaves the instance in place', () => {
  const Old = defineClass('Old', { number: t.int });
  const owner = ownerWith(t.coerce(Row, Old, ({ number }) => ({ id: number })));
  const { v } = mapper.patch(owner, { v: { note: 'n', other: 1 } });
  expect({ ...v }).toEqual({ id: 1, role: 'admin', note: 'n' });
});

test('a readonly field may be sent in any spelling of its value', () => {
  const owner = ownerWith({ type: Date, readonly: true }, new Date('2024-01-01Z'));
  expect(mapper.patch(owner, { v: '2024-01-01' }).v).toEqual(new Date('2024-01-01Z'));
  expect(issuesOf(() => mapper.patch(owner, { v: '2024-01-02' }))).toEqual(['readonly at $.v']);
});
