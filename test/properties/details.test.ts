import { readFileSync } from 'node:fs';
import { Mapper, plainMessages } from 'embody';
import fc from 'fast-check';
import { expectEnough } from '../support/seeds';
import { forAll, mutated } from './shapes';

const junk = fc.constantFrom<unknown>('SENT', 77777, ['SENT'], { k: 'SENT' }, null, '');

const NEEDED = {
  type: ['expected', 'received'],
  missing: ['expected'],
  unknown_tag: ['values', 'received'],
  constraint: ['reason'],
  coercion: ['reason'],
};

test('every issue has details and a plain message, and neither holds a value from the input', () => {
  const codes = new Set<string>();
  forAll(
    { loose: true, functions: true },
    (json) => mutated(json, junk),
    (shape, json) => {
      const [compiled, walked] = [true, false].map((compile) => {
        const result = Mapper.tryFromJSON(shape.type, json, {
          compile,
          force: true,
          unknownKeys: 'error',
        });
        return result.ok ? [] : result.error.issues;
      });
      for (const issue of compiled) {
        codes.add(issue.code);
        const { field, ...details } = issue.details;
        expect(Object.keys(details)).toEqual(expect.arrayContaining(NEEDED[issue.code] ?? []));
        expect(JSON.stringify(details) + plainMessages(issue)!.trim()).not.toMatch(/SENT|77777/);
        expect(!!field).toBe(issue.code !== 'unknown_key');
      }
      const outline = (issues) =>
        issues.map(({ details }) => ({ ...details, field: details.field?.key }));
      expect(outline(compiled)).toEqual(outline(walked));
    },
    80,
  );
  expectEnough(codes.size, 3);
});

// The compiler sees to it that each place where an issue is made gives the details of its code.
test('the manual lists every name that details may have', () => {
  const source = readFileSync(`${__dirname}/../../src/support/details.ts`, 'utf8');
  const page = readFileSync(`${__dirname}/../../docs/guide/messages.md`, 'utf8');
  const types = source
    .slice(0, source.indexOf('export const'))
    .replace(/^\s*(\/\/|\/?\*).*$/gm, '');
  const names = [...types.matchAll(/'(\w+)'|readonly (\w+)\??:/g)].map(([, id, key]) => id ?? key);
  expect(names.length).toBeGreaterThan(50);
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
