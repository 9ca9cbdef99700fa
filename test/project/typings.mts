// Compiled, never run. Each @ts-expect-error fails the test if its line does compile.
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { IsEmail } from 'class-validator';
import { Decimal } from 'decimal.js';
import type { Issue, MessageFunction, ModelOptions } from 'embody';
import {
  Attr,
  Coerce,
  defineClass,
  type FieldDecorator,
  IntersectionType,
  Lazy,
  Mapper,
  MappingError,
  Model,
  Obj,
  OmitType,
  PartialType,
  PickType,
  type Ref,
  t,
  Transient,
  type TypeLike,
} from 'embody';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): {
  is<B>(...proof: Same<A, B> extends true ? [] : [never]): void;
};
const read = <S extends TypeLike>(type: S) => typeOf(Mapper.fromJSON(type, null));

enum Level {
  Low,
  High,
}
class Icon {
  @Attr(URL) url!: URL;
  describe() {}
}
class Photo {
  @Attr(t.int) width!: number;
}
interface Settings {
  dark: boolean;
}

read(String).is<string>();
read(BigInt).is<bigint>();
read(Date).is<Date>();
read(Uint8Array).is<Uint8Array>();
read([[Icon]]).is<Icon[][]>();
read(() => Icon).is<Icon>();
read(t.map(t.set(t.int))).is<Map<string, Set<number>>>();
read(t.tuple(String, t.nullable(URL))).is<[string, URL | null]>();
read(t.record(t.unknown)).is<Record<string, unknown>>();
read(t.enum(Level)).is<(typeof Level)[keyof typeof Level]>();
read(t.enum(['a', 'b'])).is<'a' | 'b'>();
read(t.enum(['a', 'b'], { fallback: 'other' })).is<'a' | 'b' | 'other'>();
typeOf(Mapper.fromJSON(t.enum(['a', 'b'], { open: true }), null) === 'c').is<boolean>();
read(t.day).is<string>();
read(t.decimal({ wire: 'number' })).is<string>();
read(t.decimal(Decimal, { wire: 'number' })).is<Decimal>();
read(t.map(t.int, [Icon])).is<Map<number, Icon[]>>();
read(t.map(Date, () => Icon)).is<Map<Date, Icon>>();
read(t.record(t.int, String)).is<Record<number, string>>();
read(t.record(t.enum(['a', 'b']), Date)).is<Partial<Record<'a' | 'b', Date>>>();
read((Math.random() ? t.set : t.map)(Icon));
read(
  t.tagged('op', [
    [1, Icon],
    [true, () => Photo],
  ]),
).is<Icon | Photo>();
read(t.union(t.literal(1), Boolean)).is<1 | boolean>();
read(t.tagged('kind', { icon: Icon, photo: () => Photo })).is<Icon | Photo>();
read(t.tagged('kind', { icon: Icon }, { fallback: Photo })).is<Icon | Photo>();
read(t.partial(Icon)).is<{ url?: URL }>();
read(t.refine([Number], (list) => list[0] > 0, 'positive')).is<number[]>();
read(t.coerce(Icon, String, (url) => ({ url: url.trim() }))).is<Icon>();
read(
  t.codec(String, {
    is: () => true,
    inflate: (text) => new RegExp(text),
    deflate: (value) => value.source,
  }),
).is<RegExp>();

const Row = defineClass('Row', {
  id: { type: t.int, readonly: true },
  tags: [String],
  icon: { type: Icon, optional: true },
  note: { type: String, nullable: true },
});
read(Row).is<{ readonly id: number; tags: string[]; icon?: Icon; note: string | null }>();
const PageOf = <T extends TypeLike>(item: T) =>
  defineClass('Page', { items: [item], total: t.int });
typeOf(Mapper.fromJSON(PageOf(Icon), null).items).is<Icon[]>();

read(PickType(Row, ['id', 'icon'])).is<Pick<InstanceType<typeof Row>, 'id' | 'icon'>>();
class Sized extends IntersectionType(PartialType(Icon), OmitType(Row, ['tags', 'icon']), Photo) {
  @Attr(t.int) height!: number;
}
const sized = Mapper.fromJSON(Sized, null);
typeOf([sized.url, sized.note, sized.width] as const).is<
  readonly [URL | undefined, string | null, number]
>();
// @ts-expect-error: it was omitted
sized.tags;
// @ts-expect-error: it is still readonly
sized.id = 1;
// @ts-expect-error: no such field
OmitType(Icon, ['uri']);

const result = Mapper.tryFromJSON(Icon, null);
if (result.ok) typeOf(result.value).is<Icon>();
typeOf(new Mapper().fromJSONAsync([Icon], null)).is<Promise<Icon[]>>();
typeOf(Mapper.create(Icon, { url: 'a:b' })).is<Icon>();
// @ts-expect-error: no such property
Mapper.create(Icon, { uri: 'a:b' });
// @ts-expect-error: no such field
Mapper.has(new Icon(), 'uri');

export const schema = Mapper.schema([Icon]) satisfies StandardSchemaV1<unknown, Icon[]> &
  StandardJSONSchemaV1<unknown, Icon[]>;
typeOf<StandardSchemaV1.InferOutput<typeof schema>>([]).is<Icon[]>();

@Model({ after: (self: Fits) => self.kind })
export class Fits {
  @Attr(String, { rules: [IsEmail()] }) kind!: 'a' | 'b';
  @Attr(Number) level!: Level;
  @Attr(t.enum(Level)) level2: Level = Level.Low;
  @Attr(Boolean) flag = false;
  @Attr([String], { optional: true }) tags?: readonly string[];
  @Attr(String, { nullable: true, onChange: (self: Fits, value) => value?.trim() }) note!:
    string | null;
  @Attr(t.unknown) settings!: Settings;
  @Attr(t.record(t.unknown)) more!: Settings;
  @Attr(t.unknown) anything!: string;
  @Obj(() => Fits) parent?: Ref<Fits>;
  @Lazy((self: Fits) => self.kind)
  @Coerce(String, (text) => text.length)
  @Attr(t.int)
  size!: number;
  @Coerce((text: string) => text.trim()) @Attr(String) accessor name = '';
  @Coerce(Date) when!: Date;
  @Transient cache = new Map<string, Icon>();
  @Attr(String) private hidden = '';
  @Attr(String) get shown() {
    return this.hidden;
  }
}

export const forward =
  <T,>(decorate: FieldDecorator<T>): FieldDecorator<T> =>
  (target: any, key: any) =>
    decorate(target, key);

export class Contradicts {
  // @ts-expect-error: a number is no string
  @Attr(Number) a!: string;
  // @ts-expect-error: the field cannot hold null
  @Attr(String, { nullable: true }) b!: string;
  // @ts-expect-error: one is a list
  @Obj([Icon]) c!: Icon;
  // @ts-expect-error: another class
  @Obj(() => Photo) d!: Icon;
  // @ts-expect-error: other members
  @Attr(t.enum(['a', 'b'])) e!: 'a' | 'c';
  // @ts-expect-error: the union is wider
  @Attr(t.union(String, Number)) f!: string;
  // @ts-expect-error: a Date is no string
  @Coerce(Date) g!: string;
  // @ts-expect-error: on an accessor too
  @Attr(Number) accessor h = '';
  // @ts-expect-error: a misspelt option
  @Attr(String, { optional: true, ouput: false }) i!: string;
  // @ts-expect-error: a map is no record
  @Attr(t.map(String)) j!: Record<string, string>;
}

const [described] = Mapper.describe(Date).fields;
export const annotations: [string?, unknown?, boolean?] = [
  described?.description,
  described?.example,
  described?.deprecated,
];

// Issues and `fail`.

export const explain: MessageFunction = (issue) => {
  if (issue.code === 'type') return issue.details.expected + issue.details.received;
  if (issue.code === 'unknown_tag') return issue.details.values.join();
  // @ts-expect-error: a limit has no expected type
  if (issue.code === 'limit') return issue.details.expected;
  return issue.details.field?.key;
};

interface NotedIssue extends Issue {
  note: string;
}
export function addOwnIssue(error: MappingError, issue: NotedIssue) {
  error.issues.push(issue, { path: [], code: 'type', message: '' });
  const [first] = error.issues;
  return first?.code === 'limit' ? first.details.reason : new MappingError([issue]).byField();
}

@Model({
  after(self: Interval, fail) {
    fail('to', 'too early');
    // @ts-expect-error: there is no such property
    fail('till', 'too early');
  },
})
class Interval {
  @Attr(Number) to!: number;
}
export const intervalOptions: ModelOptions = {} as ModelOptions<Interval>;
// @ts-expect-error: there is no such property
defineClass('Interval', { to: Number }, { after: (_, fail) => fail('till', '') });

{
  const Row = defineClass('Row', {
    one: { type: Number, coerce: [String, (text) => typeOf(text).is<string>()] },
    many: {
      type: Number,
      coerce: [
        [Boolean, (flag) => typeOf(flag).is<boolean>()],
        [[t.int], (list) => typeOf(list).is<number[]>()],
      ],
    },
    any: { type: Number, coerce: (value) => typeOf(value).is<unknown>(), optional: true },
  });
  typeOf(new Row()).is<{ one: number; many: number; any?: number }>();
  // @ts-expect-error A coercion is a function, a pair or a list of pairs.
  defineClass('Row', { one: { type: Number, coerce: 'yes' } });

  const schema = Mapper.schema(Row).withInput<{ one: string }>();
  schema satisfies StandardSchemaV1;
  typeOf(null! as StandardSchemaV1.InferInput<typeof schema>).is<{ one: string }>();
  typeOf(null! as StandardSchemaV1.InferOutput<typeof schema>).is<InstanceType<typeof Row>>();
}

{
  const Dot = defineClass('Dot', { x: Number });
  const Text = defineClass('Text', { text: String });
  const Item = t.tagged(
    ['meta', 'kind'],
    { shape: t.keyed({ dot: () => Dot }), text: Text },
    { content: 'data' },
  );
  typeOf(Mapper.fromJSON(Item, {})).is<{ x: number } | { text: string }>();
  // @ts-expect-error A member is a class or a tagged union.
  t.keyed({ count: t.int });
}
