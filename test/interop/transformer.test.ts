import {
  Exclude,
  Expose,
  instanceToPlain,
  plainToInstance,
  Transform,
  Type,
} from 'class-transformer';
import {
  IsArray,
  IsBoolean,
  IsDate,
  IsEmail,
  IsInt,
  IsNumber,
  IsNumberString,
  IsOptional,
  IsString,
  ValidateNested,
} from 'class-validator';
import { Attr, Lazy, t } from 'embody';
import { deepFreeze, errorOf, issuesOf, mapper } from '../support/mapper';

const asText = (value) => JSON.parse(JSON.stringify(value));

/** Checks that embody builds and writes what class-transformer does, and gives the instance. */
function agreed(Dto, input, groups?: string[]) {
  const theirs = plainToInstance(Dto, asText(input), { groups, exposeUnsetFields: false }) as any;
  const ours = mapper.fromJSON(Dto, deepFreeze(input), { groups }) as any;
  expect(ours).toStrictEqual(theirs);
  expect(mapper.toJSON(ours, { groups })).toEqual(asText(instanceToPlain(theirs, { groups })));
  return ours;
}

class Photo {
  @IsString() file!: string;
}
class Portrait extends Photo {
  @IsString() person!: string;
}
const discriminator = {
  property: '__type',
  subTypes: [
    { name: 'portrait', value: Portrait },
    { name: 'photo', value: Photo },
  ],
};

class Entity {
  @Expose({ name: 'uid' }) @IsInt() id!: number;
  @Transform(({ value }) => `${value}a`) @Transform(({ value }) => `${value}b`) code!: string;
}
class User extends Entity {
  @Transform(({ value }) => `${value}c`, { toClassOnly: true }) code: string = 'unset';
  @IsEmail() @Transform(({ value }) => value.toLowerCase(), { toClassOnly: true }) email!: string;
  @Exclude({ toPlainOnly: true }) @IsString() password!: string;
  @Exclude({ toClassOnly: true }) role = 'user';
  @Exclude() token?: string;
  @Expose({ groups: ['admin'] }) salary?: number;
  @Type(() => Date) @IsDate() born!: Date;
  @Type(() => Date)
  @Transform(({ value }) => new Date(+value + 1), { toPlainOnly: true })
  seen!: Date;
  @Type(() => Number) scores!: number[];
  @Type(() => String) @IsOptional() zip?: string;
  @Type(() => Photo) @ValidateNested() @IsOptional() avatar?: Photo;
  @Type(() => Photo) grid!: Photo[][];
  @Type(() => Photo) byName!: Map<string, Photo>;
  @Type(() => Photo) unique!: Set<Photo>;
  @Type(() => Photo, { discriminator }) album!: Photo[];
  @Type(() => Photo, { discriminator, keepDiscriminatorProperty: true }) cover!: Photo;
  @Expose()
  @Transform(({ obj, key }) => `${key} of ${obj.email}`, { toClassOnly: true })
  label!: string;
  @Transform(({ value }) => value.length, { groups: ['admin'], toPlainOnly: true }) tags!: string[];
  @IsOptional() settings?: object;
  @Expose() get domain() {
    return this.email.split('@')[1];
  }
  @Expose({ name: 'greeting' }) greet() {
    return `Hello ${this.id}`;
  }
}
const photo = { file: 'a.png' };
const user = {
  uid: 1,
  code: '_',
  email: 'A@Example.com',
  password: 'p',
  role: 'root',
  token: 't',
  salary: 5,
  born: '2000-01-02T03:04:05.000Z',
  seen: '2020-01-01T00:00:00.000Z',
  scores: ['1', 2],
  zip: 10115,
  avatar: photo,
  grid: [[photo]],
  byName: { a: photo },
  unique: [photo],
  album: [
    { __type: 'portrait', ...photo, person: 'p' },
    { __type: 'photo', ...photo },
  ],
  cover: { __type: 'portrait', ...photo, person: 'p' },
  tags: ['a'],
  settings: { a: [1] },
};

test.each([[undefined], [['admin']]])(
  'a DTO maps as under class-transformer, with the groups %j',
  (groups) => {
    const mapped = agreed(User, user, groups);
    expect(mapper.stringify(mapped)).not.toMatch(/password|token|root/);
    agreed(User, { ...user, avatar: null, zip: null, settings: undefined }, groups);
  },
);

test('@Exclude on a class leaves only what is exposed', () => {
  @Exclude()
  class Public {
    @Expose() name!: string;
    @Expose({ toPlainOnly: true }) rank = 1;
    @IsOptional() secret = 's';
  }
  expect(mapper.toJSON(agreed(Public, { name: 'a', rank: 2, secret: 'x' }))).toEqual({
    name: 'a',
    rank: 1,
  });
});

test('classes from @nestjs/mapped-types work', async () => {
  const { IntersectionType, OmitType, PartialType, PickType } =
    await import('@nestjs/mapped-types');
  class Create {
    @IsEmail() email!: string;
    @Exclude({ toPlainOnly: true }) @IsString() password!: string;
    @Type(() => Date) @IsDate() born!: Date;
    @Type(() => Photo) @ValidateNested() photos: Photo[] = [];
  }
  class Update extends PartialType(Create) {}
  class Login extends PickType(Create, ['email', 'password']) {}
  class Both extends IntersectionType(OmitType(Create, ['password']), Photo) {}
  agreed(Update, { born: '2000-01-01T00:00:00.000Z', photos: [photo] });
  agreed(Both, { email: 'a@example.com', born: '2000-01-01T00:00:00.000Z', ...photo });
  expect(mapper.toJSON(agreed(Login, { email: 'a@example.com', password: 'p' }))).toEqual({
    email: 'a@example.com',
  });
  expect(issuesOf(() => mapper.fromJSON(Update, { email: 'a', photos: [{}] }))).toEqual([
    'constraint at $.photos.0.file',
    'constraint at $.email',
  ]);
  expect(issuesOf(() => mapper.fromJSON(Login, {}))).toEqual([
    'constraint at $.email',
    'constraint at $.password',
  ]);
});

test('a patch from Nest’s PartialType applies no initializer that it copied', async () => {
  const { PartialType } = await import('@nestjs/mapped-types');
  class Member {
    @Attr(String) name!: string;
    @Attr(String) role = 'user';
  }
  class Update extends PartialType(Member) {}
  const patched = (json) =>
    mapper.patch(
      mapper.create(Member, { name: 'a', role: 'admin' }),
      mapper.fromJSON(Update, json),
    );
  expect(patched({ name: 'b' })).toEqual({ name: 'b', role: 'admin' });
  expect(patched({ role: 'user' })).toEqual({ name: 'a', role: 'user' });
});

describe('the deliberate differences', () => {
  test('@Type converts without guessing', () => {
    class Query {
      @Type(() => Boolean) active?: boolean;
      @Type(() => Number) page?: number;
      @Type(() => Date) @IsOptional() @IsDate() since?: Date;
      @Type(() => Photo) photos?: Photo[];
    }
    expect(mapper.fromJSON(Query, { active: 'false' }).active).toBe(false);
    expect(
      errorOf(() => mapper.fromJSON(Query, { page: '12px', since: '2023-02-30', photos: [1] }))
        .message.split('\n')
        .sort(),
    ).toEqual([
      '$.page: expected a number, got "12px"',
      '$.photos[0]: expected an object (Photo), got 1',
      '$.since: since must be a Date instance',
    ]);
  });

  test('undecorated keys are dropped, nested rules always run, and an initializer survives', () => {
    class Dto {
      @Expose() size = 16;
      @Type(() => Photo) photo?: Photo;
      plain = 1;
    }
    expect(mapper.toJSON(mapper.fromJSON(Dto, { plain: 2, other: 3 }))).toStrictEqual({ size: 16 });
    expect(issuesOf(() => mapper.fromJSON(Dto, { photo: {} }))).toEqual([
      'constraint at $.photo.file',
    ]);
  });

  test('what a @Transform returns on the way out is not converted again', () => {
    class Dto {
      @Type(() => Date) @Transform(({ value }) => value.getTime(), { toPlainOnly: true }) at!: Date;
    }
    expect(mapper.toJSON(mapper.fromJSON(Dto, { at: '1970-01-01T00:00:01Z' }))).toEqual({
      at: 1000,
    });
  });

  test('an object is no list, and a list no object', () => {
    class Dto {
      @ValidateNested() @Type(() => Photo) one?: Photo;
      @ValidateNested({ each: true }) @Type(() => Photo) many?: Photo[];
    }
    expect(issuesOf(() => mapper.fromJSON(Dto, { one: [] }))).toEqual(['type at $.one']);
    expect(issuesOf(() => mapper.fromJSON(Dto, { many: photo }))).toEqual(['type at $.many']);
  });
});

test('under standard coercions a DTO takes a query string', () => {
  class Query {
    @IsInt() page: number = 1;
    @IsOptional() @IsBoolean() active?: boolean;
    @IsOptional() @IsArray() @IsInt({ each: true }) ids?: number[];
    @IsOptional() @IsNumberString() code?: number;
    @IsOptional() @IsString() search?: string;
    @IsOptional() @Transform(({ value }) => value === 'on') @IsBoolean() flag?: boolean;
  }
  const read = (query) => mapper.fromJSON(Query, query, { coerce: true });
  expect(
    read({ page: '2', active: 'false', ids: '3', code: '04', search: '', flag: 'on' }),
  ).toEqual({ page: 2, active: false, ids: [3], code: '04', search: '', flag: true });
  expect(read({ page: '', active: '' })).toEqual({ page: 1 });
  expect(errorOf(() => read({ page: 'x' })).message).toBe('$.page: page must be an integer number');
  expect(issuesOf(() => mapper.fromJSON(Query, { page: '2' }))).toEqual(['constraint at $.page']);
});

test('the two kinds of decorator mix on one field', () => {
  class Mixed {
    @Expose({ name: 'n' })
    @Transform(({ value }) => value.length, { toClassOnly: true })
    @Attr(t.int)
    count!: number;
    @Exclude({ toPlainOnly: true }) @Attr(String) secret!: string;
    @Lazy @Type(() => Photo) photos!: Photo[];
  }
  const mixed = mapper.fromJSON(Mixed, { n: 'abc', secret: 's', photos: [photo] });
  expect(mixed.photos[0]).toBeInstanceOf(Photo);
  expect(mapper.toJSON(mixed)).toEqual({ n: 3, photos: [photo] });
  expect(issuesOf(() => mapper.fromJSON(Mixed, { n: 'abc' }))).toEqual([
    'missing at $.secret',
    'missing at $.photos',
  ]);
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

test('a @Transform on a number gets a number for a long integer in text', () => {
  class Doubled {
    @Transform(({ value }) => value * 2) @IsNumber() x!: number;
  }
  expect(mapper.parse(Doubled, `{"x":1${'0'.repeat(20)}}`).x).toBe(2e20);
});
