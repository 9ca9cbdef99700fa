import {
  Exclude,
  Expose,
  instanceToPlain,
  plainToInstance,
  Transform,
  Type,
} from 'class-transformer';
import { IsEmail, IsInt, IsString, MinLength, ValidateNested, validateSync } from 'class-validator';
import { Attr, IntersectionType, OmitType, PartialType, PickType } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

class Address {
  @IsString() city!: string;
}
class Named {
  @Transform(({ value }) => `${value}1`, { toClassOnly: true }) @MinLength(4) name!: string;
}
class Person extends Named {
  @Transform(({ value }) => `${value}2`, { toClassOnly: true }) declare name: string;
  @Expose({ name: 'e_mail' }) @IsEmail() email!: string;
  @Exclude({ toPlainOnly: true }) @IsString() password!: string;
  @Type(() => Address) @ValidateNested() home!: Address;
  @IsInt({ groups: ['admin'] }) rank = 3;
}

const json = { name: 'ab', e_mail: 'a@example.com', password: 'p', home: { city: 'Oslo' } };
const failing = (value, groups?) => validateSync(value, { groups }).map(({ property }) => property);

test('embody and the two libraries all see the decorators that were carried', () => {
  class Copy extends OmitType(Person, ['email']) {}
  const { e_mail, ...rest } = json;
  const written = { name: 'ab12', home: { city: 'Oslo' }, rank: 3 };
  for (const copy of [mapper.fromJSON(Copy, rest), plainToInstance(Copy, rest)]) {
    expect(copy.home).toBeInstanceOf(Address);
    expect([mapper.toJSON(copy), instanceToPlain(copy)]).toEqual([written, written]);
    expect(failing(copy)).toEqual([]);
  }
  const bad = { e_mail, name: '', password: 1, home: {} };
  expect(failing(plainToInstance(Copy, bad)).sort()).toEqual(['home', 'name', 'password']);
  expect(issuesOf(() => mapper.fromJSON(Copy, bad))).toHaveLength(3);
});

test('a partial class passes over absent values, and over null unless told not to', () => {
  const Loose = PartialType(Person);
  const Tight = PartialType(Person, { skipNullProperties: false });
  expect([failing(new Loose()), failing(new Loose(), ['admin'])]).toEqual([[], []]);
  expect(mapper.toJSON(mapper.fromJSON(Tight, {}))).toEqual({});
  expect(mapper.fromJSON(Loose, { e_mail: null }).email).toBeNull();
  expect(issuesOf(() => mapper.fromJSON(Tight, { e_mail: null }))).toEqual([
    'constraint at $.e_mail',
  ]);
  expect(failing(plainToInstance(Loose, { e_mail: 'a' }))).toEqual(['email']);
});

test('what a class-wide @Exclude hides stays hidden in a subclass and an intersection', () => {
  @Exclude()
  class Account {
    @Expose() @IsString() login = 'root';
    @IsString() token = 'secret';
  }
  class Extended extends OmitType(Account, []) {}
  const Joined = IntersectionType(Account, PickType(Person, ['rank']));
  expect([mapper.toJSON(new Extended()), instanceToPlain(new Extended())]).toEqual([
    { login: 'root' },
    { login: 'root' },
  ]);
  expect(mapper.toJSON(new Joined())).toEqual({ login: 'root', rank: 3 });
});

test('a field with both kinds of decorator keeps its emitted type and its rule', () => {
  class Mixed {
    @Attr @IsEmail() email!: string;
  }
  const Update = PartialType(Mixed);
  expect(failing(mapper.fromJSON(Update, {}))).toEqual([]);
  const read = () => mapper.fromJSON([Update], [{ email: 1 }, { email: null }, { email: 'a' }]);
  expect(issuesOf(read)).toEqual([
    'type at $.0.email',
    'type at $.1.email',
    'constraint at $.2.email',
  ]);
});
