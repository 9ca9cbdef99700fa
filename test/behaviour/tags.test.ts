import { Attr, DefinitionError, defineClass, t } from 'embody';
import { errorOf, mapper } from '../support/mapper';

const roundTrip = (type, json, options = {}) =>
  mapper.toJSON(mapper.fromJSON(type, json, options), { type });

describe('tags that are not strings', () => {
  class Ping {
    @Attr(t.int) at = 0;
  }
  class Ack {
    @Attr(t.literal(false)) op!: false;
  }
  class Text {
    @Attr(String) text = '';
  }
  const Message = t.tagged('op', [
    [0, Ping],
    [7, Ping],
    [false, () => Ack],
    ['0', Text],
  ]);

  test('each picks its class, and is written as it was listed', () => {
    const json = [{ op: 0, at: 1 }, { op: 7, at: 1 }, { op: false }, { op: '0', text: '' }];
    const classes = mapper.fromJSON([Message], json).map((message) => message.constructor);
    expect(classes).toEqual([Ping, Ping, Ack, Text]);
    expect(roundTrip([Message], json)).toEqual(json);
    expect(mapper.toJSON([new Ping(), new Ack()], { type: [Message] })).toEqual([
      { op: 0, at: 0 },
      { op: false },
    ]);
  });

  test('text stands for a number only by a coercion', () => {
    expect(errorOf(() => mapper.fromJSON(Message, { op: '7' })).message).toBe(
      '$.op: expected one of 0, 7, false, "0", got "7"',
    );
    expect(roundTrip([Message], [{ op: '7' }, { op: 'false' }], { coerce: true })).toEqual([
      { op: 7, at: 0 },
      { op: false },
    ]);
  });

  test('a fallback keeps its tag, and a patch may change the class', () => {
    const type = t.tagged('op', [[1, Ping]], { fallback: Text });
    expect(roundTrip(type, { op: 2 })).toEqual({ op: 2, text: '' });
    const holder = mapper.fromJSON(defineClass('Holder', { last: Message }), { last: { op: 0 } });
    expect(mapper.patch(holder, { last: { op: false } }).last).toBeInstanceOf(Ack);
  });
});

test.each<[string, any, object | undefined]>([
  ['among the keys', 'op', undefined],
  ['beside the content', 'op', { content: 'data' }],
  ['at a path', ['meta', 'op'], undefined],
])('a coerced tag %s is written as listed, also where unknown keys are kept', (_, key, style) => {
  const type = t.tagged(key, [[1, defineClass('Ping', {})]], style);
  const json = (op: unknown) => ({
    ...(key === 'op' ? { op } : { meta: { op } }),
    ...(style && { data: {} }),
    other: true,
  });
  expect(roundTrip(type, json('1'), { coerce: true, unknownKeys: 'keep' })).toEqual(json(1));
  expect(roundTrip(type, json('1'), { coerce: true, lossless: true })).toEqual(json('1'));
});

test.each<[any, string]>([
  [t.tagged('op', [[null as never, Date]]), 'a tag is a string, a number or a boolean'],
  [
    t.tagged(
      'op',
      [1, 1].map((tag) => [tag, Date] as const),
    ),
    'lists 1 twice',
  ],
])('a type that cannot work is refused (%#)', (type, message) => {
  expect(() => mapper.fromJSON(type, {})).toThrow(DefinitionError);
  expect(() => mapper.fromJSON(type, {})).toThrow(message);
});
