// DTOs with class-validator's decorators and none of embody's, through both libraries.
import { deepStrictEqual, ok, throws } from 'node:assert';
import { plainToInstance, Type } from 'class-transformer';
import * as rules from 'class-validator';
import { Mapper } from 'embody';
import { evaluate } from './shape.mjs';
import { race } from './timing.mjs';

function dto(fields) {
  const Dto = evaluate(`return class { ${Object.keys(fields).join('; ')} }`);
  for (const [key, decorators] of Object.entries(fields)) {
    for (const apply of decorators) apply(Dto.prototype, key);
  }
  return Dto;
}

function signup(emailRule) {
  const Address = dto({
    street: [rules.IsString()],
    city: [rules.IsString(), rules.IsNotEmpty()],
    zip: [rules.Length(5, 5)],
  });
  return dto({
    name: [rules.IsString(), rules.IsNotEmpty()],
    email: [emailRule],
    password: [rules.IsString(), rules.MinLength(8)],
    age: [rules.IsInt(), rules.Min(18), rules.Max(130)],
    plan: [rules.IsIn(['free', 'team'])],
    newsletter: [rules.IsOptional(), rules.IsBoolean()],
    tags: [rules.ArrayMaxSize(5), rules.IsString({ each: true })],
    address: [rules.ValidateNested(), Type(() => Address)],
  });
}

const json = {
  name: 'Example Ltd',
  email: 'office@example.com',
  password: 'correct horse',
  age: 30,
  plan: 'team',
  tags: ['a', 'b'],
  address: { street: '1 Main Street', city: 'Berlin', zip: '10115' },
};

function compare(Dto) {
  function theirs(input) {
    const instance = plainToInstance(Dto, input);
    ok(rules.validateSync(instance).length === 0);
    return instance;
  }
  const ours = (input) => Mapper.fromJSON(Dto, input);
  deepStrictEqual(ours(json), theirs(json));
  for (const inflate of [ours, theirs]) throws(() => inflate({ ...json, age: 17 }));
  return race({ ours: [ours, json], theirs: [theirs, json], isEmail: [rules.isEmail, json.email] });
}

/** Must run before other classes get rules, since validateSync searches them all on every call. */
export function compareDtos() {
  const Signup = signup(rules.IsEmail());
  const results = [
    ['A sign-up form with `@IsEmail`, alone in the program', compare(Signup)],
    ['The same with `@IsString` in its place', compare(signup(rules.IsString()))],
  ];
  for (let count = 4; count < 100; count += 2) signup(rules.IsEmail());
  return [...results, ['With `@IsEmail`, in a program with 100 DTO classes', compare(Signup)]];
}
