// DTOs with class-transformer's and class-validator's decorators, through the originals and through
// `embody/compat` and `embody/nest`. Runs alone too: node test/bench/dto.mjs
import { deepStrictEqual, equal } from 'node:assert';
import { fileURLToPath } from 'node:url';
import * as nest from '@nestjs/common';
import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import * as compat from 'embody/compat';
import * as ourNest from 'embody/nest';
import { duration, figure, table } from './report.mjs';
import { evaluate } from './shape.mjs';
import { median, race, ROUNDS } from './timing.mjs';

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
  return race({ ours: [ours, input], theirs: [theirs, input] });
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
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push([await time(ours, 4000), await time(theirs, 1000)]);
  }
  const base = median(rounds.map(([own]) => own));
  return { ours: base, theirs: base * median(rounds.map(([own, other]) => other / own)) };
}

function readerOf(Order, { plainToInstance, validateSync }) {
  return (input) => {
    const order = plainToInstance(Order, input);
    equal(validateSync(order).length, 0);
    return order;
  };
}

function serializerOf({ ClassSerializerInterceptor }) {
  const interceptor = new ClassSerializerInterceptor();
  return (orders) => interceptor.serialize(orders, {});
}

/** Call it before other DTOs are defined, since each one slows the original down. */
export async function reportDtos() {
  const Order = defineOrder();
  const orders = transformer.plainToInstance(Order, Array(100).fill(json));
  const compareReading = () => compare((library) => readerOf(Order, library), json);
  const rows = [];
  function add(name, target, { theirs, ours }) {
    const verdict = [`${target}×`, theirs / ours >= target ? 'yes' : 'NO'];
    rows.push([name, duration(theirs), duration(ours), `${figure(theirs / ours)}×`, ...verdict]);
  }

  add('`plainToInstance` and `validateSync`, an order', 5, compareReading());
  const writing = compare(({ instanceToPlain }) => instanceToPlain, orders);
  add('`instanceToPlain`, 100 orders', 8, writing);
  add('`ValidationPipe`, an order', 3, await comparePipes(Order));
  const serializing = compare(serializerOf, orders, [ourNest, nest]);
  add('`ClassSerializerInterceptor`, 100 orders', 3, serializing);
  for (let classes = 2; classes < 100; classes += 2) defineOrder();
  add('The first, in a program with 100 DTO classes', 5, compareReading());

  table('Unchanged DTOs', ['', 'the original', 'embody', 'faster by', 'at least', 'met'], rows);
  const { isEmail } = race({ isEmail: [validator.isEmail, json.email] });
  console.log(`\nBoth sides call \`isEmail\` once for an order, which takes ${duration(isEmail)}.`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await reportDtos();
