import { execFileSync } from 'node:child_process';
import { text } from 'node:stream/consumers';
import 'embody';
import * as full from 'embody/core';
import * as mini from 'embody/mini';

const { Attr, Coerce, Lazy, Mapper, t } = full;

class Row {
  @Attr(t.int) rowId!: number;
  @Lazy @Coerce @Attr([Date], { optional: true }) days?: Date[];
}

const json = { row_id: 1, days: '20 Aug 2022' };
const naming = { naming: 'snake_case' } as const;

test('embody/mini has a function for each of Mapper’s methods, and the same decorators', () => {
  const shared = Object.keys(full).filter((name) => name !== 'Mapper');
  const methods = Object.getOwnPropertyNames(Mapper.prototype).filter((n) => n !== 'constructor');
  expect(Object.keys(mini).sort()).toEqual([...shared, ...methods].sort());
  for (const name of ['Attr', 'Lazy', 'MappingError']) expect(mini[name]).toBe(full[name]);
});

test.each<[string, (api: any) => unknown]>([
  ['fromJSON', (api) => api.fromJSON(Row, json, naming)],
  ['tryFromJSON', (api) => api.tryFromJSON(Row, json).error.issues],
  ['fromJSONAsync', (api) => api.fromJSONAsync(Row, json, naming)],
  ['parse', (api) => api.parse([BigInt], '[12345678901234567891]').join()],
  ['fromForm', (api) => api.fromForm(Row, new URLSearchParams('row_id=1&days=2022-08-20'), naming)],
  ['toForm', (api) => String(api.toForm(api.fromJSON(Row, json, naming), naming))],
  ['create', (api) => api.create(Row, { rowId: 1 }, naming)],
  ['toJSON', (api) => api.toJSON(api.fromJSON(Row, json, naming), naming)],
  ['toProps', (api) => api.toProps(api.fromJSON(Row, json, naming))],
  ['stringify', (api) => api.stringify(api.fromJSON(Row, json, naming), { space: 1 })],
  ['stream', (api) => api.stream(Row, JSON.stringify([json]), naming).next()],
  [
    'stringifyStream',
    (api) => text(api.stringifyStream([api.fromJSON(Row, json, naming)], naming)),
  ],
  ['patch', (api) => api.patch(api.fromJSON(Row, json, naming), { row_id: 2 }, naming)],
  ['clone', (api) => api.clone(api.fromJSON(Row, json, naming), { rowId: 2 })],
  ['diff', (api) => api.diff(api.create(Row, { rowId: 2 }), api.create(Row, { rowId: 1 }), naming)],
  [
    'changes',
    (api) =>
      api.changes(api.patch(api.fromJSON(Row, { rowId: 1 }, { lossless: true }), { rowId: 2 })),
  ],
  ['has', (api) => api.has(api.fromJSON(Row, json, naming), 'days')],
  ['clear', (api) => [api.fromJSON(Row, json, naming)].filter((row) => !api.clear(row, 'days'))],
  ['force', (api) => api.force(api.fromJSON(Row, json, naming))],
  ['describe', (api) => api.describe(Row, naming)],
  ['schema', (api) => api.schema(Row, naming)['~standard'].validate(json)],
  ['toJSONSchema', (api) => api.toJSONSchema(Row, { ...naming, io: 'output' })],
])('%s gives what Mapper’s does', async (_, use) => {
  expect(await use(mini)).toEqual(await use(Mapper));
});

test('its fromJSON takes a string as a value, and never as text', () => {
  expect(() => mini.fromJSON(Row, '{"rowId":1}')).toThrow('expected an object (Row)');
});

test('a feature that loads after a class still serves it, and reflect-metadata stays out', () => {
  const program = `
    const { Attr, fromJSON } = require('embody/mini');
    class Row {}
    Attr(Number, { readonly: true })(Row.prototype, 'id');
    const report = (work) => { try { work(); } catch (error) { console.log(error.message); } };
    report(() => fromJSON(Row, { id: 1 }));
    require('embody/mini/managed');
    report(() => (fromJSON(Row, { id: 1 }).id = 2));
    report(() => (Object.assign(new Row(), { id: 1 }).id = 2));
    console.log(typeof Reflect.getMetadata);`;
  expect(execFileSync(process.execPath, ['-e', program], { encoding: 'utf8' }).split('\n')).toEqual(
    [
      'Row cannot be mapped:',
      "  - id: the option readonly needs a feature. Add import 'embody/mini/managed'",
      '$.id: the field is readonly',
      '$.id: the field is readonly',
      'undefined',
      '',
    ],
  );
});
