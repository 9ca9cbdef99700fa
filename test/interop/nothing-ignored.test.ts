import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import { IsDefined, IsEnum, IsInt, IsNotEmpty, IsString, ValidateNested } from 'class-validator';
import { Model } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

class Address {
  @IsNotEmpty() @IsString() city!: string;
}
class Member {
  @Expose() id!: number;
  @Exclude() password!: string;
}

describe('nested rules judge what a @Transform returns', () => {
  test.each([
    ['an instance', ({ value }) => plainToInstance(Address, JSON.parse(value))],
    ['a plain object', ({ value }) => JSON.parse(value)],
  ])('%s', (_, parse) => {
    class Query {
      @Transform(parse) @ValidateNested() @Type(() => Address) filter!: Address;
    }
    expect(mapper.fromJSON(Query, { filter: '{"city":"Oslo"}' }).filter).toBeInstanceOf(Address);
    expect(issuesOf(() => mapper.fromJSON(Query, { filter: '{"city":5}' }))).toEqual([
      'constraint at $.filter.city',
    ]);
  });

  test('and not what it was given', () => {
    class Form {
      @Transform(({ value }) => value.filter(({ city }) => city !== ''))
      @ValidateNested()
      @Type(() => Address)
      rows!: Address[];
    }
    expect(mapper.fromJSON(Form, { rows: [{ city: '' }, { city: 'x' }] }).rows).toEqual([
      { city: 'x' },
    ]);
    expect(issuesOf(() => mapper.fromJSON(Form, { rows: [{ city: 1 }] }))).toEqual([
      'constraint at $.rows.0.city',
    ]);
  });
});

test('plain rows from an outgoing @Transform lose what their @Type excludes', () => {
  class Team {
    @Type(() => Member)
    @Transform(({ value }) => value.filter(({ id }) => id), { toPlainOnly: true })
    members!: Member[];
  }
  const team = Object.assign(new Team(), { members: [{ id: 1, password: 'secret' }, { id: 0 }] });
  expect(mapper.toJSON(team)).toEqual({ members: [{ id: 1 }] });
});

test('under whitelist, only a property with a rule in the call’s groups is read', () => {
  class Dto {
    @IsString({ always: true }) name!: string;
    @Expose() role?: string;
    @IsInt({ groups: ['create'] }) age?: number;
  }
  const json = { name: 'a', role: 'admin', age: 1 };
  expect(mapper.fromJSON(Dto, json)).toEqual(json);
  expect(mapper.fromJSON(Dto, json, { whitelist: true })).toEqual({ name: 'a', age: 1 });
  expect(mapper.fromJSON(Dto, json, { whitelist: true, groups: ['update'] })).toEqual({
    name: 'a',
  });
});

test('a class may ask for whitelist, but cannot undo the call’s', () => {
  const dtoWith = (whitelist: boolean) => {
    @Model({ whitelist })
    class Dto {
      @IsString() name!: string;
      @Expose() role?: string;
    }
    return Dto;
  };
  const json = { name: 'a', role: 'admin' };
  expect(mapper.fromJSON(dtoWith(false), json)).toEqual(json);
  expect(mapper.fromJSON(dtoWith(true), json, { whitelist: false })).toEqual({ name: 'a' });
  expect(mapper.fromJSON(dtoWith(false), json, { whitelist: true })).toEqual({ name: 'a' });
});

test('a rule on an excluded property runs', () => {
  class Dto {
    @Exclude() @IsDefined() check?: string;
  }
  expect(issuesOf(() => mapper.fromJSON(Dto, { check: 'x' }))).toEqual(['constraint at $.check']);
});

test('a getter needs @Expose, and a subclass cannot take back an @Exclude', () => {
  class Admin extends Member {
    @Exclude({ toClassOnly: true }) declare password: string;
    @IsString() get token() {
      return 'secret';
    }
  }
  expect(mapper.toJSON(Object.assign(new Admin(), { id: 1, password: 'secret' }))).toEqual({
    id: 1,
  });
});

test('rules for each element, and an enum that is a list, reach the JSON Schema', () => {
  class Dto {
    @IsEnum(['a', 'b'], { each: true }) tags!: string[];
  }
  expect(mapper.toJSONSchema(Dto).properties).toEqual({
    tags: { type: 'array', items: { enum: ['a', 'b'] } },
  });
});
