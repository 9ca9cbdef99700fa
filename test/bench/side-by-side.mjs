import { deepStrictEqual, ok, throws } from 'node:assert';
import { plainToInstance, Type } from 'class-transformer';
import * as rules from 'class-validator';
import { Mapper } from 'embody';
import { CONTENDERS } from './contenders.mjs';
import { shapeOf } from './shape.mjs';
import { race } from './timing.mjs';

/** Without the differences that are allowed: a Map for a record, and undefined for an absent key. */
function comparable(value) {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map(comparable);
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(
    entries.filter(([, item]) => item !== undefined).map(([key, item]) => [key, comparable(item)]),
  );
}

function countInstances(value, prototypes) {
  if (typeof value !== 'object' || value === null) return 0;
  const items = value instanceof Map ? [...value.values()] : Object.values(value);
  return items.reduce(
    (sum, item) => sum + countInstances(item, prototypes),
    +prototypes.has(Object.getPrototypeOf(value)),
  );
}

/** Times each contender on a document, once each has given what the hand-written code gives. */
export function compare(json, names = Object.keys(CONTENDERS)) {
  const shape = shapeOf(json);
  const inflating = {};
  const deflating = {};
  let expected, type;
  for (const name of names) {
    const contender = CONTENDERS[name](shape);
    const { classes, inflate, deflate } = contender;
    const value = inflate(json);
    const prototypes = new Set(Object.values(classes ?? {}).map(({ prototype }) => prototype));
    const result = {
      value: comparable(value),
      instances: classes ? countInstances(value, prototypes) : expected.instances,
      json: deflate ? JSON.parse(JSON.stringify(deflate(value))) : expected.json,
    };
    deepStrictEqual(result, (expected ??= result), `${name} gives another result`);
    inflating[name] = [inflate, json];
    if (deflate) deflating[name] = [deflate, value];
    if (name === 'embody') type = contender.type;
  }
  const text = JSON.stringify(json);
  const { parse, twoSteps } = race({
    parse: [(input) => Mapper.parse(type, input), text],
    twoSteps: [(input) => Mapper.fromJSON(type, JSON.parse(input)), text],
  });
  return { inflate: race(inflating), deflate: race(deflating), parse: parse / twoSteps };
}

/** A sign-up form with the decorators that such a DTO usually has, and none of embody's. */
export function compareDto() {
  class Address {}
  class Signup {}
  const {
    ArrayMaxSize,
    IsBoolean,
    IsEmail,
    IsIn,
    IsInt,
    IsNotEmpty,
    IsOptional,
    IsString,
    Length,
    Max,
    Min,
    MinLength,
    ValidateNested,
  } = rules;
  const decorate = ({ prototype }, fields) => {
    for (const [key, decorators] of Object.entries(fields))
      decorators.forEach((apply) => apply(prototype, key));
  };
  decorate(Address, {
    street: [IsString()],
    city: [IsString(), IsNotEmpty()],
    zip: [Length(5, 5)],
  });
  decorate(Signup, {
    name: [IsString(), IsNotEmpty()],
    email: [IsEmail()],
    password: [IsString(), MinLength(8)],
    age: [IsInt(), Min(18), Max(130)],
    plan: [IsIn(['free', 'team'])],
    newsletter: [IsOptional(), IsBoolean()],
    tags: [ArrayMaxSize(5), IsString({ each: true })],
    address: [ValidateNested(), Type(() => Address)],
  });
  const json = {
    name: 'Example Ltd',
    email: 'office@example.com',
    password: 'correct horse',
    age: 30,
    plan: 'team',
    tags: ['a', 'b'],
    address: { street: '1 Main Street', city: 'Berlin', zip: '10115' },
  };
  function theirs(input) {
    const instance = plainToInstance(Signup, input);
    ok(rules.validateSync(instance).length === 0);
    return instance;
  }
  const ours = (input) => Mapper.fromJSON(Signup, input);
  deepStrictEqual(ours(json), theirs(json));
  for (const inflate of [ours, theirs]) throws(() => inflate({ ...json, age: 17 }));
  return race({ ours: [ours, json], theirs: [theirs, json], isEmail: [rules.isEmail, json.email] });
}
