import { Attr, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

describe('unknown keys', () => {
  class Row {
    @Attr(t.int, { aliases: ['ID'] }) id!: number;
    @Attr(t.int, { name: ['a', 'b'] }) deep!: number;
  }
  const json = { id: 1, a: { b: 2, c: 3 }, extra: { x: [null] } };

  test('are ignored by default', () => {
    expect(mapper.toJSON(mapper.fromJSON(Row, json))).toEqual({ id: 1, a: { b: 2 } });
  });

  test('can be warned of', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    mapper.fromJSON(Row, json, { unknownKeys: 'warn' });
    expect(warn.mock.calls.flat()).toEqual([
      '$.a.c: Row has no field for this key',
      '$.extra: Row has no field for this key',
    ]);
    warn.mockRestore();
  });

  test('can be refused', () => {
    expect(
      issuesOf(() => mapper.fromJSON(Row, { ...json, ID: 1 }, { unknownKeys: 'error' })),
    ).toEqual(['unknown_key at $.a.c', 'unknown_key at $.extra']);
  });

  test('can be kept, out of sight and unshared', () => {
    const row = mapper.fromJSON(Row, json, { unknownKeys: 'keep' });
    expect(Object.keys(row)).toEqual(['id', 'deep']);
    expect(mapper.stringify(row)).toBe(JSON.stringify(json));
    expect((mapper.toJSON(row) as any).extra.x).not.toBe(json.extra.x);
  });
});
