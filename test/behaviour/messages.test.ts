import { Attr, Coerce, defineClass, Lazy, Mapper, Model, plainMessages, t } from 'embody';
import { errorOf, mapper } from '../support/mapper';

const messagesOf = (work: () => unknown) => errorOf(work).issues.map(({ message }) => message);
const byCode = { messages: ({ code }) => `<${code}>` };

describe('details', () => {
  const Dot = defineClass('Dot', { x: t.int });
  const Tagged = t.tagged('k', { dot: Dot });
  const detailsOf = (type, value) =>
    errorOf(() => mapper.fromJSON([type], [value])).issues[0].details;

  test.each([
    [String, 1, { expected: 'string', received: 'number' }],
    [t.nullable(t.int), 'x', { expected: 'integer', received: 'string' }],
    [BigInt, true, { expected: 'integer', received: 'boolean' }],
    [Date, '', { expected: 'date', received: 'string', isBlank: true }],
    [Dot, null, { expected: 'object', received: 'null', isBlank: true }],
    [[Dot], {}, { expected: 'array', received: 'object' }],
    [t.tuple(Dot, Dot), [], { expected: 'array', length: 2, received: 'array' }],
    [t.enum(['a', 1]), 'b', { expected: 'enum', values: ['a', 1], received: 'string' }],
    [
      t.union(t.literal(1), t.literal(2)),
      true,
      { expected: 'enum', values: [1, 2], received: 'boolean' },
    ],
    [
      t.union(String, Dot),
      1,
      { expected: 'union', members: ['string', 'object'], received: 'number' },
    ],
    [Tagged, { k: 'x' }, { expected: 'enum', values: ['dot'], received: 'string' }],
    [Tagged, {}, { expected: 'enum', values: ['dot'] }],
    [t.map(t.int, Dot), { x: {} }, { expected: 'integer', received: 'string', isKey: true }],
    [
      t.refine(t.int, () => false, 'even'),
      1,
      { reason: 'refine', description: 'even', received: 'number' },
    ],
  ])('%#', (type, value, details) => expect(detailsOf(type, value)).toStrictEqual(details));

  test('of a limit and of a syntax error', () => {
    const first = (text, options?) =>
      errorOf(() => mapper.parse(t.unknown, text, options)).issues[0].details;
    expect(first('[[1]]', { maxDepth: 1 })).toEqual({ reason: 'maxDepth', max: 1 });
    expect(first('[\n  1,]')).toEqual({ reason: 'json', line: 2, column: 5 });
  });

  test('name the innermost field, on every route', () => {
    class Line {
      @Attr([t.int], { name: 'sizes!', meta: 'label' }) sizes!: number[];
      @Lazy @Attr(t.int, { optional: true }) later?: number;
    }
    const Order = defineClass('Order', { lines: [Line] }, { unknownKeys: 'error' });
    const line = () => mapper.fromJSON(Line, { 'sizes!': [], later: 'x' });
    const fieldsOf = (work) => errorOf(work).issues.map(({ details }) => details.field?.key);
    const bad = { lines: [{ 'sizes!': ['x'] }, {}, 1], other: 1 };
    expect(fieldsOf(() => mapper.fromJSON(Order, bad))).toEqual([
      'sizes',
      'sizes',
      'lines',
      undefined,
    ]);
    expect(fieldsOf(() => line().later)).toEqual(['later']);
    expect(fieldsOf(() => mapper.patch(line(), { 'sizes!': 1 }))).toEqual(['sizes']);
    expect(fieldsOf(() => mapper.clone<any>(line(), { sizes: 1 }))).toEqual(['sizes']);
    expect(fieldsOf(() => mapper.toJSON(Object.assign(line(), { sizes: 1 })))).toEqual([
      'sizes',
      'later',
    ]);
    const [{ details }] = errorOf(() => mapper.fromJSON(Line, {})).issues;
    expect(details.field).toEqual(mapper.describe(Line).fields[0]);
  });

  test('are not enumerable, and neither is the hint', () => {
    const [issue] = errorOf(() => mapper.fromJSON(t.array(t.int), ['1'])).issues;
    expect(Reflect.ownKeys({ ...issue })).toEqual(['path', 'code', 'message']);
    expect(issue.hint).toBe('add @Coerce to convert it');
  });
});

describe('messages', () => {
  class Row {
    @Attr(t.int, { optional: true }) n?: number;
    @Lazy @Attr(t.int, { optional: true }) later?: number;
    @Coerce @Attr(t.int, { optional: true }) checked?: number;
    @Attr(t.int, { readonly: true, optional: true }) fixed?: number;
  }
  const row = () => mapper.fromJSON(Row, { later: 'x' }, byCode);
  const own = new Mapper(byCode);

  test.each<[string, () => unknown, string]>([
    ['a call', () => mapper.fromJSON(Row, { n: 'x' }, byCode), 'type'],
    ['a mapper', () => own.fromJSON(Row, { n: 'x' }), 'type'],
    ['a lazy read', () => row().later, 'type'],
    ['force', () => own.force(mapper.fromJSON(Row, { later: 'x' })), 'type'],
    ['a checked write', () => Object.assign(row(), { checked: 'x' }), 'type'],
    ['a readonly write', () => Object.assign(row(), { fixed: 1 }), 'readonly'],
    ['a patch', () => own.patch(row(), { n: 'x' }), 'type'],
    ['toJSON', () => own.toJSON('x', { type: t.int }), 'type'],
    ['text', () => own.parse(Row, '{'), 'syntax'],
    ['text that is too long', () => own.parse(Row, '{}', { maxBytes: 1 }), 'limit'],
    ['a form’s value', () => own.fromForm(Row, new URLSearchParams('n=x')), 'type'],
    ['a form’s names', () => own.fromForm([Row], new URLSearchParams('99999[n]=1')), 'limit'],
  ])('hold for %s', (_, work, code) => {
    expect(messagesOf(work)).toEqual([`<${code}>`]);
    expect(errorOf(work).message).toMatch(`: <${code}>`);
  });

  test('hold for a stream, a Standard Schema and a warning', async () => {
    const errors: string[] = [];
    const onError = ({ issues: [{ message, details }] }) =>
      errors.push(`${message} ${details.line}`);
    await expect(own.stream(Row, '{"n":"x"}\n{]\n{', { onError }).next()).rejects.toThrow(
      '<syntax>',
    );
    expect(errors).toEqual(['<type> 1', '<syntax> 2']);
    expect(mapper.schema(t.int, byCode)['~standard'].validate('x')).toMatchObject({
      issues: [{ message: '<type>' }],
    });
    own.fromJSON(
      Row,
      { other: 1 },
      { unknownKeys: 'warn', onWarning: ({ message }) => errors.push(message) },
    );
    expect(errors.at(-1)).toBe('<unknown_key>');
  });

  test('that give nothing, or throw, keep the usual text', () => {
    for (const messages of [() => undefined, () => JSON.parse('{')]) {
      expect(messagesOf(() => mapper.fromJSON(Boolean, 5, { messages }))).toEqual([
        'expected a boolean, got 5',
      ]);
    }
  });

  test('give way to a field’s message, and that to t.refine’s', () => {
    const Named = defineClass('Named', {
      name: {
        type: t.refine(String, Boolean, { message: 'Bitte Namen eingeben' }),
        message: 'Text, bitte',
      },
      sizes: {
        type: [t.int],
        message: ({ path, details }) => `${path.join()} ${details.field!.key}`,
      },
      other: { type: t.int, message: () => undefined },
    });
    const read = (name) => messagesOf(() => own.fromJSON(Named, { name, sizes: ['x'] }));
    expect(read('')).toEqual(['Bitte Namen eingeben', 'sizes,0 sizes', '<missing>']);
    expect(read(undefined)[0]).toBe('Text, bitte');
    expect(messagesOf(() => mapper.fromJSON(Named, { name: 1, sizes: [], other: 1 }))).toEqual([
      'Text, bitte',
    ]);
  });
});

test('plainMessages are for end users', () => {
  const Form = defineClass('Form', {
    due: Date,
    n: t.int,
    size: t.enum(['s']),
    name: String,
    id: t.refine(String, () => false),
  });
  const result = mapper.tryFromForm(Form, new URLSearchParams('due=&n=1.5&size=m&id=a'), {
    messages: plainMessages,
  });
  expect(!result.ok && result.error.byField()).toEqual({
    due: ['Required'],
    n: ['Enter a whole number'],
    size: ['Choose one of the options'],
    name: ['Required'],
    id: ['Enter a valid value'],
  });
});

describe('fail, in after', () => {
  @Model({
    naming: 'snake_case',
    after(self: Stay, fail) {
      if (self.endsAt > self.startsAt) return;
      fail('endsAt', 'too early');
      fail('startsAt', 'too late');
    },
  })
  class Stay {
    @Attr(t.int, { aliases: ['from'] }) startsAt!: number;
    @Attr(t.int, { message: 'not this' }) endsAt!: number;
  }

  test('reports at the property’s place in the JSON, as often as it is called', () => {
    expect(
      errorOf(() =>
        mapper.fromJSON([Stay], [{ from: 2, ends_at: 1 }], { messages: plainMessages }),
      ).byField(),
    ).toEqual({
      '[0].ends_at': ['too early'],
      '[0].from': ['too late'],
    });
  });

  test('refuses a patch, a clone and a member of a union', () => {
    const stay = mapper.fromJSON(Stay, { starts_at: 1, ends_at: 2 });
    expect(messagesOf(() => mapper.patch(stay, { ends_at: 0 }))).toEqual(['too early', 'too late']);
    expect(messagesOf(() => mapper.clone(stay, { endsAt: 0 }))).toHaveLength(2);
    expect(stay.endsAt).toBe(2);
    const json = { starts_at: 1, ends_at: 0 };
    expect(mapper.fromJSON(t.union(Stay, t.record(t.int)), json)).toStrictEqual(json);
  });
});

test('byField spells a path as a form names its input', () => {
  const Order = defineClass('Order', {
    lines: [defineClass('Line', { qty: t.int })],
    hosts: t.record(t.int),
  });
  const json = JSON.parse('{"lines":[{"qty":"x"}],"hosts":{"a.b":"x"},"__proto__":1}');
  const fields = errorOf(() => mapper.fromJSON(Order, json, { unknownKeys: 'error' })).byField();
  expect(Object.keys(fields)).toEqual(['lines[0].qty', 'hosts[a.b]', '__proto__']);
  expect(errorOf(() => mapper.fromJSON(Order, 1, byCode)).byField()).toEqual({ '': ['<type>'] });
});

test('a box that must be ticked is required, and byField gives a text once', () => {
  const after = (_, fail) => ['No', 'No', 'Never'].forEach((text) => fail('terms', text));
  const Signup = defineClass('Signup', { terms: t.literal(true) }, { after });
  const errorsIn = (query) =>
    errorOf(() =>
      mapper.fromForm(Signup, new URLSearchParams(query), { messages: plainMessages }),
    ).byField();
  expect(errorsIn('')).toEqual({ terms: ['Required'] });
  expect(errorsIn('terms=on')).toEqual({ terms: ['No', 'Never'] });
});

test('an issue in a form has the form’s index before its message is made', () => {
  const messages = ({ path }) => path.join();
  expect(
    messagesOf(() =>
      mapper.fromForm(defineClass('F', { a: [t.int] }), new URLSearchParams('a[7]=x'), {
        messages,
      }),
    ),
  ).toEqual(['a,7']);
});
