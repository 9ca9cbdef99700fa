// The rows of the table: a class with every kind of restriction, and every way to hold a class.
import { Type } from 'class-transformer';
import { Min, MinLength, ValidateNested } from 'class-validator';
import { defineClass, IntersectionType, Model, OmitType, PartialType, PickType, t } from 'embody';

const echoing = MinLength(4, { message: '$value is too short' });

const Leaf = defineClass(
  'Leaf',
  {
    id: { type: t.int, rules: [Min(1)] },
    note: { type: String, default: 'none' },
    label: { type: String, optional: true, rules: [echoing] },
    later: { type: t.int, optional: true, lazy: true },
    extra: { type: t.unknown, optional: true },
    password: { type: String, output: false, default: 'SECRET default', rules: [echoing] },
    token: { type: String, secret: true, optional: true, rules: [echoing] },
    internal: { type: String, groups: ['admin'], optional: true },
    banned: { type: Boolean, input: false, default: false },
    serial: { type: t.int, readonly: true, default: 0 },
  },
  {
    after(self) {
      if (self.note === 'forbidden') throw new Error('this note is forbidden');
    },
  },
);

export const LEAF_COVERS = [
  ...['field.default', 'field.optional', 'field.output', 'field.secret', 'field.groups'],
  ...['field.input', 'field.readonly', 'field.rules', 'model.after', 't.unknown', 't.int'],
];

/** A class that holds one leaf, at some depth. */
export interface Subject {
  name: string;
  type: any;
  /** The JSON that is read, the JSON that is written, and the properties, around a leaf's. */
  input(leaf: object): any;
  output(leaf: object): any;
  props(leaf: object): any;
  leafOf(value: any): any;
  /** The leaf lies in an array, which a merge patch can only replace whole. */
  isInArray?: boolean;
  /** It lies in a field whose values no issue may show. */
  isSecret?: boolean;
  /** It has a `rest` field or a flattened union, so it cannot be flattened with a prefix. */
  takesNoPrefix?: boolean;
  /** It has a reference, which can be linked only within a whole document. */
  hasReference?: boolean;
  /** A function of the user's sees its JSON first. */
  isConverted?: boolean;
  isLazy?: boolean;
}

const itself = (value) => value;

const LEAF: Subject = {
  name: 'leaf',
  type: Leaf,
  input: itself,
  output: itself,
  props: itself,
  leafOf: itself,
};

/** How a class holds another. `key` is the property that it is to use. */
interface Holder extends Pick<
  Subject,
  'isInArray' | 'isSecret' | 'takesNoPrefix' | 'hasReference' | 'isConverted' | 'isLazy'
> {
  covers: string[];
  define(Inner: any, key: string): any;
  /** The owner's keys, around the JSON of the inner class. The other two default to `output`. */
  output(json: any, key: string): object;
  input?(json: any, key: string): object;
  props?(props: any, key: string): object;
  innerOf(held: any): any;
}

const ownerOf = (fields: object, options?: object): any =>
  defineClass('Owner', { id: t.int, ...fields } as any, options);

const under = (value, key) => ({ [key]: value });

/** A holder that is one field, of a type or with options. `around` makes its JSON. */
const field = (covers: string[], define, around = itself, innerOf = itself): Holder => ({
  covers,
  define: (Inner, key) => ownerOf({ [key]: define(Inner) }),
  output: (json, key) => under(around(json), key),
  innerOf,
});

const withOptions = (covers: string[], options: object) =>
  field(covers, (type) => ({ type, ...options }));

const owner = (covers: string[], define: Holder['define']): Holder => ({
  covers,
  define,
  output: under,
  innerOf: itself,
});

const inList = (json) => [json];
const inRecord = (json) => ({ k: json });
const first = ([item]) => item;

class Box {
  constructor(readonly content: unknown) {}
}

const boxed = (Inner) =>
  t.codec(Inner, {
    is: (value) => value instanceof Box,
    inflate: (content) => new Box(content),
    deflate: (box: any) => box.content,
  });

/** A value object that keeps what it holds in private state. */
function sealed(Inner, options = {}) {
  @Model({ immutable: true, args: { k: Inner }, ...options })
  class Sealed {
    readonly #k;
    private constructor(k) {
      if (!k) throw new Error('it must hold something');
      this.#k = k;
    }
    get k() {
      return this.#k;
    }
  }
  return Sealed;
}

const Other = defineClass('Other', { other: t.literal('other') });

const prefixed = (json, key) =>
  Object.fromEntries(Object.entries(json).map(([name, value]) => [`${key}_${name}`, value]));

/** What a derived class has left out is sent too, and must not come back. */
const withDropped = (json, key) => ({ [key]: json, dropped: 'SECRET dropped' });
const sourceOf = (Inner, key) => ownerOf({ [key]: Inner, dropped: String });

export const HOLDERS: Record<string, Holder> = {
  child: field([], itself),
  list: { ...field(['t.array'], t.array, inList, first), isInArray: true },
  set: { ...field(['t.set'], t.set, inList, first), isInArray: true },
  tuple: { ...field(['t.tuple'], t.tuple, inList, first), isInArray: true },
  record: field(['t.record'], t.record, inRecord, ({ k }) => k),
  map: field(['t.map'], t.map, inRecord, (map) => map.get('k')),
  'map with typed keys': field(
    [],
    (Inner) => t.map(t.int, Inner),
    (json) => ({ 7: json }),
    (map) => map.get(7),
  ),
  nullable: field(['t.nullable', 'field.nullable'], t.nullable),
  refine: field(['t.refine'], (Inner) => t.refine(Inner, Boolean)),
  union: field(['t.union'], (Inner) => t.union(t.int, Other, Inner)),
  tagged: field(
    ['t.tagged'],
    (Inner) => t.tagged('kind', { other: Other, inner: Inner }),
    (json) => ({ kind: 'inner', ...json }),
  ),
  'tagged at a path': field(
    [],
    (Inner) => t.tagged(['meta', 'kind'], { other: Other, inner: Inner }),
    (json) => ({ meta: { kind: 'inner' }, ...json }),
  ),
  'tagged on two levels': field(
    [],
    (Inner) => t.tagged('kind', { other: Other, some: t.tagged('sort', { inner: Inner }) as any }),
    (json) => ({ kind: 'some', sort: 'inner', ...json }),
  ),
  'tagged beside the content': field(
    [],
    (Inner) => t.tagged('kind', { other: Other, inner: Inner }, { content: 'data' }),
    (json) => ({ kind: 'inner', data: json }),
  ),
  keyed: field(
    ['t.keyed'],
    (Inner) => t.keyed({ other: Other, first: Inner, second: Inner }),
    (json) => ({ second: json }),
  ),
  'tagged under flatten': {
    ...owner([], (Inner, key) => {
      const Member = defineClass('Member', { [`${key}_held`]: Inner });
      const type = t.tagged(`${key}_kind`, { none: class None {}, some: Member });
      return ownerOf({ [key]: { type, flatten: true } });
    }),
    output: (json, key) => ({ [`${key}_kind`]: 'some', [`${key}_held`]: json }),
    props: (props, key) => under({ [`${key}_kind`]: 'some', [`${key}_held`]: props }, key),
    innerOf: (member) => Object.values(member)[0],
    takesNoPrefix: true,
  },
  'class in any case': {
    ...owner(['model.ignoreCase', 'model.omitDefaults'], (Inner, key) =>
      ownerOf(
        { [key]: Inner, page: { type: t.int, default: 1 } },
        { ignoreCase: true, omitDefaults: true },
      ),
    ),
    output: (json, key) => ({ [key]: json, page: 2 }),
    input: (json, key) => ({ [key.toUpperCase()]: json, Page: 2 }),
  },
  'class with the options of a call': owner(
    ['model.omitNull', 'model.exact', 'model.force', 'model.whitelist'],
    (Inner, key) =>
      ownerOf({ [key]: Inner }, { omitNull: true, exact: true, force: true, whitelist: true }),
  ),
  partial: field(
    ['t.partial'],
    (Inner) => t.partial(defineClass('Part', { k: Inner })),
    inRecord,
    ({ k }) => k,
  ),
  codec: field(['t.codec'], boxed, itself, (box) => box.content),
  coercion: {
    ...field(['t.coerce'], (Inner) =>
      t.coerce(Inner, defineClass('Envelope', { sent: t.unknown }), ({ sent }) => sent),
    ),
    input: (json, key) => under({ sent: json }, key),
    isConverted: true,
  },
  'coercion of every value': { ...withOptions([], { coerce: itself }), isConverted: true },
  lazy: { ...withOptions([], { lazy: true }), isLazy: true },
  secret: { ...withOptions([], { secret: true }), isSecret: true },
  annotated: withOptions(
    [
      'field.message',
      'field.meta',
      'field.description',
      'field.example',
      'field.deprecated',
      'field.replyOnly',
      'field.onChange',
    ],
    {
      message: (issue) => `Held: ${issue.message}`,
      meta: 1,
      replyOnly: true,
      description: 'Held',
      example: {},
      deprecated: true,
      onChange() {},
    },
  ),
  alias: {
    ...owner(['field.aliases'], (type, key) =>
      ownerOf({ [key]: { type, aliases: [`old${key}`] } }),
    ),
    input: (json, key) => under(json, `old${key}`),
  },
  'nested name': {
    ...owner(['field.name'], (type, key) => ownerOf({ [key]: { type, name: ['at', key] } })),
    output: (json, key) => ({ at: under(json, key) }),
    props: under,
  },
  naming: {
    ...owner(['model.naming'], (Inner, key) =>
      ownerOf({ [key]: Inner }, { naming: (name) => (name === key ? `${key}_json` : name) }),
    ),
    output: (json, key) => under(json, `${key}_json`),
    props: under,
  },
  flatten: {
    ...owner(['field.flatten'], (type, key) => ownerOf({ [key]: { type, flatten: `${key}_` } })),
    output: prefixed,
    props: under,
  },
  rest: {
    ...field(
      ['field.rest'],
      (Inner) => ({ type: t.record(Inner), rest: true }),
      itself,
      ({ k }) => k,
    ),
    output: inRecord,
    props: (props, key) => under(inRecord(props), key),
    takesNoPrefix: true,
  },
  reference: {
    ...owner(['t.ref'], (Inner, key) => ownerOf({ [key]: t.ref(Inner), target: Inner })),
    output: (json, key) => ({ [key]: 1, target: json }),
    hasReference: true,
  },
  omitted: {
    ...owner(['OmitType'], (Inner, key) => OmitType<any, any>(sourceOf(Inner, key), ['dropped'])),
    input: withDropped,
  },
  picked: {
    ...owner(['PickType'], (Inner, key) => PickType<any, any>(sourceOf(Inner, key), ['id', key])),
    input: withDropped,
  },
  'partial class': owner(['PartialType'], (Inner, key) => PartialType(ownerOf({ [key]: Inner }))),
  intersection: owner(['IntersectionType'], (Inner, key) =>
    IntersectionType(ownerOf({}), ownerOf({ [key]: Inner })),
  ),
  subclass: owner([], (Inner, key) => class Heir extends ownerOf({ [key]: Inner }) {}),
  'class-transformer’s @Type': owner([], (Inner, key) => {
    const Owner = ownerOf({});
    Type(() => Inner)(Owner.prototype, key);
    ValidateNested()(Owner.prototype, key);
    return Owner;
  }),
  'class with a constructor': owner(['model.create', 'model.description'], (Inner, key) => {
    const create = (fields) => Object.assign(new Owner(), fields);
    const Owner = ownerOf({ [key]: Inner }, { create, description: 'An owner' });
    return Owner;
  }),
  'class with args': owner(['model.args'], (Inner, key) =>
    ownerOf({ [key]: Inner }, { args: [key, 'id'] }),
  ),
  'immutable class': field(['model.immutable'], sealed, inRecord, ({ k }) => k),
  'transparent class': field(
    ['model.transparent'],
    (Inner) => sealed(Inner, { transparent: true }),
    itself,
    ({ k }) => k,
  ),
  required: withOptions(['field.required'], { required: true, default: () => ({}) }),
  'class with no accessors': owner([], (type, key) =>
    ownerOf({ [key]: { type, coerce: true } }, { accessors: 'none' }),
  ),
  'class that checks writes': owner(
    ['model.blanks', 'model.checkWrites', 'model.coerce', 'model.unknownKeys'],
    (Inner, key) =>
      ownerOf(
        { [key]: Inner },
        { checkWrites: true, coerce: true, blanks: 'absent', unknownKeys: 'keep' },
      ),
  ),
  'field on the prototype': {
    ...owner(['model.accessors'], (type, key) =>
      ownerOf({ [key]: { type, lazy: true } }, { accessors: 'prototype' }),
    ),
    isLazy: true,
  },
};

function held(inner: Subject, name: string, key: string): Subject {
  const holder = HOLDERS[name]!;
  const { output, input = output, props = output } = holder;
  return {
    name: `${name} of ${inner.name}`,
    type: holder.define(inner.type, key),
    input: (leaf) => ({ id: 1, ...input(inner.input(leaf), key) }),
    output: (leaf) => ({ id: 1, ...output(inner.output(leaf), key) }),
    props: (leaf) => ({ id: 1, ...props(inner.props(leaf), key) }),
    leafOf: (value) => inner.leafOf(holder.innerOf(value[key])),
    isInArray: inner.isInArray || holder.isInArray,
    isSecret: inner.isSecret || holder.isSecret,
    takesNoPrefix: holder.takesNoPrefix,
    isLazy: inner.isLazy || holder.isLazy,
    hasReference: inner.hasReference || holder.hasReference,
    isConverted: inner.isConverted || holder.isConverted,
  };
}

const names = Object.keys(HOLDERS);

export const ONE_DEEP: Subject[] = [LEAF, ...names.map((name) => held(LEAF, name, 'a'))];

/** These two are refused, as the manual says. */
const isRefused = (name: string, inner: Subject) =>
  (name === 'flatten' && inner.takesNoPrefix) || (name === 'codec' && inner.hasReference);

/** These differ little from another holder, so only a long search pairs them with every other. */
const VARIANTS = [
  ...[
    'map with typed keys',
    'nullable',
    'tagged at a path',
    'tagged on two levels',
    'keyed',
    'refine',
    'coercion of every value',
    'annotated',
    'nested name',
    'naming',
  ],
  ...[
    'picked',
    'intersection',
    'subclass',
    'class with a constructor',
    'required',
    'class with no accessors',
    'class that checks writes',
    'field on the prototype',
  ],
];

export function twoDeep(): Subject[] {
  const paired = names.filter((name) => process.env.PROPERTY_RUNS || !VARIANTS.includes(name));
  return paired
    .map((name) => held(LEAF, name, 'a'))
    .flatMap((inner) =>
      paired.filter((name) => !isRefused(name, inner)).map((name) => held(inner, name, 'b')),
    );
}
