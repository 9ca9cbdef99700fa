import { Decimal } from 'decimal.js';
import { Attr, defineClass, IntersectionType, OmitType, PartialType, PickType, t } from 'embody';
import fc from 'fast-check';
import { seeded } from '../support/seeds';
import { TAG_STYLES } from './tag-styles';

/** A generated type. It is built anew for each use, with its own log of the user's functions. */
export interface Shape {
  build(log: string[]): any;
  /** One build for all the uses that read no log. */
  readonly type: any;
  /** Documents that the type accepts. */
  json: fc.Arbitrary<unknown>;
  text: string;
}

export interface Features {
  /** Coercions, odd spellings and aliases: accepted input that is not what would be written. */
  loose?: boolean;
  /** Hooks, refinements and lazy fields: checks that JSON Schema cannot express. */
  functions?: boolean;
  hidden?: boolean;
  /** Defaults, optional flattened classes, subclasses' instances and unions of classes, even if not `loose`. */
  wide?: boolean;
  /** Fields that no input may change, and an `after` that refuses some values. */
  guarded?: boolean;
  /** No field lies in an array, where a patch would have to send all the others too. */
  unindexed?: boolean;
}

/** How a class's instances are made. */
const CONSTRUCTIONS = ['new', 'new', 'new', 'args', 'plain data'] as const;

function shape(text: string, build: Shape['build'], json: Shape['json']): Shape {
  let type;
  return {
    text,
    build,
    json,
    get type() {
      return (type ??= build([]));
    },
    [fc.toStringMethod]: () => text,
  } as Shape;
}

export const KEYS = [
  'a',
  'b',
  'fooBar',
  'x y',
  '0',
  '',
  'constructor',
  '__proto__',
  'toString',
  'then',
  'it\'s "q"',
  '`${x}`',
  '\\',
  '\u2028',
  '*/ //\n',
];
export const key = fc.constantFrom(...KEYS);
const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const decimal = fc.tuple(fc.bigInt(), fc.nat()).map(([whole, part]) => `${whole}.${part}1`);
const date = fc.date({
  min: new Date('0001-01-01Z'),
  max: new Date('9999-01-01Z'),
  noInvalidDate: true,
});
const day = date.map((d) => d.toISOString().slice(0, 10));
const object = (entries: fc.Arbitrary<[string, unknown][]>) => entries.map(Object.fromEntries);
const keyedBy = (keys: fc.Arbitrary<string>) => (value: fc.Arbitrary<unknown>) =>
  object(fc.array(fc.tuple(keys, value), { maxLength: 3 }));
const entriesOf = keyedBy(key);

export const anyJSON: fc.Arbitrary<unknown> = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(fc.constantFrom(null, true, '', 'a', '1'), fc.integer(), number),
    fc.array(tie('value'), { maxLength: 3 }),
    entriesOf(tie('value')),
  ),
})).value;

const Outside = defineClass('Outside', { id: t.int });
const findOutside = (id) => Object.assign(new Outside(), { id });

function scalars({ loose, functions }: Features): Shape[] {
  const logged = (log: string[], name: string, fn) => (value) => (log.push(name), fn(value));
  const spelled = date
    .map((d) => d.toISOString())
    .chain((iso) => fc.constantFrom(iso, iso.slice(0, 10), iso.slice(0, 19).replace('T', ' ')));
  return [
    shape('String', () => String, fc.string({ unit: 'grapheme', maxLength: 4 })),
    shape('Number', () => Number, number),
    shape('Boolean', () => Boolean, fc.boolean()),
    shape('int', () => t.int, fc.integer()),
    shape(
      'BigInt',
      () => BigInt,
      loose ? fc.oneof(fc.nat(), fc.bigInt().map(String)) : fc.bigInt().map(String),
    ),
    shape('Date', () => Date, loose ? spelled : date.map((d) => d.toISOString())),
    shape('unix-ms', () => t.date({ format: 'unix-ms' }), date.map(Number)),
    shape(
      'whole seconds',
      () => t.date({ format: 'unix', precision: 'seconds' }),
      loose ? fc.nat().map((n) => n / 4) : fc.nat(),
    ),
    shape(
      'whole seconds as text',
      () => t.date({ precision: 'seconds' }),
      date.map((d) => (loose ? d.toISOString() : `${d.toISOString().slice(0, 19)}Z`)),
    ),
    shape('day', () => t.day, day),
    shape('decimal text', () => t.decimal(), loose ? fc.oneof(decimal, fc.integer()) : decimal),
    shape('Decimal', () => t.decimal(Decimal), decimal),
    shape(
      'bare Decimal',
      () => t.decimal(Decimal, { wire: 'number' }),
      fc.integer().map((n) => n / 100),
    ),
    shape(
      'URL',
      () => URL,
      fc.constantFrom('https://example.com/a', ...(loose ? ['HTTPS://example.com'] : [])),
    ),
    shape(
      'enum',
      () => t.enum(['a', '`"\u2028', 1, false]),
      fc.constantFrom('a', '`"\u2028', 1, false),
    ),
    shape('open enum', () => t.enum(['a', 1], { open: true }), fc.constantFrom('a', 'b', 1, 2.5)),
    shape(
      'enum with a fallback',
      () => t.enum(['a', 'b'], { fallback: 'other' }),
      fc.constantFrom('a', 'b', 'other', ...(loose ? ['c'] : [])),
    ),
    shape('unknown', () => t.unknown, anyJSON),
    ...(functions
      ? [
          shape(
            'bytes',
            () => Uint8Array,
            fc.uint8Array({ maxLength: 5 }).map((bytes) => Buffer.from(bytes).toString('base64')),
          ),
          shape(
            'even',
            (log) =>
              t.refine(
                t.int,
                logged(log, 'test', (n) => n % 2 === 0),
                'even',
              ),
            fc.integer().map((n) => n * 2),
          ),
          shape(
            'codec',
            (log) =>
              t.codec(t.int, {
                is: (v) => v instanceof Int32Array,
                inflate: logged(log, 'inflate', (n) => Int32Array.of(n)),
                deflate: logged(log, 'deflate', (a) => a[0]),
              }),
            fc.integer(),
          ),
          shape(
            'codec of numbers',
            () =>
              t.codec(t.int, {
                is: (n) => typeof n === 'number' && Number.isSafeInteger(n * 4),
                inflate: (n) => n / 4,
                deflate: (n) => n * 4,
              }),
            fc.integer(),
          ),
        ]
      : []),
    ...(functions ? [shape('ref', () => t.ref(Outside, { resolve: findOutside }), fc.nat())] : []),
    ...(loose
      ? [
          shape(
            'coerced',
            (log) =>
              t.coerce(
                t.int,
                String,
                logged(log, 'via', (s) => s.length),
              ),
            fc.oneof(fc.integer(), fc.string()),
          ),
        ]
      : []),
  ];
}

const maybe = (on?: boolean) => (on ? fc.boolean() : fc.constant(false));

const samples = new WeakMap<Shape, string>();

/** A document for the shape. Each of the two indexes always gives the same one. */
function sampleOf(of: Shape, index = 0) {
  if (!samples.has(of))
    samples.set(of, JSON.stringify(fc.sample(of.json, { seed: 1, numRuns: 2 })));
  return JSON.parse(samples.get(of)!)[index];
}

/** Once a log has this, a field that is `input: false` has another default, so that a reset shows. */
export const LATER = 'later';

/** What the `after` of a guarded class refuses. */
export const isForbidden = (value: unknown) =>
  Number.isInteger(value) && (value as number) % 16 === 5;

function classOf(
  member: fc.Arbitrary<Shape>,
  { loose, functions, hidden, wide, guarded, unindexed }: Features,
): fc.Arbitrary<Shape> {
  const flag = (on = true) =>
    on ? fc.constantFrom(false, false, false, true) : fc.constant(false);
  const field = fc.record({
    key,
    type: member,
    place: fc.constantFrom(
      'key',
      'key',
      'renamed',
      'nested',
      'aliased',
      unindexed ? 'key' : 'indexed',
    ),
    optional: flag(),
    nullable: flag(),
    defaulted: flag(!!(loose || wide)),
    lazy: flag(!!functions),
    coerce: flag(!!loose),
    secret: flag(!!hidden),
    required: flag(),
    isArgument: fc.boolean(),
    guard: fc.constantFrom(...(guarded ? ['', '', '', '', 'readonly', 'input', 'groups'] : [''])),
  });
  const fields = fc.uniqueArray(field, { selector: (f) => f.key, maxLength: 5 });
  return fc
    .tuple(
      key,
      fields,
      flag(!!functions),
      flag(!!functions),
      flag(),
      flag(!!(loose || wide)),
      flag(!!guarded),
      fc.constantFrom(...CONSTRUCTIONS),
    )
    .map(([name, drawn, after, checksWrites, ignoreCase, omitDefaults, keeps, made]) => {
      const list = drawn.map((f) => {
        const isArgument = f.isArgument && made === 'args';
        // Neither an argument nor plain data can be lazy.
        const lazy = f.lazy && !isArgument && made !== 'plain data';
        return { ...f, isArgument, lazy, required: f.required && !f.optional && !f.guard };
      });
      const checkWrites = checksWrites && made !== 'plain data';
      const args = list.filter((f) => f.isArgument).map((f) => f.key);
      const defaultOf = (f: (typeof list)[0], log) => () => {
        log.push('default');
        return sampleOf(f.type, Number(f.guard === 'input' && log.includes(LATER)));
      };
      const check = (log) => (self, fail) => {
        log.push('after');
        for (const f of guarded ? list : [])
          if (!f.optional && !f.guard && isForbidden(self[f.key])) fail(f.key, 'forbidden');
      };
      const definition = (f: (typeof list)[0], log) => ({
        type: f.type.build(log),
        optional: f.optional,
        required: f.required,
        nullable: f.nullable,
        // Unread, the null that keeps an absent element's place is a key of the instance.
        lazy: f.lazy && !(f.optional && f.place === 'indexed'),
        coerce: f.coerce,
        output: !f.secret,
        secret: f.lazy,
        description: f.nullable ? f.key : undefined,
        deprecated: f.optional,
        example: f.place === 'renamed' ? sampleOf(f.type) : undefined,
        name: {
          renamed: `${f.key}!`,
          nested: ['inner', f.key],
          indexed: ['items', list.indexOf(f)],
        }[f.place],
        aliases: f.place === 'aliased' ? [`${f.key}?`] : undefined,
        default: f.defaulted || f.guard === 'input' ? defaultOf(f, log) : undefined,
        readonly: f.guard === 'readonly',
        input: f.guard !== 'input',
        groups: f.guard === 'groups' ? ['admin'] : undefined,
      });
      const values = list.map((f) =>
        fc.tuple(
          fc.oneof(
            f.type.json,
            ...(f.nullable ? [fc.constant(null)] : []),
            ...(f.optional || (f.defaulted && !f.required) ? [fc.constant(undefined)] : []),
          ),
          flag(!!loose),
        ),
      );
      const json = fc
        .tuple(fc.tuple(...values), flag(!!loose), maybe(loose && ignoreCase))
        .map(([chosen, extra, isUpper]) => {
          const spelled = (entries) =>
            entries.map(([own, value]) => [isUpper ? own.toUpperCase() : own, value]);
          const given = list
            .map((f, i) => ({ f, value: chosen[i][0], alias: chosen[i][1] }))
            .filter(({ value }) => value !== undefined);
          const inner = given
            .filter(({ f }) => f.place === 'nested')
            .map(({ f, value }) => [f.key, value]);
          const outer = given
            .filter(({ f }) => f.place !== 'nested' && f.place !== 'indexed')
            .map(({ f, value, alias }) => [
              f.key + (f.place === 'renamed' ? '!' : f.place === 'aliased' && alias ? '?' : ''),
              value,
            ]);
          const entries = [
            ...outer,
            ...(inner.length ? [['inner', Object.fromEntries(spelled(inner))]] : []),
          ];
          const items: unknown[] = [];
          for (const { f, value } of given)
            if (f.place === 'indexed') items[list.indexOf(f)] = value;
          if (items.length > 0) entries.push(['items', Array.from(items, (item) => item ?? null)]);
          return Object.fromEntries(
            spelled(extra ? [['extra', [1]], ...entries.reverse()] : entries),
          );
        });
      const text = list.map(
        ({ type, ...f }) =>
          `${JSON.stringify(f, (_, v) => (v === false || (_ === 'guard' && !v) ? undefined : v))}: ${type.text}`,
      );
      return shape(
        `${ignoreCase ? 'caseless ' : ''}${omitDefaults ? 'sparse ' : ''}${keeps ? 'keeping ' : ''}${made === 'new' ? '' : `${made} `}class(${text.join(', ')})`,
        (log) =>
          defineClass(name, Object.fromEntries(list.map((f) => [f.key, definition(f, log)])), {
            checkWrites,
            ignoreCase,
            omitDefaults,
            description: name,
            after: after ? check(log) : undefined,
            unknownKeys: keeps ? 'keep' : undefined,
            args: made === 'args' ? args.toReversed() : undefined,
            accessors: made === 'plain data' ? 'none' : undefined,
          }),
        json,
      );
    });
}

/** `owner`, with the keys of a child and of a record among its own. Those two come first, or last. */
function withSpread([owner, child, lazy, optional, comeFirst]: [
  Shape,
  Shape,
  boolean,
  boolean,
  boolean,
]): Shape {
  const build = (log: string[]) => {
    const fields = Object.entries({
      child: { type: child.build(log), flatten: 'child ', lazy, optional },
      others: { type: t.record([Number]), rest: true },
    });
    const spread = defineClass('Spread', Object.fromEntries(comeFirst ? fields.reverse() : fields));
    const own = owner.build(log);
    return comeFirst ? IntersectionType(spread, own) : IntersectionType(own, spread);
  };
  const given = optional ? fc.oneof(child.json, fc.constant({})) : child.json;
  const prefixed = given.map((json: any) =>
    Object.entries(json).map(([name, value]) => [`child ${name}`, value]),
  );
  const others = fc.dictionary(fc.constantFrom('r', 's'), fc.array(fc.nat(), { maxLength: 1 }));
  const json = fc
    .tuple(owner.json, prefixed, others)
    .map(([own, flat, rest]: any) => ({ ...own, ...Object.fromEntries(flat), ...rest }));
  return shape(
    `spread${comeFirst ? ' first' : ''}(${owner.text}, ${lazy ? 'lazy ' : ''}${optional ? 'optional ' : ''}${child.text})`,
    build,
    json,
  );
}

/** `owner`'s JSON under a key, with the keys of a tagged union beside it. */
function withFlatUnion([owner, union, optional]: [Shape, Shape, boolean]): Shape {
  const build = (log: string[]) =>
    defineClass('Holder', {
      own: owner.build(log),
      union: { type: union.build(log), flatten: true, optional },
    });
  const json = fc
    .tuple(owner.json, optional ? fc.oneof(union.json, fc.constant({})) : union.json)
    .map(([own, flat]: any) => ({ own, ...flat }));
  return shape(`flat(${owner.text}, ${optional ? 'optional ' : ''}${union.text})`, build, json);
}

/** For some classes, a subclass with one more field. No JSON gives its instances, but a program may. */
export const subclasses = new WeakMap<object, any>();

function withSubclass(parent: Shape): Shape {
  function build(log: string[]) {
    const Parent = parent.build(log);
    class Child extends Parent {}
    Attr(t.int)(Child.prototype, 'added');
    subclasses.set(Parent, Child);
    return Parent;
  }
  return shape(`extensible(${parent.text})`, build, parent.json);
}

/** A value that only its codec can open. */
export class Box {
  constructor(readonly content: unknown) {}
}

/** Each codec has a class of its own, since a union writes a value by the first codec whose `is` takes it. */
function boxed(wire) {
  class OwnBox extends Box {}
  return t.codec(wire, {
    is: (value) => value instanceof OwnBox,
    inflate: (content) => new OwnBox(content),
    deflate: (box: any) => box.content,
  });
}

/** A value object around one value. With `transparent`, its JSON is that value's. */
const valueObject = (transparent: boolean) => (type) =>
  defineClass('Value', { content: type }, { args: ['content'], immutable: true, transparent });

const Sent = defineClass('Sent', { sent: t.unknown });

/** A class that a coercion also takes from within another object. */
const unwrapping = (type) => t.coerce(type, Sent, ({ sent }) => sent);

/** A tagged union whose tags may come as text, in a class that coerces them. */
function withCoercedTags([a, b]: [Shape, Shape]): Shape {
  const build = (log: string[]) => {
    const union = t.tagged('op', [
      [1, a.build(log)],
      [2, b.build(log)],
    ]);
    return defineClass('Coercing', { union }, { coerce: true });
  };
  const tagged = (op: number, { json }: Shape) =>
    fc
      .tuple(fc.constantFrom<unknown>(op, `${op}`), json)
      .map(([op, own]: any) => ({ union: { op, ...own } }));
  return shape(`coerced tags(${a.text}, ${b.text})`, build, fc.oneof(tagged(1, a), tagged(2, b)));
}

/** A class cut in two, and put together again. */
function rejoined(source: any) {
  const half = KEYS.filter((_, index) => index % 2);
  return IntersectionType(PickType<any, string>(source, half), OmitType<any, string>(source, half));
}

/** A union of two references is refused when it is defined, since it could not tell them apart. */
const holdsReference = ({ text }: Shape) => /\bref\b/.test(text);

/**
 * A codec whose values are plain numbers would claim those of the other member too. A date that is read
 * from a fraction is written as an integer, which the other member may claim.
 */
const claimsNumbers = ({ text }: Shape) =>
  /^[^{]*(codec of numbers|whole seconds(?! as))/.test(text);

const areDistinct = (a: Shape, b: Shape) =>
  !(holdsReference(a) && holdsReference(b)) && !claimsNumbers(a) && !claimsNumbers(b);

/** Whole classes, with types nested a few levels deep. */
export function classes(features: Features): fc.Arbitrary<Shape> {
  const over = (
    inner: fc.Arbitrary<Shape>,
    name: string,
    make,
    json: (of: Shape['json']) => Shape['json'],
  ) => inner.map((s) => shape(`${name}(${s.text})`, (log) => make(s.build(log)), json(s.json)));
  const list = (of) => fc.array(of, { maxLength: 3 });
  const scalar = fc.constantFrom(...scalars(features));
  let member = scalar;
  for (let level = 0; level < 2; level++) {
    const inner = member;
    const model = classOf(inner, features);
    const pair = (of: fc.Arbitrary<Shape>, name: string, make, json) =>
      fc
        .tuple(of, of)
        .filter(([a, b]) => name !== 'union' || areDistinct(a, b))
        .map(([a, b]) =>
          shape(
            `${name}(${a.text}, ${b.text})`,
            (log) => make(a.build(log), b.build(log)),
            json(a.json, b.json),
          ),
        );
    const tagged = fc.oneof(
      ...Object.entries(TAG_STYLES).map(([name, { make, first, second }]) =>
        pair(model, name, make, (a, b) => fc.oneof(a.map(first), b.map(second))),
      ),
    );
    member = fc.oneof(
      { arbitrary: scalar, weight: 7 },
      { arbitrary: model, weight: 2 },
      fc
        .tuple(model, model, maybe(features.functions), maybe(features.wide), fc.boolean())
        .map(withSpread),
      fc.oneof(
        over(model, 'rejoined', rejoined, (of) => of),
        over(model, 'partial', PartialType, (of) => fc.oneof(of, fc.constant({}))),
      ),
      fc.oneof(
        over(
          fc.oneof(inner, model).filter((s) => !holdsReference(s)),
          'transparent',
          valueObject(true),
          (of) => of,
        ),
        over(fc.oneof(inner, model), 'immutable', valueObject(false), (of) =>
          of.map((content) => ({ content })),
        ),
      ),
      over(inner, 'array', t.array, list),
      over(inner, 'set', t.set, (of) => fc.array(of, { maxLength: 1 })),
      over(inner, 'record', t.record, entriesOf),
      over(inner, 'map', t.map, entriesOf),
      fc.oneof(
        over(inner, 'map by int', (of) => t.map(t.int, of), keyedBy(fc.integer().map(String))),
        over(inner, 'map by day', (of) => t.map(t.day, of), keyedBy(day)),
      ),
      over(
        inner,
        'record by enum',
        (of) => t.record(t.enum(['a', 2, 'toString']), of),
        keyedBy(fc.constantFrom('a', '2', 'toString')),
      ),
      over(inner, 'nullable', t.nullable, (of) => fc.option(of)),
      pair(inner, 'tuple', t.tuple, fc.tuple),
      { arbitrary: tagged, weight: 3 },
      fc.tuple(model, tagged, maybe(features.wide)).map(withFlatUnion),
      // A codec over a reference is refused when it is defined.
      ...(features.functions
        ? [
            over(
              fc.oneof(model, tagged).filter((s) => !holdsReference(s)),
              'boxed',
              boxed,
              (of) => of,
            ),
          ]
        : []),
      ...(features.loose
        ? [
            fc.oneof(
              fc.tuple(model, model).map(withCoercedTags),
              over(model, 'unwrapping', unwrapping, (of) =>
                fc.oneof(
                  of,
                  of.map((sent) => ({ sent })),
                ),
              ),
            ),
          ]
        : []),
      // Members that overlap do not always come back as themselves, so they count as loose.
      ...(features.wide ? [pair(model, 'union', t.union, fc.oneof), model.map(withSubclass)] : []),
      features.loose
        ? pair(fc.oneof(inner, model), 'union', t.union, fc.oneof)
        : over(
            model,
            'union',
            (c) => t.union(t.int, c, [String]),
            (of) => fc.oneof(fc.integer(), of, list(fc.string())),
          ),
    );
  }
  return classOf(member, features);
}

/** Every object and array in a document, with a way to change each place in it. */
export function placesIn(json: any): [holder: any, key: string][] {
  if (typeof json !== 'object' || json === null) return [];
  return Object.keys(json).flatMap((name) => [
    [json, name] as [any, string],
    ...placesIn(json[name]),
  ]);
}

/** Exact types take such an integer from text, but not as a value. JSON Schema cannot tell which. */
const mayBeRounded = (value: unknown) => Number.isInteger(value) && !Number.isSafeInteger(value);
const exactJSON = anyJSON.filter((json) =>
  placesIn([json]).every(([holder, name]) => !mayBeRounded(holder[name])),
);

/** A document with up to three of its values replaced or removed. */
export const mutated = (json: Shape['json'], junk = exactJSON) =>
  fc
    .tuple(
      json,
      fc.array(fc.tuple(fc.nat(), fc.option(junk, { nil: undefined })), { maxLength: 3 }),
    )
    .map(([document, edits]) => {
      const copy = JSON.parse(JSON.stringify(document));
      const places = placesIn(copy);
      for (const [choice, value] of places.length ? edits : []) {
        const [holder, name] = places[choice % places.length];
        if (value !== undefined)
          Object.defineProperty(holder, name, {
            value,
            enumerable: true,
            writable: true,
            configurable: true,
          });
        else if (Array.isArray(holder)) holder.pop();
        else delete holder[name];
      }
      return copy;
    });

/** Checks `predicate` on generated classes and several documents for each. */
export function forAll(
  features: Features,
  documents: (json: Shape['json']) => Shape['json'],
  predicate: (shape: Shape, json: any) => void,
  numRuns = 50,
): void {
  const cases = classes(features).chain((s) =>
    fc.tuple(fc.constant(s), fc.array(documents(s.json), { minLength: 3, maxLength: 3 })),
  );
  fc.assert(
    fc.property(cases, ([s, samples]) => samples.forEach((json) => predicate(s, json))),
    seeded(20, numRuns),
  );
}
