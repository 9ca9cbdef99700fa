/* global CONTENDER */
// The Worker that workerd.mjs times. It reads a page of orders as many times as its path says.
import { Mapper } from 'embody';
import { z } from 'zod';
import { orderClass, orderSchema, page } from './orders.mjs';

function embody(isPrepared) {
  const type = [orderClass()];
  if (isPrepared) Mapper.prepare(type);
  return (json) => Mapper.fromJSON(type, json);
}

function embodySchema() {
  const type = [orderClass()];
  Mapper.prepare(type);
  const { validate } = Mapper.schema(type)['~standard'];
  return (json) => validate(json).value;
}

const zod = (schema) => (json) => schema.parse(json);

const CONTENDERS = {
  prepared: () => embody(true),
  schema: embodySchema,
  unprepared: () => embody(false),
  zod: () => zod(z.array(orderSchema())),
  compiledZod: () => zod(z.compile(z.array(orderSchema()))),
};

const read = CONTENDERS[CONTENDER]();
const orders = page();

export default {
  fetch(request) {
    const count = Number(new URL(request.url).pathname.slice(1));
    let result;
    for (let i = 0; i < count; i++) result = read(orders);
    return Response.json(result.at(-1));
  },
};
