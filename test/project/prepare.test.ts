import { execFileSync } from 'node:child_process';
import { DefinitionError, defineClass, Mapper, t } from 'embody';

const wrong = defineClass('Wrong', { x: Object });

class Bare {}

test.each([
  ['behind a lazy field', () => ({ type: [wrong], lazy: true }), 'Wrong cannot be mapped'],
  [
    'in a group that is not in use',
    () => ({ type: wrong, groups: ['admin'] }),
    'Wrong cannot be mapped',
  ],
  [
    'in a field that is only written',
    () => ({ type: wrong, input: false }),
    'Wrong cannot be mapped',
  ],
  ['in a tagged union', () => t.keyed({ a: wrong }), 'Wrong cannot be mapped'],
  ['of a class with no fields', () => Bare, 'it has no fields'],
])('prepare finds a mistake %s', (_, field, message) => {
  const prepare = () => Mapper.prepare(String, defineClass('Owner', { held: field() }));
  expect(prepare).toThrow(DefinitionError);
  expect(prepare).toThrow(message);
});

test('it takes a class that holds itself, and a class with no fields that a tag stands for', () => {
  const Tree = defineClass('Tree', { parts: [t.tagged('kind', { tree: () => Tree, leaf: Bare })] });
  Mapper.prepare(Tree);
  expect(Mapper.fromJSON(Tree, { parts: [{ kind: 'leaf' }] }).parts).toEqual([new Bare()]);
});

/** In a process of its own, since embody remembers that it may not compile. It prints which calls ran compiled code. */
const program = (entry: string, prepares: boolean) => `
  const embody = require('${entry}');
  const { defineClass, t } = embody;
  const api = embody.Mapper ?? embody;
  let stack;
  const probe = t.refine(t.int, () => !!(stack = new Error().stack));
  const Line = defineClass('Line', { probe });
  const Order = defineClass('Order', { lines: { type: [Line], lazy: true } });
  if (${prepares}) api.prepare(Order);
  globalThis.Function = new Proxy(Function, { construct() { throw new EvalError('not now'); } });

  const json = { lines: [{ probe: 1 }] };
  const calls = [
    () => api.fromJSON(Order, json).lines,
    () => api.schema(Order)['~standard'].validate(json),
    () => api.fromJSON(Order, json, { groups: ['a'] }).lines,
    () => api.fromForm(Line, new URLSearchParams('probe=1')) && api.fromJSON(Line, { probe: 1 }),
  ];
  console.log(calls.map((call) => (call(), stack.includes('eval at'))).join());`;

test.each(['embody', 'embody/mini'])('%s stays compiled once compiling is forbidden', (entry) => {
  const run = (prepares) =>
    execFileSync(process.execPath, ['-e', program(entry, prepares)])
      .toString()
      .trim();
  expect(run(true)).toBe('true,true,true,true');
  expect(run(false)).toBe('false,false,false,false');
});
