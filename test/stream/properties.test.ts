import { Mapper, t } from 'embody';
import fc from 'fast-check';
import { SAVED_AS } from '../support/encodings';
import { cut, drain, itemsOf } from '../support/streams';
import { expectEnough, seeded } from '../support/seeds';

const settings = seeded(15, 200);

const space = fc.constantFrom('', '', ' ', '\t', '\n');
const padded = (text: fc.Arbitrary<string>) =>
  fc.tuple(space, text, space).map((parts) => parts.join(''));

const inString = fc.constantFrom(
  ...'a[]{},: é名😀\ufeff\u2028',
  '\\"',
  '\\\\',
  '\\n',
  '\\u00e9',
  '\\ud83d',
);
const string = fc.array(inString, { maxLength: 6 }).map((parts) => `"${parts.join('')}"`);
const word = fc.constantFrom(
  'true',
  'false',
  'null',
  '0',
  '-12',
  '1.50',
  '2E+3',
  '9007199254740993',
);

const listOf = (item: fc.Arbitrary<string>) => fc.array(padded(item), { maxLength: 4 });

const { value } = fc.letrec<{ value: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    word,
    string,
    listOf(tie('value')).map((items) => `[${items}]`),
    listOf(fc.tuple(string, padded(tie('value'))).map((pair) => pair.join(':'))).map(
      (pairs) => `{${pairs}}`,
    ),
  ),
}));

const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 5 });
const array = padded(listOf(value).map((items) => `[${items}]`));
const wrapped = fc
  .tuple(value, array, value)
  .map(([a, data, z]) => `{"a":${a},"data":${data},"z":${z}}`);

/** jest cannot pass a bigint from its workers, so values are compared as text. */
const spelled = (values: unknown) => Mapper.stringify(values, { type: t.unknown });

test('any cutting, in any encoding and format, gives what parse gives', async () => {
  const save = fc.constantFrom<(text: string) => string | Buffer>(
    String,
    ...Object.values(SAVED_AS),
  );
  const property = fc.asyncProperty(
    listOf(value),
    value,
    save,
    sizes,
    async (items, other, save, sizes) => {
      const expected = spelled(Mapper.parse([t.unknown], save(`[${items}]`)));
      for (const [text, options] of [
        [`[${items}]`, {}],
        [`{"a":${other},"data":[${items}],"z":${other}}`, { at: ['data'] }],
        [`\n${items.map((item) => item.replaceAll('\n', '')).join('\n')}`, { format: 'lines' }],
      ] as const) {
        expect(
          spelled(await itemsOf(Mapper.stream(t.unknown, cut(save(text), sizes), options))),
        ).toBe(expected);
      }
    },
  );
  await fc.assert(property, settings);
});

const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...'[]{}",:\\ \n\f0-.eatx'));

const damaged = (text: fc.Arbitrary<string>) =>
  fc.tuple(text, fc.array(edit, { maxLength: 2 })).map(([text, edits]) =>
    edits.reduce((text, [place, removed, added]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + added + text.slice(at + removed);
    }, text),
  );

function parsed(text: string) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

test.each([
  ['an array', array, []],
  ['an array under a key', wrapped, ['data']],
])('%s is accepted just where JSON.parse accepts it', async (_, texts, at) => {
  const verdicts = { accepted: 0, refused: 0 };
  const property = fc.asyncProperty(damaged(texts), sizes, async (text, sizes) => {
    const expected = at.reduce((json, key) => json?.[key], parsed(text));
    const { items, error } = await drain(
      Mapper.stream(t.unknown, cut(text, sizes), { at, format: 'array' }),
    );
    expect(!error).toBe(Array.isArray(expected));
    if (!error) expect(items).toHaveLength(expected.length);
    verdicts[error ? 'refused' : 'accepted']++;
  });
  await fc.assert(property, seeded(15, 1200));
  expectEnough(Math.min(verdicts.accepted, verdicts.refused), 400);
});

test('a fault is found at the line and column where parse finds it', async () => {
  const placeIn = (error?: Error) => /line \d+, column \d+/.exec(error?.message ?? '')?.[0];
  const property = fc.asyncProperty(damaged(wrapped), sizes, async (text, sizes) => {
    const { error } = await drain(Mapper.stream(t.unknown, cut(text, sizes), { at: ['data'] }));
    if (!placeIn(error)) return;
    const result = Mapper.tryFromJSON(t.record(t.unknown), text);
    expect(placeIn(error)).toBe(!result.ok && placeIn(result.error));
  });
  await fc.assert(property, seeded(15, 1000));
});

test('text that is cut off anywhere is an error, even with onError', async () => {
  const property = fc.asyncProperty(wrapped, fc.nat(), async (text, length) => {
    const start = text.slice(0, length % text.length);
    const { error } = await drain(Mapper.stream(t.unknown, start, { at: ['data'], onError() {} }));
    expect(error?.issues[0].code).toBe('syntax');
  });
  await fc.assert(property, settings);
});
