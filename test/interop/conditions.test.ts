import { Expose, Type } from 'class-transformer';
import {
  IsCreditCard,
  IsOptional,
  IsString,
  Min,
  Validate,
  ValidateIf,
  ValidateNested,
  ValidatorConstraint,
} from 'class-validator';
import { Attr, defineClass, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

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
