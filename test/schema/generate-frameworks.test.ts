import { Mapper } from 'embody';
import { fromJSONSchema, generateClasses } from 'embody/schema';
import { compileLater } from './compile';
import { clientFor, object, ref, string } from './documents';

// Schemas as Spring, .NET, Django and Rails write them.

const typesFor = (schemas, options = {}) => clientFor({ components: { schemas } }, options);
const fits = (type, value) => Mapper.tryFromJSON(type, value).ok;

const petsWith = (kind, discriminator = {}, required = ['kind']) => ({
  Pet: {
    ...object({ kind }, ...required),
    discriminator: { propertyName: 'kind', ...discriminator },
  },
  Cat: { allOf: [ref('Pet'), object({ lives: { type: 'integer' } })] },
  Dog: { allOf: [ref('Pet'), object({ tricks: string })] },
  Any: { oneOf: [ref('Pet'), ref('Cat'), ref('Dog')] },
});

describe.each([true, false])('a oneOf of a parent and its subclasses, with open: %s', (open) => {
  test.each([string, { ...string, enum: ['Cat', 'Dog'] }])('goes by a tag of %j', (kind) => {
    const { Any, Cat, Dog, unchecked } = typesFor(petsWith(kind), { open });
    expect(Mapper.fromJSON(Any, { kind: 'Dog' })).toBeInstanceOf(Dog);
    expect(Mapper.fromJSON(Any, { kind: 'Cat' })).toBeInstanceOf(Cat);
    expect(unchecked).toEqual([]);
  });

  test('follows a mapping, and gives any other tag to the parent', () => {
    const mapping = { cat: 'Cat', dog: '#/components/schemas/Dog' };
    const { Any, Dog, Pet } = typesFor(petsWith(string, { mapping }), { open });
    expect(Mapper.fromJSON(Any, { kind: 'dog' })).toBeInstanceOf(Dog);
    expect((Mapper.fromJSON(Any, { kind: 'owl' }) as object).constructor).toBe(Pet);
  });
});

test('fromJSONSchema reads that oneOf by its tag too', () => {
  const document = { openapi: '3.0.3', components: { schemas: petsWith(string) } };
  const { types, classes } = fromJSONSchema(document);
  expect(Mapper.fromJSON(types.Any, { kind: 'Dog' })).toBeInstanceOf(classes.Dog);
});

test('a defaultMapping takes a tag that is absent or not listed', () => {
  const { Any, Other } = typesFor({
    Cat: object({ kind: string }),
    Other: object({ note: string }),
    Any: {
      oneOf: [ref('Cat'), ref('Other')],
      discriminator: { propertyName: 'kind', defaultMapping: 'Other' },
    },
  });
  for (const json of [{}, { kind: 'Owl' }])
    expect(Mapper.fromJSON(Any, json)).toBeInstanceOf(Other);
});

describe('a tag’s field', () => {
  const schemas = {
    ...petsWith(string, { mapping: { small: 'Kitten', tiny: 'Kitten' } }),
    Kitten: { allOf: [ref('Cat')] },
    Circle: object({ sides: { const: 0 } }, 'sides'),
    Square: object({ sides: { enum: [4] } }, 'sides'),
    Shape: { oneOf: [ref('Circle'), ref('Square')] },
  };
  const compiled = compileLater(typesFor(schemas).source);

  test('has its one value in a new instance, and JSON must still give it', () => {
    for (const { Pet, Cat, Kitten, Circle, Square } of compiled()) {
      expect([Pet, Cat, Circle, Square].map((Class) => Mapper.toJSON(new Class()))).toEqual([
        { kind: 'Pet' },
        { kind: 'Cat' },
        { sides: 0 },
        { sides: 4 },
      ]);
      expect(new Kitten().kind).toBeUndefined();
      expect([Cat, Kitten, Circle].map((Class) => fits(Class, {}))).toEqual([false, false, false]);
    }
  });

  test('has it where the tag is optional too', () => {
    const { Dog } = typesFor(petsWith(string, {}, []));
    expect(Mapper.toJSON(new Dog())).toEqual({ kind: 'Dog' });
    const lossless = new Mapper({ lossless: true });
    expect(lossless.toJSON(lossless.fromJSON(Dog, {}))).toEqual({});
  });
});

describe('a pattern in another dialect', () => {
  const textFor = (pattern) => typesFor({ Code: { ...string, pattern } });

  test.each([
    ['^\\p{L}+\\_\\ \\-$', 'é_ -', 'p{L}_ -'],
    ['^[\\p{L}\\-\\@]+$', 'é-@', '{}'],
    ['^[\\w-.]\\pL$', '-é', ',é'],
    ['\\A\\d+\\z', '12', 'A12z'],
    ['\\A\\\\A\\Z', '\\A', ''],
    ['^{\\w{2}}\\/.]$', '{ab}/😀]', '{a}/b]'],
  ])('is translated: %s', (pattern, good, bad) => {
    const { Code, unchecked } = textFor(pattern);
    expect([fits(Code, good), fits(Code, bad), unchecked]).toEqual([true, false, []]);
    const { type } = fromJSONSchema({ ...string, pattern });
    expect([fits(type, good), fits(type, bad)]).toEqual([true, false]);
  });

  test.each([
    '^\\p{Alnum}+$',
    '^[[:alpha:]]+$',
    '^[a-z&&[^b]]$',
    '^[a-z-[b]]$',
    '^[]a]$',
    '^\\h$',
    '^\\Qa\\E$',
    '^a{,3}$',
    '^a++$',
    '^[a\\]',
    '/^a$/i',
    '^[\\uD800-\\uDBFF][\\uDC00-\\uDFFF]$',
  ])('is not checked where its meaning is in doubt: %s', (pattern) => {
    const { Code, unchecked } = textFor(pattern);
    expect([fits(Code, 'a'), unchecked]).toEqual([true, [{ place: 'Code', keyword: 'pattern' }]]);
  });
});

test('an enum beside a blank one, or beside a number, takes a new value only if it is open', () => {
  const schemas = {
    State: { ...string, enum: ['on', 'off'] },
    BlankEnum: { enum: [''] },
    NullEnum: { enum: [null] },
    Lamp: object({
      state: { nullable: true, oneOf: [ref('State'), ref('BlankEnum'), ref('NullEnum')] },
      level: { oneOf: [ref('State'), { type: 'integer' }] },
    }),
  };
  const [open, closed] = [true, false].map((each) => typesFor(schemas, { open: each }));
  const lamps = [{ state: '' }, { state: null }, { state: 'dim' }, { level: 'dim' }, { state: 1 }];
  expect(lamps.map((json) => fits(open.Lamp, json))).toEqual([true, true, true, true, false]);
  expect(lamps.map((json) => fits(closed.Lamp, json))).toEqual([true, true, false, false, false]);
  expect(open.unchecked).toEqual([]);
});

describe('a number that may be in quotes', () => {
  const whole = { type: ['integer', 'string'], pattern: '^-?(?:0|[1-9]\\d*)$' };
  const Item = object({
    count: { ...whole, minimum: 1 },
    ids: { type: 'array', items: { ...whole, format: 'int64' } },
    price: {
      type: ['null', 'number', 'string'],
      pattern: '^-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][+-]?\\d+)?$',
    },
    range: { type: ['integer', 'string'], pattern: '^\\d+-\\d+$' },
  });
  const use = 'new Item().count satisfies number | undefined;';
  const compiled = compileLater(typesFor({ Item }).source + use);

  test('is a number, read from either', () => {
    for (const exports of [...compiled(), typesFor({ Item }, { int64: 'number' })]) {
      const read = (json): any => Mapper.fromJSON(exports.Item, json);
      expect(read({ count: '2', price: '1.5e1', range: '1-2' })).toEqual({
        count: 2,
        price: 15,
        range: '1-2',
      });
      expect(read({ count: 2, price: null })).toEqual({ count: 2, price: null });
      expect(read({ ids: [1, '2'] }).ids.map(Number)).toEqual([1, 2]);
      for (const count of ['', '0', '1.5', '0x10', '9007199254740993'])
        expect(fits(exports.Item, { count })).toBe(false);
    }
  });
});

test.each(['', ' \r\n', new Uint8Array([0xef, 0xbb, 0xbf]), '# To do\n'])(
  'a file of %j is said to be empty',
  (text) => expect(() => generateClasses(text)).toThrow('the file is empty'),
);
