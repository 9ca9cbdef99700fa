// The table of test/guarantees, through each pipe and interceptor.
import { deepStrictEqual } from 'node:assert/strict';
import { test } from 'node:test';
import { Reflector } from '@nestjs/core';
import { Type } from 'class-transformer';
import { ValidateNested } from 'class-validator';
import * as ours from 'embody/nest';
import { firstValueFrom, of } from 'rxjs';
import {
  checkWayIn,
  checkWayOut,
  failuresOf,
  type WayIn,
  type WayOut,
} from '../../guarantees/checks.js';
import { ONE_DEEP, twoDeep } from '../../guarantees/holders.js';

const subjects = [...ONE_DEEP, ...twoDeep()];

const asBody = (pipe, metatype, value) => pipe.transform(value, { type: 'body', metatype });

const through =
  (pipe): WayIn =>
  ({ type, input }, leaf) =>
    asBody(pipe, type, input(leaf));

const dtos = new Map();

/** A class with none of embody's decorators, around one that has them. */
function dtoAround(type) {
  if (dtos.has(type)) return dtos.get(type);
  class Dto {}
  Type(() => type)(Dto.prototype, 'held');
  ValidateNested()(Dto.prototype, 'held');
  return dtos.set(type, Dto).get(type);
}

const validationPipe = new ours.ValidationPipe({ transform: true });

const WAYS_IN: Record<string, WayIn> = {
  EmbodyPipe: through(new ours.EmbodyPipe()),
  ValidationPipe: through(validationPipe),
  ParseArrayPipe: async ({ type, input }, leaf) =>
    (await asBody(new ours.ParseArrayPipe({ items: type }), Array, [input(leaf)]))[0],
  'ValidationPipe, within a DTO': async ({ type, input }, leaf) =>
    (await asBody(validationPipe, dtoAround(type), { held: input(leaf) })).held,
};

async function reply(interceptor, value) {
  const context = { getHandler: () => reply, getClass: () => Object };
  return firstValueFrom(await interceptor.intercept(context, { handle: () => of(value) }));
}

const serializer = new ours.ClassSerializerInterceptor(new Reflector());
const interceptor = new ours.EmbodyInterceptor();

const WAYS_OUT: Record<string, WayOut> = {
  EmbodyInterceptor: (read) => reply(interceptor, { items: [read({ lossless: true })] }),
  ClassSerializerInterceptor: (read) => reply(serializer, { items: [read({ lossless: true })] }),
};

for (const [name, way] of Object.entries(WAYS_IN)) {
  test(`${name} keeps the guarantees`, async () =>
    deepStrictEqual(await failuresOf(subjects, (subject) => checkWayIn(way, subject)), []));
}

for (const [name, way] of Object.entries(WAYS_OUT)) {
  test(`${name} keeps the guarantees`, async () =>
    deepStrictEqual(await failuresOf(subjects, (subject) => checkWayOut(way, subject)), []));
}

test('the table has a place for every pipe and interceptor', () => {
  const uncovered = Object.keys(ours).filter(
    (name) => /(Pipe|Interceptor)$/.test(name) && !(name in WAYS_IN || name in WAYS_OUT),
  );
  deepStrictEqual(uncovered, []);
});

test('with force, a pipe answers 400 for a bad lazy field', async () => {
  const [{ type }] = ONE_DEEP as any;
  for (const pipe of [
    new ours.EmbodyPipe({ force: true }),
    new ours.ValidationPipe({ force: true }),
  ]) {
    const status = await asBody(pipe, type, { id: 1, later: 'banana' }).catch((error) =>
      error.getStatus(),
    );
    deepStrictEqual(status, 400);
  }
});
