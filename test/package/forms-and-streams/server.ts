// Only compiled, with Node's types and not the DOM's.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { Mapper } from 'embody';
import { Booking, Order } from './models.js';

export async function serve(request: Request) {
  Mapper.fromForm(Booking, await request.formData()) satisfies Booking;
  await pipeline(Mapper.stringifyStream(Mapper.stream(Order, request)), process.stdout);
  const texts = Mapper.stringifyStream(Mapper.stream(Order, createReadStream('orders.json')));
  // @ts-expect-error A chunk is a string.
  for await (const text of texts) text satisfies number;
  await new Response(texts).text();
  return texts;
}
