import * as rules from 'class-validator';
import { Attr, Mapper, t } from 'embody';
import { validateSync } from 'embody/compat';
import fc from 'fast-check';
import { seeded } from '../support/seeds';

// Compiled code passes a value without asking a rule only where the rule would have passed it.

const UNITS = ['a', 'B', '1', ' ', '\n', 'é', '😀', '\uFE0F', '\uFE0E', '\uD83D', '\uDE00', '語'];
const text = fc.string({ unit: fc.constantFrom(...UNITS), maxLength: 6 });
const count = fc.integer({ min: 0, max: 5 });
const number = fc.oneof(fc.integer({ min: -3, max: 6 }), fc.constantFrom(-0, 1.5, NaN, Infinity));
const scalar = fc.oneof(text, text, number, fc.constantFrom(null, undefined, true));
const value = fc.oneof(scalar, scalar, fc.array(scalar, { maxLength: 3 }));

const source = fc.constantFrom('a', '^.$', '^[a-z]+$', '^\\S{2}', '1$');
const flags = fc.constantFrom('', 'g', 'i', 'u', 'gm', 'y', 'gy', 's');
const options = fc.boolean().map((each) => ({ each }));

/** A rule's name and arguments. */
const call = (name: string, ...args) => fc.tuple(fc.constant(name), ...args, options);

const rule = fc.oneof(
  call('MinLength', count),
  call('MaxLength', count),
  call('Length', count, fc.option(count, { nil: undefined })),
  call(
    'Matches',
    fc.tuple(source, flags).map((parts) => new RegExp(...parts)),
  ),
  call('Matches', source, flags),
  call('Min', number),
  call('Max', number),
  call('IsIn', fc.array(scalar, { maxLength: 4 })),
  call('IsEnum', fc.constantFrom({ A: 'a', B: 1 }, { 0: 'B', B: 0 })),
  call('ArrayMinSize', count),
  call('ArrayMaxSize', count),
  ...['IsString', 'IsInt', 'IsNotEmpty', 'IsDefined', 'IsOptional'].map((name) => call(name)),
);

/** Each class gets patterns of its own, since a sticky one remembers where it last matched. */
function classWith(calls) {
  class Row {}
  for (const [name, ...args] of calls) {
    const own = args.map((arg) => (arg instanceof RegExp ? new RegExp(arg) : arg));
    rules[name](...own)(Row.prototype, 'v');
  }
  return Row;
}

const verdictOf = (validate, Row, v) =>
  Object.entries(validate(Object.assign(new Row(), { v }))[0]?.constraints ?? {});

test('the mapper and embody/compat give class-validator’s verdicts and messages', () => {
  const calls = fc.array(rule, { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(calls, fc.array(value, { minLength: 20, maxLength: 20 }), (given, values) => {
      const [Theirs, Compat, Mapped] = [1, 2, 3].map(() => classWith(given));
      for (const v of values) {
        const expected = verdictOf(rules.validateSync, Theirs, v);
        expect(verdictOf(validateSync, Compat, v)).toEqual(expected);
        const result = Mapper.tryFromJSON(Mapped, { v });
        const failed = result.ok ? [] : result.error.issues.map((issue) => issue.rule);
        expect(failed).toEqual(expected.map(([name]) => name));
      }
    }),
    seeded(22, 300),
  );
});

test('a rule of the user’s is asked, although it has the name and the message of a built-in one', () => {
  const inBytes = rules.ValidateBy({
    name: 'maxLength',
    constraints: [2],
    validator: {
      validate: (given, args) => Buffer.byteLength(given) <= args!.constraints[0],
      defaultMessage: () => '$property must be shorter than or equal to $constraint1 characters',
    },
  });
  class Row {
    @Attr(String) @inBytes v!: string;
  }
  expect(Mapper.tryFromJSON(Row, { v: 'ab' }).ok).toBe(true);
  expect(Mapper.tryFromJSON(Row, { v: 'éé' }).ok).toBe(false);
});

test('a rule of the user’s is asked once, and what it throws is an issue', () => {
  const validate = jest.fn((n) => n > 0 || (n < 0 && JSON.parse('{')));
  class Row {
    @Attr(t.int)
    @rules.ValidateBy({ name: 'own', validator: { validate } })
    @rules.Max(5)
    n!: number;
  }
  const rulesFor = (n) => Mapper.tryFromJSON(Row, { n }).error?.issues.map((issue) => issue.rule);
  expect([1, 0, -1, 6].map(rulesFor)).toEqual([undefined, ['own'], ['customValidation'], ['max']]);
  expect(validate).toHaveBeenCalledTimes(4);
});

test('a list that a rule names may change later', () => {
  const allowed = ['a', 'b'];
  class Row {
    @Attr(String) @rules.IsIn(allowed) v!: string;
  }
  expect(Mapper.tryFromJSON(Row, { v: 'b' }).ok).toBe(true);
  allowed.pop();
  expect(Mapper.tryFromJSON(Row, { v: 'b' }).ok).toBe(false);
});
