import { defineClass, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

const Guest = defineClass('Guest', { name: String, vegan: Boolean });
const entriesOf = (type, json) => [
  ...(mapper.toForm(mapper.fromJSON(type, json), { type }) as any),
];

test.each<[string, any, unknown]>([
  ['a date', Date, '2030-01-02T03:04:05.000Z'],
  ['a long number', t.bigint({ wire: 'number' }), 2n ** 70n],
  ['an exact decimal', t.decimal({ wire: 'number' }), '0.10000000000000000001'],
  ['a list of one', [String], ['a']],
  ['booleans', [Boolean], [false, true, false]],
  ['a list with a null', [t.nullable(t.int)], [1, null]],
  ['lists in a list', [[t.int]], [[1], [2, 3]]],
  ['objects in a list', [Guest], [{ name: 'A', vegan: true }]],
  ['keys with dots', t.map(t.int), { 'a.b': 1, 7: 2 }],
  ['a tagged union', t.keyed({ guest: Guest }), { guest: { name: '', vegan: false } }],
  ['null', t.nullable(String), null],
  ['an empty list', [t.int], []],
])('%s reads back as it was', (_, held, json) => {
  const Form = defineClass('Form', { held });
  const value = mapper.fromJSON(Form, { held: json });
  const form = mapper.toForm(value);
  expect(form).toBeInstanceOf(URLSearchParams);
  expect(mapper.fromForm(Form, form)).toEqual(value);
});

test('names are JSON keys, and what is hidden stays so', () => {
  const fields = { userId: t.int, password: { type: String, output: false }, tags: [String] };
  const User = defineClass('User', fields, { naming: 'snake_case' });
  expect(entriesOf(User, { user_id: 1, password: 'p', tags: ['a', 'b'] })).toEqual([
    ['user_id', '1'],
    ['tags', 'a'],
    ['tags', 'b'],
  ]);
});

test('a file makes it a FormData', () => {
  const Upload = defineClass('Upload', { photo: File });
  const form = mapper.toForm(mapper.create(Upload, { photo: new File(['x'], 'a.png') }));
  expect(form).toBeInstanceOf(FormData);
  expect(mapper.fromForm(Upload, form).photo.name).toBe('a.png');
});

test.each<[any, unknown, string]>([
  [t.record([[t.int]]), { a: [[], [1]] }, 'constraint at $.a.0'],
  [t.record(t.record(t.int)), { a: { 'b]': 1 } }, 'constraint at $.a.b]'],
  [t.record(String), { a: '\ud800' }, 'constraint at $.a'],
  [t.int, 1, 'type at $'],
])('what a form cannot hold is an issue: %#', (type, json, issue) => {
  expect(issuesOf(() => entriesOf(type, json))).toEqual([issue]);
});
