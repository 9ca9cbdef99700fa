// Documents as people write them, on which `generate` and `fromJSONSchema` must both be right.
import { Mapper, MappingError } from 'embody';
import { fromJSONSchema, generateClasses, loadClasses } from 'embody/schema';
import { errorOf } from '../support/mapper';
import { compileLater, run } from './compile';

const object = (properties: object, ...required: string[]) => ({
  type: 'object',
  properties,
  required,
});
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const oneOf = (...names: string[]) => ({ oneOf: names.map(ref) });
const only = (...values: unknown[]) => ({ enum: values });
const api = (schemas: object, openapi = '3.1.0') => ({ openapi, components: { schemas } });
const [string, integer] = [{ type: 'string' }, { type: 'integer' }];

/** JSON text for the schema `It`, and the class that it gives, or true if it has none, or false if it is refused. */
type Sample = [text: string, verdict: string | boolean];

const CASES: [string, object, Sample[]][] = [
  [
    'an enum that narrows a choice of constants',
    api({
      Kind: { ...integer, oneOf: [{ const: 1 }, { const: 2 }] },
      A: object({ type: { ...only(1), allOf: [ref('Kind')] } }, 'type'),
      B: object({ type: { ...only(2), allOf: [ref('Kind')] } }, 'type'),
      It: oneOf('A', 'B'),
    }),
    [
      ['{"type":2}', 'B'],
      ['{"type":99}', false],
    ],
  ],
  [
    'branches that share a tag',
    api({
      In: object({ type: only('message'), role: only('user') }, 'type', 'role'),
      Out: object({ type: only('message'), role: only('bot') }, 'type', 'role'),
      Call: object({ type: only('call') }, 'type'),
      It: {
        ...oneOf('In', 'Out', 'Call'),
        discriminator: { propertyName: 'type', mapping: { message: 'In' } },
      },
    }),
    [
      ['{"type":"message","role":"user"}', 'In'],
      ['{"type":"message","role":"bot"}', 'Out'],
      ['{"type":"In"}', false],
    ],
  ],
  [
    'branches that differ only by their tags',
    api({
      More: object({ by: integer }),
      Less: object({ by: integer }),
      It: {
        ...object({ op: string }, 'op'),
        ...oneOf('More', 'Less'),
        discriminator: { propertyName: 'op', mapping: { gt: 'More', lt: 'Less' } },
      },
    }),
    [['{"op":"lt","by":1}', true]],
  ],
  [
    'a long integer beside a string',
    api({
      Count: object({
        value: object({ all: { type: 'array', items: { ...integer, format: 'int64' } } }),
      }),
      Code: object({ value: object({ all: { type: 'array', items: string } }) }),
      It: oneOf('Count', 'Code'),
    }),
    [
      ['{"value":{"all":["007"]}}', 'Code'],
      ['{"value":{"all":[9007199254740993]}}', 'Count'],
    ],
  ],
  [
    'an anyOf that several branches fit',
    api({
      Card: object({ last4: string }),
      Bank: object({ iban: string }),
      It: { anyOf: [ref('Card'), ref('Bank')] },
    }),
    [['{"last4":"1","iban":"DE1"}', true]],
  ],
  [
    'int-or-string',
    api({ It: object({ port: { ...string, format: 'int-or-string' } }) }),
    [
      ['{"port":8080}', 'It'],
      ['{"port":"http"}', 'It'],
      ['{"port":true}', false],
    ],
  ],
  [
    'a discriminator whose values are not the names',
    api({
      Short: object({ kind: only('a', 'b') }, 'kind'),
      Long: object({ kind: only('a', 'b'), url: string }, 'kind', 'url'),
      It: { anyOf: [ref('Long'), ref('Short')], discriminator: { propertyName: 'kind' } },
    }),
    [
      ['{"kind":"a"}', 'Short'],
      ['{"kind":"b","url":"u"}', true],
      ['{"kind":"Short"}', false],
    ],
  ],
  [
    'a default past 2^53',
    api({ It: object({ ms: { ...integer, default: 2n ** 63n - 1n } }) }),
    [['{"ms":9223372036854775807}', 'It']],
  ],
  [
    'properties with no type',
    api({ It: object({ on: { properties: { a: string } } }) }),
    [['{"on":null}', 'It']],
  ],
  [
    'keywords beside a $ref in OpenAPI 3.0',
    api({ Name: string, It: object({ a: { ...ref('Name'), maxLength: 1 } }) }, '3.0.3'),
    [['{"a":"long"}', 'It']],
  ],
  [
    'the same in 3.1',
    api({ Name: string, It: object({ a: { ...ref('Name'), maxLength: 1 } }) }),
    [['{"a":"long"}', false]],
  ],
  [
    'a choice of subclasses, whose parent has the discriminator',
    api({
      Payment: { ...object({ type: string }, 'type'), discriminator: { propertyName: 'type' } },
      Card: { allOf: [ref('Payment'), object({ last4: string })] },
      Iban: { allOf: [ref('Payment'), object({ iban: string })] },
      It: oneOf('Card', 'Iban'),
    }),
    [
      ['{"type":"Iban"}', 'Iban'],
      ['{"type":"Card","last4":"1234"}', 'Card'],
      ['{"type":"Card","last4":1234}', false],
      ['{"type":"Cash"}', false],
    ],
  ],
  [
    'a key that is half of a surrogate pair',
    api({ It: object({ '\ud800': integer }) }),
    [
      ['{"\\ud800":1}', 'It'],
      ['{"\\ud800":"a"}', false],
    ],
  ],
  [
    'a key named __proto__',
    api({ It: object({ ['__proto__']: integer }) }),
    [
      ['{"__proto__":1}', 'It'],
      ['{"__proto__":"x"}', false],
    ],
  ],
];

function verdictOf(type, [text, expected]: Sample): string | boolean {
  try {
    const value: any = Mapper.parse(type, text);
    expect(Mapper.stringify(value, { type }).split('').sort()).toEqual(text.split('').sort());
    return expected === true || value.constructor.name;
  } catch (error) {
    if (error instanceof MappingError) return false;
    throw error;
  }
}

describe.each(CASES)('%s', (_, document, samples) => {
  const compiled = compileLater(generateClasses(document).source);
  const verdicts = (type) => samples.map((sample) => verdictOf(type, sample));
  const expected = samples.map(([, verdict]) => verdict);

  test('generate', () => {
    for (const { It } of compiled()) expect(verdicts(It)).toEqual(expected);
  });

  test('fromJSONSchema', () =>
    expect(verdicts(fromJSONSchema(document).types.It)).toEqual(expected));
});

test('a class that is made for a tag extends its branch, and has only that tag', () => {
  const { It, Less, More } = run(generateClasses(CASES[2][1]).source);
  const less: any = Mapper.fromJSON(It, { op: 'lt' });
  expect([less instanceof Less, less instanceof More]).toEqual([true, false]);
  expect(() => Mapper.fromJSON(less.constructor, { op: 'gt' })).toThrow('$.op');
});

test('neither shows a password', () => {
  const document = api({ It: object({ pin: { ...string, format: 'password', minLength: 9 } }) });
  for (const type of [
    run(generateClasses(document).source).It,
    fromJSONSchema(document).types.It,
  ]) {
    for (const pin of ['s3cret', 123456])
      expect(errorOf(() => Mapper.fromJSON(type, { pin })).message).not.toContain(String(pin));
  }
});

test('comments in JSON are skipped, and YAML’s own braces have none', () => {
  const text =
    '/* a */ {\n  // b\n  "properties": { "a//b": { "type": "string" } }, // c\n  "required": ["a//b"],\n}';
  expect(Mapper.describe(run(generateClasses(text).source).Root).fields).toMatchObject([
    { name: 'a//b', required: true },
  ]);
  const { Link } = loadClasses('{ link: { to: { type: string, default: http://a } } }');
  expect(Mapper.create(Link).to).toBe('http://a');
});

test('a named object that may be null gives its name to its class', () => {
  const prompt = { anyOf: [object({ id: string }), { type: 'null' }] };
  const exports = run(
    generateClasses(api({ Prompt: prompt, It: object({ a: ref('Prompt') }) })).source,
  );
  expect(Object.keys(exports).sort()).toEqual(['It', 'Prompt']);
  expect([{ id: 'a' }, null].map((a) => Mapper.fromJSON<any>(exports.It, { a }).a)).toEqual([
    expect.any(exports.Prompt),
    null,
  ]);
});

const named = compileLater(
  generateClasses(
    api({
      Level: { ...only(0, 1), 'x-enum-varnames': ['Low', 'very high'] },
      Channel: {
        oneOf: [
          { title: 'DM', const: 1, description: '*/' },
          { title: 'toString', const: 2 },
        ],
      },
    }),
  ).source,
);

test('an enum’s values have the names that the document gives them', () => {
  for (const { Level, Channel } of named()) {
    expect([Level.Low, Level.VeryHigh, Channel.DM, Channel.toString2]).toEqual([0, 1, 1, 2]);
    expect(() => Mapper.fromJSON(Level, 2)).toThrow('expected one of 0, 1');
  }
});

describe('a $ref to a URL', () => {
  const url = 'https://example.com/a/very/long/way/to/the/schema/of/a/tag.json';
  const document = object({ tag: { $ref: `${url}#/$defs/tag` } });

  test('is the local file that has that $id', () => {
    const files = {
      'notes.json': 'no schema',
      'other.yaml': `{ $id: "${url}", $defs: { tag: { type: string } } }`,
    };
    const { source, unchecked } = generateClasses(document, {
      url: 'file:///api/root.json',
      readFile: ({ pathname }) => files[pathname.slice('/api/'.length)],
      readFolder: () => Object.keys(files),
    });
    expect(unchecked).toEqual([]);
    expect(() => Mapper.fromJSON(run(source).Root, { tag: 1 })).toThrow('$.tag: expected a string');
  });

  test('is otherwise unknown, and counted', () => {
    const { source, unchecked } = generateClasses(document);
    expect(unchecked).toEqual([{ place: 'Root.tag', keyword: `the $ref ${url}#/$defs/tag` }]);
    expect(Mapper.fromJSON<any>(run(source).Root, { tag: [1] }).tag).toEqual([1]);
  });
});
