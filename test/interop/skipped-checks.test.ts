import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import {
  IsCreditCard,
  IsEmail,
  IsInt,
  IsString,
  Min,
  ValidateIf,
  ValidateNested,
} from 'class-validator';
import { Attr, Coerce } from 'embody';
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
