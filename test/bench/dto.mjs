// DTOs with class-transformer's and class-validator's decorators, through the originals and through
// `embody/compat` and `embody/nest`. Runs alone too: node test/bench/dto.mjs
import { deepStrictEqual, equal } from 'node:assert';
import * as nest from '@nestjs/common';
import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import * as compat from 'embody/compat';
import * as ourNest from 'embody/nest';
import { duration, figure, table } from './report.mjs';
import { evaluate } from './shape.mjs';
import { median, race } from './timing.mjs';

const { Exclude, Type } = transformer;
const originals = { ...transformer, ...validator };

function dto(fields) {
  const Dto = evaluate(`return class { ${Object.keys(fields).join('; ')} }`);
  for (const [key, decorators] of Object.entries(fields)) {
    for (const apply of decorators) apply(Dto.prototype, key);
  }
  return Dto;
}

function defineOrder() {
  const { IsDate, IsEmail, IsIn, IsInt, IsNumber, IsOptional, IsString, Min } = validator;
  const Line = dto({ sku: [IsString()], quantity: [IsInt(), Min(1)], price: [IsNumber()] });
  return dto({
    id: [IsInt()],
    email: [IsEmail()],
    placedAt: [IsDate(), Type(() => Date)],
    status: [IsIn(['open', 'paid'])],
    note: [IsOptional(), IsString()],
    token: [IsString(), Exclude({ toPlainOnly: true })],
    lines: [validator.ValidateNested({ each: true }), Type(() => Line)],
  });
}

const json = {
  id: 7,
  email: 'office@example.com',
  placedAt: '2024-03-15T10:00:00.000Z',
  status: 'paid',
  token: 'a secret',
  lines: [1, 2, 3].map((quantity) => ({ sku: `A-${quantity}`, quantity, price: 9.5 })),
};

/** Races a job under both libraries, once they have given the same result. */
function compare(jobFor, input, libraries = [compat, originals]) {
  const [ours, theirs] = libraries.map(jobFor);
  deepStrictEqual(ours(input), theirs(input));
  const isEmail = [validator.isEmail, json.email];
  return race({ ours: [ours, input], theirs: [theirs, input], isEmail });
}

/** As `compare`, for a pipe, whose calls must be awaited. */
async function comparePipes(Order) {
  const metadata = { type: 'body', metatype: Order };
  const [ours, theirs] = [ourNest, nest].map(
    ({ ValidationPipe }) => new ValidationPipe({ transform: true, whitelist: true }),
  );
  deepStrictEqual(await ours.transform(json, metadata), await theirs.transform(json, metadata));
  async function time(pipe, count) {
    const start = performance.now();
    for (let call = 0; call < count; call++) await pipe.transform(json, metadata);
    return ((performance.now() - start) * 1e6) / count;
  }
  const rounds = [];
  for (let round = 0; round < 25; round++)
    rounds.push([await time(ours, 4000), await time(theirs, 1000)]);
  const base = median(rounds.map(([own]) => own));
  return { ours: base, theirs: base * median(rounds.map(([own, other]) => other / own)) };
}

const compareIn = (Order) =>
  compare(
    ({ plainToInstance, validateSync }) =>
      (input) => {
        const order = plainToInstance(Order, input);
        equal(validateSync(order).length, 0);
        return order;
      },
    json,
  );

const ordersOf = (Order) => transformer.plainToInstance(Order, Array(100).fill(json));

/** Each row is a name, both times, and the least ratio that it should reach. */
export function compareDtos() {
  const Order = defineOrder();
  const alone = compareIn(Order);
  const out = compare(({ instanceToPlain }) => instanceToPlain, ordersOf(Order));
  // validateSync searches every class that has rules on each call, so these come last.
  for (let count = 2; count < 100; count += 2) defineOrder();
  return [
    ['`plainToInstance` and `validateSync`, an order', alone, 5],
    ['The same in a program with 100 DTO classes', compareIn(Order), 5],
    ['`instanceToPlain`, 100 orders', out, 8],
  ];
}

/** Rows as those of `compareDtos`, which must come after it, since that adds many classes. */
export async function compareNest() {
  const Order = defineOrder();
  const serializerOf = ({ ClassSerializerInterceptor }) => {
    const interceptor = new ClassSerializerInterceptor();
    return (orders) => interceptor.serialize(orders, {});
  };
  return [
    ['`ValidationPipe`, an order', await comparePipes(Order), 3],
    [
      '`ClassSerializerInterceptor`, 100 orders',
      compare(serializerOf, ordersOf(Order), [ourNest, nest]),
      3,
    ],
  ];
}

if (process.argv[1] === import.meta.filename) {
  const inNest = await compareNest();
  table(
    'Unchanged DTOs',
    ['', 'The original', 'embody', 'faster by', 'target'],
    [...compareDtos(), ...inNest].map(([name, { theirs, ours }, target]) => [
      name,
      duration(theirs),
      duration(ours),
      `${figure(theirs / ours)}×`,
      `${target}×`,
    ]),
  );
}
