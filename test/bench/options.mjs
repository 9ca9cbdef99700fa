// What laziness and each option cost. Alone: node test/bench/options.mjs [PATTERN]
import { deepStrictEqual, equal } from 'node:assert';
import { fileURLToPath } from 'node:url';
import { Attr, Coerce, Lazy, Mapper, t } from 'embody';
import { reportCases } from './cases.mjs';
import { CONTENDERS } from './contenders.mjs';
import { classOf, order, orderClass, orderSchema, page } from './orders.mjs';
import { evaluate, shapeOf } from './shape.mjs';
import { catalogue, small, wide } from './workloads.mjs';

const timeOf = (i) => new Date(1.6e12 + i * 7_654_321_987).toISOString();
const texts = () => page(timeOf);
const stamps = () => page((id) => ({ id, at: timeOf(id) }));
const ON_PROTOTYPE = { defined: false, accessors: 'prototype' };

function inflating(element, json, options) {
  const [mapper, type] = [new Mapper(options), t.array(element)];
  return [(input) => mapper.fromJSON(type, input), json];
}

function deflating(element, json, options) {
  const [mapper, type] = [new Mapper(options), t.array(element)];
  const value = mapper.fromJSON(type, json);
  deepStrictEqual(mapper.toJSON(value, { type }), json);
  return [(input) => mapper.toJSON(input, { type }), value];
}

const stampClass = (lazy, options) =>
  classOf({ id: Attr(t.int), at: lazy ? [Attr(Date), Lazy()] : Attr(Date) }, options);

const sized = () => page((id) => ({ id, size: String(id) }));

const bareLoop = (defined) =>
  evaluate(`
    class Row { ${defined ? 'id; at;' : ''} }
    const STATE = Symbol();
    const accessor = { get() { return this[STATE]; }, set(x) {}, enumerable: true, configurable: true };
    return (rows) => rows.map((row) => {
      const self = new Row();
      self.id = row.id;
      Object.defineProperty(self, STATE, { value: [row.at], writable: true, configurable: true });
      Object.defineProperty(self, 'at', accessor);
      return self;
    });`);

const ownAccessor = (defined) => ({
  ours: () => inflating(stampClass(true, { defined }), stamps()),
  base: () => [bareLoop(defined), stamps()],
});

const overDefault = (job, options) => ({
  ours: () => job(orderClass(), page(), options),
  base: () => job(orderClass(), page()),
});

function overHandWritten(load, direction) {
  const jobOf = (name) => () => {
    const json = load();
    const { inflate, deflate } = CONTENDERS[name](shapeOf(json));
    return direction === 'in' ? [inflate, json] : [deflate, inflate(json)];
  };
  return { ours: jobOf('embody'), base: jobOf('hand-written') };
}

function withGroups(perCall) {
  const Order = orderClass({ margin: Attr(Number, { groups: ['admin'] }) });
  const admin = new Mapper({ groups: ['admin'] });
  const job = perCall
    ? (json) => Mapper.fromJSON(Order, json, { groups: ['admin'] })
    : (json) => admin.fromJSON(Order, json);
  return [job, { ...order(1), margin: 0.2 }];
}

function withFaults(issuesOf) {
  const json = { ...order(1), status: 'lost' };
  json.lines[1].quantity = 'two';
  equal(issuesOf(json).length, 2);
  const read = (input) => issuesOf(input).map(({ path, message }) => path.length + message.length);
  return [read, json];
}

/** Each case's time over its base's should be at most `limit`. */
const CASES = {
  'An unread lazy date on the prototype, over an eager date': {
    limit: 0.5,
    ours: () => inflating(stampClass(true, ON_PROTOTYPE), stamps()),
    base: () => inflating(stampClass(false, { defined: false }), stamps()),
  },
  'A `@Coerce` field on the prototype, over `coerce: true` on the class': {
    limit: 1.5,
    ours: () => inflating(classOf({ id: Attr(t.int), size: Coerce(t.int) }, ON_PROTOTYPE), sized()),
    base() {
      const options = { defined: false, coerce: true };
      return inflating(classOf({ id: Attr(t.int), size: Attr(t.int) }, options), sized());
    },
  },
  'A lazy field on the instance, over a bare loop that defines an accessor and a symbol': {
    limit: 1.3,
    ...ownAccessor(false),
  },
  'The same with fields defined': { limit: 1.3, ...ownAccessor(true) },
  'ISO dates in, over `new Date(text)`': {
    limit: 1,
    ours: () => inflating(Date, texts()),
    base: () => [(list) => list.map((text) => new Date(text)), texts()],
  },
  'ISO dates out, over `toISOString`': {
    limit: 0.5,
    ours: () => deflating(Date, texts()),
    base: () => [(list) => list.map((date) => date.toISOString()), texts().map((x) => new Date(x))],
  },
  "`unknownKeys: 'error'` with no unknown key, over the default": {
    limit: 2,
    ...overDefault(inflating, { unknownKeys: 'error' }),
  },
  "`unknownKeys: 'keep'` with no unknown key, over the default": {
    limit: 2,
    ...overDefault(inflating, { unknownKeys: 'keep' }),
  },
  '`lossless` in, over the default': { limit: 15, ...overDefault(inflating, { lossless: true }) },
  '`lossless` in, over the default and a bare loop that hides one symbol on each instance': {
    ours: () => inflating(orderClass(), page(), { lossless: true }),
    base() {
      const [inflate, json] = inflating(orderClass(), page());
      const SOURCE = Symbol();
      const hide = (self) => Object.defineProperty(self, SOURCE, { value: json, writable: true });
      const hideAll = (self) => [hide(self), hide(self.address), self.lines.forEach(hide)];
      return [(input) => inflate(input).forEach(hideAll), json];
    },
  },
  '`lossless` out with nothing changed, over the default': {
    limit: 10,
    ...overDefault(deflating, { lossless: true }),
  },
  '`groups` on the call for one order, over a mapper that was kept': {
    limit: 2,
    ours: () => withGroups(true),
    base: () => withGroups(false),
  },
  "`tryFromJSON` on an order with two faults, issues read, over zod's `safeParse`": {
    limit: 1,
    ours() {
      const Order = orderClass();
      return withFaults((json) => Mapper.tryFromJSON(Order, json).error.issues);
    },
    base() {
      const schema = orderSchema();
      return withFaults((json) => schema.safeParse(json).error.issues);
    },
  },
  'One small object in, over hand-written code': {
    limit: 1.5,
    ...overHandWritten(() => small, 'in'),
  },
  'One small object out, over hand-written code': {
    limit: 1.5,
    ...overHandWritten(() => small, 'out'),
  },
  'Wide classes out, over hand-written code': { limit: 1.3, ...overHandWritten(wide, 'out') },
  'The catalogue in, over hand-written code': { limit: 1.2, ...overHandWritten(catalogue, 'in') },
};

export const jobOf = (name, side) => CASES[name][side]();

export const reportOptions = (pattern) =>
  reportCases('Laziness and options', import.meta.url, CASES, pattern);

if (process.argv[1] === fileURLToPath(import.meta.url)) await reportOptions(process.argv[2]);
