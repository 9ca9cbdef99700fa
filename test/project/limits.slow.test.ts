import { execFileSync } from 'node:child_process';
import { defineClass, Mapper } from 'embody';

const NOT_LIMITS = {
  'nested unions that fit': 'ok',
  'nested unions that fit, out': 'ok',
  'nested unions that do not fit': 'type',
  'nested unions of tuples': 'ok',
  'a long bad string': 'type',
  'a long bad key': 'type',
  'long text that is cut off': 'syntax',
};

test.each(['compiled', 'walked'])(
  'input past a limit gets a short limit issue in a 200 MB heap, %s',
  (way) => {
    const program = require.resolve('./limits.cjs');
    const printed = execFileSync(process.execPath, ['--max-old-space-size=200', program, way], {
      encoding: 'utf8',
    });
    const outcomes = JSON.parse(printed);
    const limits = Object.fromEntries(Object.keys(outcomes).map((name) => [name, 'limit']));
    expect(outcomes).toEqual({ ...limits, ...NOT_LIMITS });
  },
);

test('the limits are exact, and can be set', () => {
  const codes = (type, input, options) =>
    (Mapper.tryFromJSON(type, input, options) as any).error?.issues.map(({ code }) => code);
  expect(codes([[Number]], [[1]], { maxDepth: 2 })).toBeUndefined();
  expect(codes([[Number]], [[1]], { maxDepth: 1 })).toEqual(['limit']);
  expect(codes([Number], ['a', 'b'], { maxIssues: 2 })).toEqual(['type', 'type']);
  expect(codes([Number], ['a', 'b', 'c'], { maxIssues: 2 })).toEqual(['type', 'type', 'limit']);
});

test('an error quotes a short, escaped excerpt', () => {
  const Row = defineClass('Row', { n: Number });
  expect(() => Mapper.fromJSON(Row, { n: `a\n\u001b[31m\u202e\u2028${'b'.repeat(99)}` })).toThrow(
    `$.n: expected a number, got "a\\n\\u001b[31m\\u202e\\u2028${'b'.repeat(31)}…"`,
  );
});
