import { Attr, defineClass, DefinitionError, Obj, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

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

class Named {
  @Attr(String) name!: string;
}

class Circle {
  @Attr(Number) radius!: number;
}

class Square {
  @Attr(Number) side!: number;
  @Attr(Number) get area() {
    return this.side ** 2;
  }
}

test('a plain copy keeps its getters and its tag, or says that it has none', () => {
  const type = t.tagged('kind', { circle: Circle, square: Square }, { fallback: Named });
  const square = mapper.fromJSON(type, { kind: 'square', side: 2 });
  expect(mapper.toJSON({ ...square }, { type })).toEqual({ kind: 'square', side: 2, area: 4 });
  expect(issuesOf(() => mapper.toJSON({ side: 2, radius: 1 }, { type }))).toEqual([
    'missing at $.kind',
  ]);
});

describe('tagged unions', () => {
  class Circle {
    @Attr(Number) radius!: number;
  }
  class Ring extends Circle {
    @Attr(Number) hole!: number;
  }
  class Dot {}
  class Other {
    @Attr(String, { optional: true }) label?: string;
  }
  const cases = { circle: Circle, ring: () => Ring, dot: Dot };
  const Shape = t.tagged('kind', cases);
  class Drawing {
    @Obj([Shape]) shapes!: (Circle | Dot)[];
  }

  test('read and write a tag that the class does not declare', () => {
    const json = {
      shapes: [
        { kind: 'circle', radius: 1 },
        { kind: 'ring', radius: 2, hole: 1 },
        { kind: 'dot' },
      ],
    };
    const drawing = mapper.fromJSON(Drawing, json, { unknownKeys: 'error' });
    expect(drawing.shapes.map((shape) => shape.constructor)).toEqual([Circle, Ring, Dot]);
    expect(mapper.stringify(drawing)).toBe(JSON.stringify(json));
  });

  test('keep the tag that sent an object to the fallback', () => {
    const type = t.tagged('kind', cases, { fallback: Other });
    const other = mapper.fromJSON(type, { kind: 'star', label: 'a' });
    expect(other).toBeInstanceOf(Other);
    expect(mapper.toJSON(other, { type })).toEqual({ kind: 'star', label: 'a' });
  });

  test('keep the second tag of a class, and a tag that is a number', () => {
    const type = [t.tagged('v', { 1: Circle, one: Circle, 2: Ring })];
    const json = [
      { v: 'one', radius: 1 },
      { v: 1, radius: 1 },
      { v: 2, radius: 1, hole: 0 },
    ];
    expect(mapper.toJSON(mapper.fromJSON(type, json), { type })).toEqual(json);
  });

  test('refuse a missing tag, and one that only Object.prototype knows', () => {
    expect(issuesOf(() => mapper.fromJSON(Shape, { radius: 1 }))).toEqual(['missing at $.kind']);
    expect(issuesOf(() => mapper.fromJSON(Shape, { kind: 'toString' }))).toEqual([
      'unknown_tag at $.kind',
    ]);
    expect(issuesOf(() => mapper.fromJSON(Shape, { kind: ['dot'] }))).toEqual([
      'unknown_tag at $.kind',
    ]);
  });

  test('find a renamed tag by its property in Mapper.create', () => {
    const Move = defineClass('Move', {
      eventType: { type: t.literal('move'), name: 'event_type' },
    });
    const Log = defineClass('Log', { last: t.tagged('event_type', { move: Move }) });
    const log = mapper.create(Log, { last: { eventType: 'move' } });
    expect(mapper.toJSON(log)).toEqual({ last: { event_type: 'move' } });
  });
});
