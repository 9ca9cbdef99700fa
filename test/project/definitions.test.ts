import { execFileSync } from 'node:child_process';
import { Exclude, Expose, Type } from 'class-transformer';
import {
  IsString,
  Validate,
  ValidateNested,
  ValidatePromise,
  ValidatorConstraint,
} from 'class-validator';
import {
  Attr,
  Coerce,
  DefinitionError,
  defineClass,
  Delegate,
  Lazy,
  Mapper,
  Model,
  PartialType,
  t,
} from 'embody';

const use = (type: any) => Mapper.fromJSON(type, {});
const field = (x: any, options?) => () => use(defineClass('Row', { x }, options));

@ValidatorConstraint({ async: true })
class IsFree {
  validate = async () => true;
}

const MISTAKES: Record<string, () => unknown> = {
  'a rule on a class': () => {
    class Row {}
    IsString()(Row.prototype, undefined as any);
    use(Row);
  },
  'a create that gives something else': () => use(defineClass('Row', {}, { create: () => ({}) })),
  'a sealed instance with a managed field': () => {
    class Row {
      @Lazy @Attr(String) name!: string;
      constructor() {
        Object.seal(this);
      }
    }
    use(Row);
  },
  'no emitted type': () => {
    class Row {}
    Attr(Row.prototype, 'name');
    use(Row);
  },
  'emitted types that say too little, all listed': () => {
    class Row {
      @Attr tags!: string[];
      @Attr note!: string | null;
      @Lazy byName!: Map<string, number>;
    }
    use(Row);
  },
  'a type that says too little': field(Object),
  'an import cycle': field(undefined),
  'a thunk that is called too early': field(() => {
    throw new ReferenceError("Cannot access 'Team' before initialization");
  }),
  'something that is no type': field('string'),
  'an array of two types': field([String, Number]),
  'a type at the root': () => use([undefined]),
  'an unknown date format': field(t.date({ format: 'rfc' as any })),
  'an empty enum': field(t.enum([])),
  'an empty union': field(t.union()),
  'a tagged union of other things': field(t.tagged('kind', { a: String })),
  'a codec that lacks a function': field(t.codec(String, { inflate: String } as any)),
  'two types': () => {
    class Row {
      @Coerce(Number) @Attr(t.int) x!: number;
    }
    use(Row);
  },
  'a misspelt option': field({ type: String, ouput: false }),
  'options of the wrong kind': field(
    { type: String, groups: 'admin', onChange: true, name: [] },
    { naming: 'camel', unknownKeys: 'drop' },
  ),
  'a bad option of a call': () => new Mapper({ maxDepth: 0, strict: true } as any),
  'two fields under one key': () =>
    use(
      defineClass('Row', {
        a: String,
        b: { type: String, name: ['a', 'b'] },
        c: { type: String, aliases: ['a'] },
      }),
    ),
  'a default and a builder': field({ type: String, default: '', lazy: () => '' }),
  'a builder that is no method': field({ type: String, lazy: 'build' }),
  'a coercion that is no function': field({ type: Number, coerce: [String, 'parse'] }),
  'a coercion from the type itself': field({ type: Number, coerce: [t.int, Math.abs] }),
  'a coercion behind a wider one': field({
    type: String,
    coerce: [
      [Number, String],
      [t.int, String],
    ],
  }),
  'a lazy getter': () => {
    class Row {
      @Lazy @Attr(Number) get x() {
        return 1;
      }
    }
    use(Row);
  },
  'decorators in the wrong place': () => {
    @(Attr(String) as any)
    @(Coerce() as any)
    class Row {
      @Attr(String) static a: string;
      @(Attr(String) as any) b() {}
      @(Model() as any) c!: string;
    }
    use(Row);
  },
  'a class with no fields': () => use(class Plain {}),
  'a constructor that needs arguments': () => {
    class Row {
      @Attr(Number) size: number;
      constructor(text: string) {
        this.size = text.length;
      }
    }
    use(Row);
  },
  'delegating a member of the class': () => {
    class Row {
      @Delegate(['save']) store?: object;
      save() {}
    }
    use(Row);
  },
  'delegating a field, or nothing': () => {
    class Row {
      @Attr(String) name!: string;
      @Delegate(['name']) owner?: object;
      @Delegate('save' as any) store?: object;
    }
    use(Row);
  },
  'an unknown field': () => Mapper.has(new (defineClass('Row', { x: String }))(), 'y' as any),
  'patching a plain object': () => Mapper.patch({}, {}),
  'an unknown schema target': () => Mapper.toJSONSchema(String, { target: 'draft-04' as any }),
  'rules that are no decorators': field({ type: String, rules: ['email'] }),
  'an asynchronous rule in a synchronous call': field({ type: String, rules: [Validate(IsFree)] }),
  'an asynchronous rule on a lazy field': field({
    type: String,
    lazy: true,
    rules: [Validate(IsFree)],
  }),
  'foreign decorators that cannot be honoured': () => {
    class Row {
      @Expose({ since: 2 }) a!: string;
      @ValidatePromise() @IsString() b!: string;
      @ValidateNested() c!: object[];
      @Type((help) => help!.object.kind) d!: object;
    }
    use(Row);
  },
  'a class that only excludes': () => {
    class Row {
      name!: string;
      @Exclude() password!: string;
    }
    Mapper.toJSON(new Row());
  },
  'a decorator on a constructor’s parameter': () => {
    class Money {
      constructor(
        @(Attr(t.int) as any) readonly cents: number,
        readonly currency: string,
      ) {}
    }
    use(Money);
  },
  'parameter properties, and no args': () => {
    class Money {
      constructor(readonly cents: number) {}
    }
    use(Money);
  },
  'args that name no field, or one twice': field(t.int, { args: ['x', 'y', 'x'] }),
  'args in another order than the parameters': () => {
    @Model({ args: { last: String, first: String } })
    class Name {
      constructor(
        readonly first: string,
        readonly last: string,
      ) {}
    }
    use(Name);
  },
  'create, and no fields for it': () => {
    @Model({ create: ({ cents }: Price) => new Price(cents) })
    class Price {
      constructor(readonly cents: number) {}
    }
    Mapper.fromJSON(Price, { cents: 5 });
  },
  'args that are no names': field(t.int, { args: [1] }),
  'a lazy argument': field({ type: t.int, lazy: true }, { args: ['x'] }),
  'a field that is decorated and in a table of args': () => {
    @Model({ args: { x: t.int } })
    class Row {
      @Attr(t.int) x = 0;
    }
    use(Row);
  },
  'a subclass whose constructor takes other arguments': () => {
    class Point extends defineClass('Row', { x: t.int }, { args: ['x'] }) {
      constructor(x: number, y: number) {
        super(x + y);
      }
    }
    use(Point);
  },
  'a reference in private state': () => {
    const Item = defineClass('Item', { id: t.int });
    @Model({ args: { item: t.ref(Item) } })
    class Row {
      readonly #item: any;
      constructor(item) {
        this.#item = item;
      }
      get item() {
        return this.#item;
      }
    }
    use(Row);
  },
  'a transparent class with two fields': () =>
    use(defineClass('Row', { x: t.int, y: t.int }, { transparent: true })),
  'a transparent class whose field has options of a key': field(
    { type: t.int, name: 'y', optional: true, output: false },
    { transparent: true },
  ),
  'a transparent class where an object is needed': () => {
    const Code = defineClass('Code', { id: String }, { transparent: true });
    const Link = defineClass(
      'Link',
      { to: t.ref(defineClass('Item', { id: t.int })) },
      { transparent: true },
    );
    use(
      defineClass('Row', {
        a: { type: Code, flatten: true },
        b: t.tagged('kind', { Code }),
        c: t.partial(Code),
        d: t.ref(Code),
        e: Link,
      }),
    );
  },
  'a lazy field with no accessors': field({ type: t.int, lazy: true }, { accessors: 'none' }),
  'a field that is required and optional': field({ type: t.int, required: true, optional: true }),
};

test.each(Object.entries(MISTAKES))('%s', (_, mistake) => {
  expect(mistake).toThrow(DefinitionError);
  expect(mistake).toThrowErrorMatchingSnapshot();
});

describe('options are checked by name and by value', () => {
  const Row = defineClass('Row', { id: t.int });
  const row = Mapper.fromJSON(Row, { id: 1 });
  const check = (x: any, options?) => Mapper.describe(defineClass('Holder', { x }, options));
  const delegating = (options) => {
    class Holder {
      @Delegate(['save'], options) store?: object;
    }
    Mapper.describe(Holder);
  };

  /** How each is given its options, those that are true or false, and a wrong value for others. */
  const TAKERS: [string, (options: any) => unknown, string, object][] = [
    [
      'a field',
      (options) => check({ type: String, ...options }),
      'optional nullable input output secret readonly rest deprecated',
      { flatten: 1, description: 1, message: 1, aliases: [1], groups: [undefined], lazy: 1 },
    ],
    [
      'a class',
      (options) => check(String, options),
      'coerce checkWrites ignoreCase omitDefaults omitNull exact force whitelist',
      { description: 1, after: true },
    ],
    [
      'a call',
      (options) => Mapper.fromJSON(Row, { id: 1 }, options),
      'compile coerce lossless force whitelist ignoreCase omitDefaults omitNull exact',
      { maxDepth: '5', maxIssues: true, maxBytes: '9' },
    ],
    ['stringify', (options) => Mapper.stringify(row, options), '', { space: true }],
    ['stringifyStream', (options) => Mapper.stringifyStream([], options), 'bytes', {}],
    ['schema', (options) => Mapper.schema(Row, options), 'structuredOutput', { io: 'out' }],
    [
      'toJSONSchema',
      (options) => Mapper.toJSONSchema(Row, options),
      '',
      { io: 'out', definitions: false },
    ],
    ['@Delegate', delegating, '', { fallback: {} }],
    ['PartialType', (options) => PartialType(Row, options), 'skipNullProperties', {}],
    ['t.bigint', (options) => check(t.bigint(options)), '', { wire: 'text' }],
    ['t.decimal', (options) => check(t.decimal(options)), '', { wire: 'text' }],
    ['t.date', (options) => check(t.date(options)), 'exact', { format: 1, precision: 1 }],
    ['t.enum', (options) => check(t.enum(['a'], options)), 'open', { fallback: {} }],
    [
      't.refine',
      (options) => check(t.refine(String, Boolean, options)),
      '',
      { expected: 1, message: 1 },
    ],
    ['t.tagged', (options) => check(t.tagged('kind', { Row }, options)), '', { content: 1 }],
    ['t.ref', (options) => check(t.ref(Row, options)), '', { by: 1, resolve: {} }],
  ];

  test.each(TAKERS)('%s', (_, give, flagList, others) => {
    const flags = flagList.split(' ').filter(Boolean);
    expect(() => give({ fromat: true })).toThrow('there is no option "fromat"');
    for (const name of flags) {
      give({ [name]: false });
      for (const value of ['false', 0, null])
        expect(() => give({ [name]: value })).toThrow(`the option ${name} must be true or false`);
    }
    for (const name of [...flags, ...Object.keys(others)]) give({ [name]: undefined });
    for (const [name, value] of Object.entries(others))
      expect(() => give({ [name]: value })).toThrow(DefinitionError);
  });

  test.each([
    t.date('unix' as any),
    t.bigint('number' as any),
    t.enum(['a'], true as any),
    t.tagged('kind', { Row }, 'data' as any),
    t.ref(Row, 'id' as any),
  ])('a type’s options are an object: %#', (type) => {
    expect(() => check(type)).toThrow('its options must be an object');
  });

  test('a codec may have other members', () => {
    class Upper {
      label = 'upper case';
      is = (value) => typeof value === 'string';
      inflate = (text: string) => text.toUpperCase();
      deflate = (text: string) => text.toLowerCase();
    }
    expect(() => check(t.codec(String, new Upper()))).not.toThrow();
  });
});

test('class-validator’s rules under embody/core', () => {
  const program = `
    const { defineClass, Mapper } = require('embody/core');
    const Row = defineClass('Row', { x: String });
    require('class-validator').IsEmail()(Row.prototype, 'x');
    try { Mapper.fromJSON(Row, { x: '' }); } catch (error) { console.log(String(error)); }`;
  expect(execFileSync(process.execPath, ['-e', program], { encoding: 'utf8' })).toMatchSnapshot();
});

test('an option of @SerializeOptions that cannot be honoured', () => {
  const program = `
    const { SerializeOptions } = await import('@nestjs/common');
    const { EmbodyInterceptor } = await import('embody/nest');
    class Users {}
    SerializeOptions({ strategy: 'excludeAll' })(Users);
    try { new EmbodyInterceptor().intercept({ getClass: () => Users }); } catch (error) { console.log(String(error)); }`;
  expect(
    execFileSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' }),
  ).toMatchSnapshot();
});
