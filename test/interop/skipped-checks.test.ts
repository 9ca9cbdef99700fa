import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import {
  IsCreditCard,
  IsEmail,
  IsInt,
  IsNumber,
  IsOptional,
  IsString,
  Min,
  useContainer,
  Validate,
  ValidateIf,
  ValidateNested,
  ValidatorConstraint,
} from 'class-validator';
import { Attr, defineClass, Coerce, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

describe('groups', () => {
  class User {
    @Expose({ groups: ['admin'] }) role?: string;
    @IsEmail() email!: string;
    @Min(18, { groups: ['adult'] }) age?: number;
  }
  const json = { role: 'r', email: 'junk', age: 1 };
  const refused = (options) => issuesOf(() => mapper.fromJSON(User, json, options));

  test('that no rule names leave the ungrouped rules on', () => {
    expect(refused({ groups: ['admin'] })).toEqual(['constraint at $.email']);
    expect(refused({ groups: ['admin'], whitelist: true })).toEqual(['constraint at $.email']);
    expect(mapper.toJSONSchema(User, { groups: ['admin'] }).required).toEqual(['email']);
  });

  test('also for a patch, create and an assignment', () => {
    class Row {
      @Coerce @Attr(String, { rules: [IsEmail()] }) email!: string;
    }
    const admin = { groups: ['admin'] };
    const row = mapper.create(Row, { email: 'a@example.com' }, admin);
    for (const write of [
      () => mapper.patch(row, { email: 'junk' }, admin),
      () => mapper.create(Row, { email: 'junk' }, admin),
      () => (row.email = 'junk'),
    ]) {
      expect(issuesOf(write)).toEqual(['constraint at $.email']);
    }
  });

  test('that a rule names choose the rules, unless ruleGroups does', () => {
    expect(refused({ groups: ['admin', 'adult'] })).toEqual(['constraint at $.age']);
    expect(refused({ groups: ['admin'], ruleGroups: ['adult'] })).toEqual(['constraint at $.age']);
    expect(refused({ groups: ['adult'], ruleGroups: [] })).toHaveLength(2);
    expect(mapper.fromJSON(User, json, { ruleGroups: ['admin'] }).role).toBeUndefined();
  });
});

describe('rules see what was sent', () => {
  class Payment {
    method?: string;
    #fee = 1;
    get isCard() {
      return this.method === 'card';
    }
    fee() {
      return this.#fee;
    }
    @ValidateIf((o) => o.method === 'card') @IsCreditCard() card?: string;
    @ValidateIf((o) => o.isCard && o.fee() === 1 && o instanceof Payment) @IsInt() code?: number;
  }

  test('though the instance does not keep it', () => {
    expect(issuesOf(() => mapper.fromJSON(Payment, { method: 'card', card: 'junk' }))).toEqual([
      'constraint at $.card',
      'constraint at $.code',
    ]);
    expect(mapper.fromJSON(Payment, { method: 'cash', card: 'junk' }).method).toBeUndefined();
  });

  test('and under whitelist, but never a field that is not to be read', () => {
    class Order {
      @Expose() method?: string;
      @Exclude() isStaff?: boolean;
      @ValidateIf((o) => o.method === 'card' && !o.isStaff) @IsCreditCard() card?: string;
    }
    const json = { method: 'card', isStaff: true, card: 'junk' };
    expect(issuesOf(() => mapper.fromJSON(Order, json, { whitelist: true }))).toEqual([
      'constraint at $.card',
    ]);
  });
});

describe('an instance that a @Transform makes', () => {
  class Inner {
    @IsString() name!: string;
    @Expose() level?: number;
    cache = 'initial';
  }
  class Query {
    @Transform(({ value }) => plainToInstance(Inner, JSON.parse(value)))
    @ValidateNested()
    @Type(() => Inner)
    inner!: Inner;
  }
  const json = { inner: '{"name":"a","admin":true,"level":9,"cache":"x"}' };

  test('loses under whitelist what no rule names', () => {
    const { inner } = mapper.fromJSON(Query, json, { whitelist: true });
    expect({ ...inner }).toEqual({ name: 'a', cache: 'initial' });
  });

  test('has its unknown keys reported', () => {
    expect(issuesOf(() => mapper.fromJSON(Query, json, { unknownKeys: 'error' })).sort()).toEqual([
      'unknown_key at $.inner.admin',
      'unknown_key at $.inner.cache',
    ]);
  });
});

test('a condition lets a typed field be absent or null only while it fails', () => {
  class User {
    @Attr(String) @IsOptional({ groups: ['update'] }) name!: string;
    @Attr(t.int) @ValidateIf((o) => o.name === 'adult', { always: true }) age!: number;
  }
  const read = (json, group) => () => mapper.fromJSON(User, json, { groups: [group] });
  expect(issuesOf(read({}, 'create'))).toEqual(['missing at $.name']);
  expect(issuesOf(read({ name: null }, 'create'))).toEqual(['type at $.name']);
  expect(issuesOf(read({ name: 'adult' }, 'create'))).toEqual(['missing at $.age']);
  expect(read({}, 'update')()).toEqual({});
  expect(mapper.toJSONSchema(User, { groups: ['create'] }).required).toEqual(['name']);
});

describe('under coerce, an emitted type stands for @Type', () => {
  class Kid {
    @Expose() name!: string;
    @Exclude() secret?: string;
  }
  class Query {
    @IsOptional() from!: Date;
    @Expose() kid!: Kid;
    @IsOptional() @IsString({ each: true }) tags!: string[];
  }
  const json = { from: '2020-01-01', kid: { name: 'a', secret: 's' }, tags: { 0: 'a', 21: 'b' } };

  test('for a Date, a class and a long list', () => {
    const query = mapper.fromJSON(Query, json, { coerce: true });
    expect(query).toEqual({ from: new Date('2020-01-01Z'), kid: { name: 'a' }, tags: ['a', 'b'] });
    expect(query.kid).toBeInstanceOf(Kid);
    expect(mapper.fromJSON(Query, { from: '2020-01-01' }).from).toBe('2020-01-01');
  });

  test('and what it cannot convert is an issue', () => {
    expect(issuesOf(() => mapper.fromJSON(Query, { from: 'x', kid: 1 }, { coerce: true }))).toEqual(
      ['type at $.from', 'type at $.kid'],
    );
  });
});

describe('a false @ValidateIf', () => {
  const asked = jest.fn(async (name) => name === 'free');
  @ValidatorConstraint({ async: true })
  class IsFree {
    validate = asked;
  }
  class Login {
    @Validate(IsFree) name!: string;
    @Type(() => Number) @Min(1) tries?: number;
  }
  class Form {
    @ValidateIf((o) => o.wanted) @ValidateNested() @Type(() => Login) logins!: Login[];
    @Expose() wanted?: boolean;
  }
  const logins = [{ name: 'taken', tries: 'x' }];

  test('has nothing below it checked', async () => {
    const form = await mapper.fromJSONAsync(Form, { logins, wanted: false });
    expect([form.logins[0] instanceof Login, asked.mock.calls]).toEqual([true, []]);
  });

  test('while a true one has it all checked, once', async () => {
    const error = await mapper.fromJSONAsync(Form, { logins, wanted: true }).catch((e) => e);
    expect(error.issues.map(({ path }) => path.join('.'))).toEqual([
      'logins.0.tries',
      'logins.0.name',
    ]);
    expect(asked).toHaveBeenCalledTimes(1);
  });

  test('holds for a patch too', () => {
    class Address {
      @IsString() city!: string;
    }
    class Order {
      @Expose() ships?: boolean;
      @ValidateIf((o) => o.ships) @ValidateNested() @Type(() => Address) to!: Address;
    }
    const order = (ships) => mapper.fromJSON(Order, { ships, to: { city: 'a' } });
    expect(mapper.patch(order(false), { to: { city: 1 } }).to.city).toBe(1);
    expect(issuesOf(() => mapper.patch(order(true), { to: { city: 1 } }))).toEqual([
      'constraint at $.to.city',
    ]);
  });
});

test('a constraint named CustomConstraint comes from the container', () => {
  @ValidatorConstraint()
  class CustomConstraint {
    constructor(private allowed?: string) {}
    validate(value: string) {
      return value === this.allowed;
    }
  }
  class Dto {
    @Validate(CustomConstraint) name!: string;
  }
  const get = (type) => (type === CustomConstraint ? new CustomConstraint('a') : undefined);
  useContainer({ get } as any, { fallback: true });
  expect(mapper.fromJSON(Dto, { name: 'a' }).name).toBe('a');
  useContainer(undefined as any);
});

test('a long integer in text is a number where the rules want one', () => {
  class Dto {
    @IsNumber() x: any;
    @Min(1, { each: true }) list: any;
    @Expose() id: any;
  }
  const digits = '100000000000000000000';
  expect(mapper.parse(Dto, `{"x":${digits},"list":[1,${digits}],"id":${digits}}`)).toEqual({
    x: 1e20,
    list: [1, 1e20],
    id: 10n ** 20n,
  });
});

test('@Type may name Set, Map or Buffer, as class-transformer reads them', () => {
  class Dto {
    @Type(() => Set) set!: Set<string>;
    @Type(() => Map) map!: Map<string, number>;
    @Type(() => Buffer) bytes!: Buffer;
  }
  const json = { set: ['a'], map: { a: 1 }, bytes: 'hé' };
  const dto = mapper.fromJSON(Dto, json);
  expect({ ...dto }).toEqual({ ...plainToInstance(Dto, json) });
  expect(dto.set).toEqual(new Set(['a']));
  expect(mapper.parse(Dto, mapper.stringify(dto))).toEqual(dto);
  expect(issuesOf(() => mapper.fromJSON(Dto, { set: 1, bytes: 1 }))).toEqual([
    'type at $.set',
    'type at $.bytes',
  ]);
});

describe('a condition sees a key that was sent', () => {
  const card = (when, options = {}) => ({
    type: String,
    rules: [ValidateIf(when), IsCreditCard()],
    ...options,
  });
  const byCard = (o) => o.payMethod === 'card';
  const Pay = defineClass('Pay', { card: card(byCard) });
  const Way = defineClass('Way', { note: { type: String, optional: true } });

  test.each<[string, any, (method: string) => object, object?]>([
    [
      'under a naming',
      Pay,
      (pay_method) => ({ pay_method, card: 'junk' }),
      { naming: 'snake_case' },
    ],
    [
      'of a lazy field',
      defineClass('Late', { card: card(byCard, { lazy: true }) }),
      (payMethod) => ({ payMethod, card: 'junk' }),
    ],
    [
      'of a flattened class',
      defineClass('Flat', { pay: { type: Pay, flatten: 'p_' } }),
      (p_payMethod) => ({ p_payMethod, p_card: 'junk' }),
    ],
    [
      'of a child',
      defineClass('Deep', { ways: [Way], card: card((o) => byCard(o.ways[0])) }),
      (payMethod) => ({ ways: [{ payMethod }], card: 'junk' }),
    ],
  ])('%s', (_, type, jsonFor, options = {}) => {
    const read = (method) => mapper.force(mapper.fromJSON(type, jsonFor(method), options));
    expect(read('cash')).toBeInstanceOf(type);
    expect(() => read('card')).toThrow('card must be a credit card');
  });
});

test('a @Transform on a number gets a number for a long integer in text', () => {
  class Doubled {
    @Transform(({ value }) => value * 2) @IsNumber() x!: number;
  }
  expect(mapper.parse(Doubled, `{"x":1${'0'.repeat(20)}}`).x).toBe(2e20);
});
