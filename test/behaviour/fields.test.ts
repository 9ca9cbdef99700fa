import {
  Attr,
  Coerce,
  defineClass,
  Delegate,
  Lazy,
  Mapper,
  Model,
  Obj,
  OmitType,
  type Ref,
  t,
  Transient,
} from 'embody';
import { dialect, errorOf, issuesOf, mapper } from '../support/mapper';

describe('names', () => {
  @Model({ naming: 'snake_case' })
  class Place {
    @Attr(t.int) placeId!: number;
    @Attr(String, { name: 'Title', aliases: ['label', 'caption'] }) title!: string;
    @Attr(Number, { name: ['geo', 'point', 'lat'] }) lat!: number;
    @Attr(Number, { name: ['geo', 'point', 'lng'], optional: true }) lng?: number;
  }
  const json = { place_id: 1, Title: 'Home', geo: { point: { lat: 1, lng: 2 } } };

  test('are read and written, nested ones too', () => {
    const place = mapper.fromJSON(Place, json);
    expect({ ...place }).toEqual({ placeId: 1, title: 'Home', lat: 1, lng: 2 });
    expect(mapper.stringify(place)).toBe(JSON.stringify(json));
    expect(JSON.stringify(place)).toBe(JSON.stringify(json));
  });

  test('come before aliases, which are only read', () => {
    expect(mapper.fromJSON(Place, { ...json, label: 'x' }).title).toBe('Home');
    const aliased = mapper.fromJSON(Place, { ...json, Title: undefined, caption: 'x' });
    expect(mapper.toJSON(aliased)).toEqual({ ...json, Title: 'x' });
  });

  test('stand in an issue as they came', () => {
    expect(
      issuesOf(() => mapper.fromJSON(Place, { label: 1, geo: { point: { lng: 'x' } } })),
    ).toEqual([
      'missing at $.place_id',
      'type at $.label',
      'missing at $.geo.point.lat',
      'type at $.geo.point.lng',
    ]);
    expect(issuesOf(() => mapper.fromJSON(Place, { ...json, geo: 5 }))).toEqual(['type at $.geo']);
  });

  test('follow the class’s rule before the call’s', () => {
    expect(mapper.fromJSON(Place, json, { naming: 'kebab-case' }).placeId).toBe(1);
  });

  test.each([
    ['snake_case', ['user_id', 'html_body', 'line2_text', '_links', 'año_fiscal']],
    ['kebab-case', ['user-id', 'html-body', 'line2-text', '_links', 'año-fiscal']],
    ['PascalCase', ['UserID', 'HTMLBody', 'Line2Text', '_links', 'AñoFiscal']],
    ['SCREAMING_SNAKE_CASE', ['USER_ID', 'HTML_BODY', 'LINE2_TEXT', '_LINKS', 'AÑO_FISCAL']],
    [(key) => `x${key.length}${key[0]}`, ['x6u', 'x8H', 'x9l', 'x6_', 'x9a']],
  ] as const)('follow the rule %s', (naming, names) => {
    const keys = ['userID', 'HTMLBody', 'line2Text', '_links', 'añoFiscal'];
    const Row = defineClass('Row', Object.fromEntries(keys.map((key) => [key, t.int])));
    const input = Object.fromEntries(names.map((name) => [name, 1]));
    expect(mapper.toJSON(mapper.fromJSON(Row, input, { naming }), { naming })).toEqual(input);
  });
});

describe('absent values', () => {
  class Point {
    @Attr(t.int) x = 0;
  }
  class Options {
    @Attr(String, { default: (self: Options) => `${self.host}:80` }) address!: string;
    @Attr(String) host!: string;
    @Attr(t.int) size = 16;
    @Attr(t.unknown, { default: { list: [new Date(0)], point: new Point() } }) extra!: any;
    @Attr(Date, { default: '2020-01-01' }) since!: Date;
    @Attr(String, { nullable: true }) note!: string | null;
  }

  test('take initializers and defaults, which go through the steps', () => {
    expect(mapper.fromJSON(Options, { host: 'h', note: null })).toMatchObject({
      address: 'h:80',
      size: 16,
      since: new Date('2020-01-01Z'),
      note: null,
    });
  });

  test('never share a default', () => {
    const [a, b] = mapper.fromJSON(
      [Options],
      [
        { host: 'a', note: null },
        { host: 'b', note: null },
      ],
    );
    expect(a.extra).toStrictEqual({ list: [new Date(0)], point: new Point() });
    expect(a.extra.list[0]).not.toBe(b.extra.list[0]);
    expect(a.extra.point).not.toBe(b.extra.point);
  });

  test('are refused where the field is only nullable', () => {
    expect(issuesOf(() => mapper.fromJSON(Options, {}))).toEqual([
      'missing at $.host',
      'missing at $.note',
    ]);
  });

  test('take a subclass’s default over the parent’s initializer', () => {
    class Moved extends Point {
      @Attr(t.int, { default: 5 }) x = 1;
    }
    expect(mapper.fromJSON(Moved, {}).x).toBe(5);
  });
});

describe('hidden fields', () => {
  class Keys {
    @Attr(t.int) pin!: number;
  }
  class User {
    @Attr(t.int, { input: false }) id?: number;
    @Attr(String) name!: string;
    @Attr(t.refine(String, (text) => text.length > 7, 'a long password'), { output: false })
    password!: string;
    @Obj(Keys, { output: false, optional: true }) keys?: Keys;
    @Attr(String, { groups: ['admin', 'self'] }) email!: string;
    @Transient cache = new Map();
  }
  const json = { id: 1, name: 'a', password: 'long enough', email: 'e', cache: 1 };

  test('are not read, or not written', () => {
    const user = mapper.fromJSON(User, json, { unknownKeys: 'keep' });
    expect({ ...user }).toEqual({ name: 'a', password: 'long enough', cache: new Map() });
    expect(mapper.toJSON(Object.assign(user, { id: 2, email: 'e' }))).toEqual({ id: 2, name: 'a' });
  });

  test('are mapped in a call that names their group', () => {
    const user = mapper.fromJSON(User, json, { groups: ['self'] });
    expect(mapper.toJSON(user, { groups: ['admin'] })).toEqual({ name: 'a', email: 'e' });
    expect(
      issuesOf(() => mapper.fromJSON(User, { ...json, email: undefined }, { groups: ['self'] })),
    ).toEqual(['missing at $.email']);
  });

  test('are never echoed in an error', () => {
    const error = errorOf(() =>
      mapper.fromJSON(User, { name: 5, password: 'hunter2', keys: { pin: 'hunter2' } }),
    );
    expect(error.issues).toHaveLength(3);
    expect(error.message + JSON.stringify(error.issues)).not.toContain('hunter2');
    expect(error.message).toContain('got 5');
  });

  test('are not echoed through what a coercion throws', () => {
    const refuse = (value) => {
      throw new Error(`bad: ${value}`);
    };
    const Vault = defineClass('Vault', { key: { type: String, output: false, coerce: refuse } });
    expect(errorOf(() => mapper.fromJSON(Vault, { key: 'hunter2' })).message).not.toContain(
      'hunter2',
    );
  });

  test('stay in when the instance lies in an unknown value or is copied', () => {
    const user = mapper.fromJSON(User, json);
    expect(mapper.toJSON({ page: [user] }, { type: t.unknown })).toEqual({ page: [{ name: 'a' }] });
    expect(mapper.toJSON({ ...user }, { type: User })).toEqual({ name: 'a' });
    expect(errorOf(() => mapper.toJSON({ ...user })).message).toContain('pass { type }');
  });

  test('are given by property in Mapper.create', () => {
    const cache = new Map();
    expect(mapper.create(User, { ...json, cache })).toMatchObject({ id: 1, cache });
  });
});

describe('getters and setters', () => {
  class Temperature {
    #celsius = 0;
    @Attr(String) place!: string;
    @Attr(Number) get celsius() {
      return this.#celsius;
    }
    set celsius(value) {
      if (value < -273) throw new RangeError('too cold');
      this.#celsius = value;
    }
    @Attr(Number) get kelvin() {
      return this.#celsius + 273;
    }
    @Attr(t.int) accessor day = 1;
    @Attr(String) unit = 'C';
  }

  test('round-trip in source order, and a lone getter is only written', () => {
    const reading = mapper.fromJSON(Temperature, { place: 'a', celsius: 20, kelvin: 0, day: 2 });
    expect(mapper.stringify(reading)).toBe(
      '{"place":"a","celsius":20,"kelvin":293,"day":2,"unit":"C"}',
    );
  });

  test('turn what a setter throws into an issue', () => {
    const [issue] = errorOf(() =>
      mapper.fromJSON(Temperature, { place: 'a', celsius: -300 }),
    ).issues;
    expect(issue).toMatchObject({
      path: ['celsius'],
      message: 'too cold',
      cause: expect.any(RangeError),
    });
  });
});

describe('inheritance', () => {
  @Model({ naming: 'snake_case' })
  class Animal {
    @Attr(String) petName!: string;
    @Coerce @Attr(Number) age = 0;
  }
  const Tagged = (Base: typeof Animal) => {
    class WithTag extends Base {
      @Attr(String) tagId!: string;
    }
    return WithTag;
  };
  class Dog extends Tagged(Animal) {
    @Attr(t.int, { name: 'years' }) age = 1;
  }
  class Shelter {
    @Obj([Animal]) animals!: Animal[];
  }

  test('passes on fields and options, through mixins too', () => {
    const json = { pet_name: 'a', years: 2, tag_id: 'b' };
    expect(mapper.stringify(mapper.fromJSON(Dog, json))).toBe(JSON.stringify(json));
  });

  test('lets a redeclared field drop all that its parent said', () => {
    expect(
      issuesOf(() => mapper.fromJSON(Dog, { pet_name: 'a', years: '2', tag_id: 'b' })),
    ).toEqual(['type at $.years']);
    expect(Object.getOwnPropertyDescriptor(new Dog(), 'age')?.value).toBe(1);
    expect(mapper.fromJSON(Animal, { pet_name: 'a', age: '2' }).age).toBe(2);
  });

  test('deflates an instance by its own class', () => {
    const dog = mapper.create(Dog, { petName: 'a', tagId: 'b' });
    expect(mapper.toJSON(mapper.create(Shelter, { animals: [dog] }))).toEqual({
      animals: [{ pet_name: 'a', years: 1, tag_id: 'b' }],
    });
  });
});

describe('a decorator with no @Attr beside it adds to an inherited field', () => {
  class Account {
    @Attr(t.int, { output: false, name: 'pin_code' }) pin!: number;
    @Attr(String, { input: false }) role = 'user';
    @Attr(t.int, { groups: ['admin'], readonly: true, default: 1 }) level!: number;
    @Transient cache = 0;
  }
  class Coerced extends Account {
    @Coerce pin: number = 0;
    @Coerce role: string = 'user';
    @Coerce(t.int) level: number = 1;
    @Coerce cache: number = 0;
  }
  class Converted extends Account {
    @Coerce(String, Number) pin: number = 0;
    @Coerce((text: string) => text.trim()) role: string = 'user';
  }
  class Deferred extends Coerced {
    @Lazy pin: number = 0;
    @Lazy role: string = 'user';
  }
  class Delegating extends Coerced {
    @Delegate(['toFixed']) pin: number = 0;
  }
  const json = { pin_code: '12', role: 'root', level: 9, cache: 9 };

  test.each<[string, any]>([
    ['@Coerce', Coerced],
    ['@Coerce with a function', Converted],
    ['@Lazy', Deferred],
    ['@Delegate', Delegating],
    ['in a derived class', OmitType(Coerced, [])],
  ])('%s', (_, Subclass) => {
    const account = mapper.fromJSON(Subclass, json) as Account;
    expect([account.pin, account.role, account.cache]).toEqual([12, 'user', 0]);
    expect(mapper.toJSON(account)).toEqual({ role: 'user' });
    expect(JSON.stringify(account)).not.toMatch(/pin|level|cache/);
    expect(JSON.stringify(new Subclass())).not.toMatch(/pin|level|cache/);
    const read = () => mapper.fromJSON(Subclass, { pin_code: 1.5 }, { force: true });
    expect(issuesOf(read)).toEqual(['type at $.pin_code']);
    const admin = mapper.fromJSON(Subclass, json, { groups: ['admin'] }) as Account;
    expect(issuesOf(() => (admin.level = 2))).toEqual(['readonly at $.level']);
  });

  test('and leaves the parent as it was', () => {
    expect(issuesOf(() => mapper.fromJSON(Account, json))).toEqual(['type at $.pin_code']);
  });

  test('a builder takes the place of a default', () => {
    class Built extends Account {
      @Lazy(() => 7) level!: number;
    }
    expect(mapper.fromJSON(Built, { pin_code: 1 }, { groups: ['admin'] }).level).toBe(7);
  });

  test('an emitted type that is a subclass of the parent’s counts', () => {
    class Owner {
      @Obj(Account, { output: false }) account!: Account;
    }
    class Narrowed extends Owner {
      @Lazy account: Coerced = new Coerced();
    }
    const owner = mapper.fromJSON(Narrowed, { account: { pin_code: 1 } });
    expect(owner.account.constructor).toBe(dialect === 'standard' ? Account : Coerced);
    expect(mapper.toJSON(owner)).toEqual({});
  });
});

describe('unknown keys', () => {
  class Row {
    @Attr(t.int, { aliases: ['ID'] }) id!: number;
    @Attr(t.int, { name: ['a', 'b'] }) deep!: number;
  }
  const json = { id: 1, a: { b: 2, c: 3 }, extra: { x: [null] } };

  test('are ignored by default', () => {
    expect(mapper.toJSON(mapper.fromJSON(Row, json))).toEqual({ id: 1, a: { b: 2 } });
  });

  test('can be warned of', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    mapper.fromJSON(Row, json, { unknownKeys: 'warn' });
    expect(warn.mock.calls.flat()).toEqual([
      '$.a.c: Row has no field for this key',
      '$.extra: Row has no field for this key',
    ]);
    warn.mockRestore();
  });

  test('can be refused', () => {
    expect(
      issuesOf(() => mapper.fromJSON(Row, { ...json, ID: 1 }, { unknownKeys: 'error' })),
    ).toEqual(['unknown_key at $.a.c', 'unknown_key at $.extra']);
  });

  test('can be kept, out of sight and unshared', () => {
    const row = mapper.fromJSON(Row, json, { unknownKeys: 'keep' });
    expect(Object.keys(row)).toEqual(['id', 'deep']);
    expect(mapper.stringify(row)).toBe(JSON.stringify(json));
    expect((mapper.toJSON(row) as any).extra.x).not.toBe(json.extra.x);
  });
});

describe('decorators', () => {
  test('work in any order, with or without parentheses', () => {
    @Model
    class Mixed {
      @Lazy @Coerce @Attr(Number) a!: number;
      @Attr(Number) @Coerce() @Lazy() b!: number;
      @Coerce(Number) @Attr({ name: 'C' }) c!: number;
      @Transient() d = 4;
    }
    expect(JSON.stringify(mapper.fromJSON(Mixed, { a: '1', b: '2', C: '3' }))).toBe(
      '{"a":1,"b":2,"C":3}',
    );
  });

  test('use the emitted type where there is one, and never guess where there is none', () => {
    class Emitted {
      @Attr name!: string;
      @Obj() when!: Date;
    }
    const run = () => mapper.fromJSON(Emitted, { name: 'a', when: '2020-01-01' });
    if (dialect === 'standard') expect(run).toThrow('@Attr(String) name');
    else expect(run().when).toEqual(new Date('2020-01-01Z'));
  });

  test('reach a class that is defined later', () => {
    class Player {
      @Obj(() => Team) team!: Ref<Team>;
    }
    class Team {
      @Obj([Player]) players!: Player[];
    }
    expect(
      mapper.fromJSON(Team, { players: [{ team: { players: [] } }] }).players[0].team,
    ).toBeInstanceOf(Team);
  });

  test('leave a class’s own toJSON alone', () => {
    @Model()
    class Own {
      toJSON() {
        return 'mine';
      }
    }
    expect(JSON.stringify(new Own())).toBe('"mine"');
  });
});

describe('the create option', () => {
  @Model({ create: ({ amount, currency }: Money) => new Money(amount, currency) })
  class Money {
    @Attr(Number) amount: number;
    @Attr(String) currency: string;
    @Attr(String) note = 'none';
    @Lazy @Attr(Date, { optional: true }) paid?: Date;
    constructor(amount: number, currency = '') {
      this.amount = amount;
      this.currency = currency.toUpperCase();
    }
  }

  test('lets the constructor decide what it took, and sets the rest', () => {
    const money = mapper.fromJSON(Money, {
      amount: 1,
      currency: 'eur',
      note: 'n',
      paid: '2020-01-01',
    });
    expect({ ...money }).toEqual({
      amount: 1,
      currency: 'EUR',
      note: 'n',
      paid: new Date('2020-01-01Z'),
    });
    expect(mapper.fromJSON(Money, { amount: 1, currency: 'eur' }).note).toBe('none');
  });

  test('still requires what the constructor takes', () => {
    expect(issuesOf(() => mapper.fromJSON(Money, { currency: 'eur' }))).toEqual([
      'missing at $.amount',
    ]);
    expect(issuesOf(() => mapper.fromJSON(Money, { amount: 1 }))).toEqual([
      'missing at $.currency',
    ]);
  });

  test('coerces each value once', () => {
    const trim = jest.fn((text: string) => text.trim());
    @Model({ create: (fields: Name) => new Name(fields.text) })
    class Name {
      @Coerce(trim) @Attr(String, { readonly: true }) text: string;
      constructor(text: string) {
        this.text = text;
      }
    }
    const name = mapper.fromJSON(Name, { text: ' a ' });
    expect([name.text, trim.mock.calls.length]).toEqual(['a', 1]);
    expect(issuesOf(() => (name.text = 'b'))).toEqual(['readonly at $.text']);
  });
});

test('the after option sees every field, and what it throws is an issue', () => {
  const Range = defineClass(
    'Range',
    { from: t.int, to: { type: t.int, default: 10 } },
    {
      after(self) {
        if (self.from > self.to) throw new Error('from is after to');
      },
    },
  );
  expect(mapper.fromJSON(Range, { from: 1 }).to).toBe(10);
  expect(errorOf(() => mapper.fromJSON([Range], [{ from: 11 }])).issues).toEqual([
    { path: [0], code: 'constraint', message: 'from is after to', cause: expect.any(Error) },
  ]);
});

describe('the after option of a subclass', () => {
  const calls: string[] = [];
  const checkLow = (self: any, fail) => {
    calls.push('parent');
    if (self.n < 0 || self.n === 13) fail('n', 'the parent refuses it');
  };
  @Model({ after: checkLow })
  class Parent {
    @Attr(t.int) n!: number;
  }
  @Model({
    after(self: Child, fail) {
      calls.push('child');
      if (self.n > 9) fail('n', 'the child refuses it');
    },
  })
  class Child extends Parent {}

  test.each<[string, (n: number, old: Child) => unknown]>([
    ['fromJSON', (n) => mapper.fromJSON(Child, { n })],
    ['create', (n) => mapper.create(Child, { n })],
    ['patch', (n, old) => mapper.patch(old, { n })],
    ['clone', (n, old) => mapper.clone(old, { n })],
  ])('runs after its parent’s: %s', (_, route) => {
    const old = mapper.fromJSON(Child, { n: 1 });
    const messagesFor = (n) => errorOf(() => route(n, old)).issues.map(({ message }) => message);
    calls.length = 0;
    route(2, old);
    expect(calls).toEqual(['parent', 'child']);
    expect(messagesFor(-1)).toEqual(['the parent refuses it']);
    expect(messagesFor(13)).toEqual(['the parent refuses it', 'the child refuses it']);
  });

  test.each([undefined, checkLow])('neither removes nor repeats its parent’s: %p', (after) => {
    @Model({ after })
    class Same extends Parent {}
    calls.length = 0;
    mapper.fromJSON(Same, { n: 10 });
    expect(calls).toEqual(['parent']);
  });

  test('does not run once its parent’s has thrown', () => {
    const Base = defineClass('Base', {}, { after: () => JSON.parse('{') });
    @Model({ after: () => calls.push('child') })
    class Late extends Base {}
    calls.length = 0;
    expect([issuesOf(() => mapper.fromJSON(Late, {})), calls]).toEqual([['constraint at $'], []]);
  });
});

test('describe shows the fields as the mapper sees them', () => {
  class Form {
    @Lazy @Attr(t.int, { nullable: true, meta: { size: 4 } }) postCode!: number | null;
    @Attr(String) title = '';
  }
  expect(mapper.describe(Form, { naming: 'snake_case' })).toMatchObject({
    name: 'Form',
    fields: [
      {
        key: 'postCode',
        name: 'post_code',
        type: t.int,
        optional: false,
        nullable: true,
        lazy: true,
        required: true,
        meta: { size: 4 },
      },
      { key: 'title', type: String, lazy: false, required: false },
    ],
  });
});

test('a call’s options override its mapper’s, and static methods stand alone', () => {
  const Row = defineClass('Row', { rowId: t.int });
  const snake = new Mapper({ naming: 'snake_case', coerce: true });
  expect(snake.fromJSON(Row, { 'row-id': '1' }, { naming: 'kebab-case' }).rowId).toBe(1);
  expect(snake.tryFromJSON(Row, { row_id: '1' }, { coerce: false })).toMatchObject({
    ok: false,
    error: { name: 'MappingError' },
  });
  const { tryFromJSON } = Mapper;
  expect(tryFromJSON(Row, { rowId: 1 })).toEqual({ ok: true, value: { rowId: 1 } });
});
