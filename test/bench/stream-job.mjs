// One contender of stream.mjs on one input. Each run is a process, so that its memory is its own.
import { createReadStream, readFileSync } from 'node:fs';
import { finished } from 'node:stream/promises';
import { defineClass, Mapper, t } from 'embody';
import { ordersOfSize } from './stream-input.mjs';

const Line = defineClass('Line', { sku: String, count: t.int, price: Number });
const Order = defineClass('Order', {
  id: t.int,
  customer: String,
  placedAt: Date,
  paid: Boolean,
  note: String,
  lines: [Line],
});

let count = 0;
function take(order) {
  if (order instanceof Order) count++;
}

const [contender, input] = process.argv.slice(2);
const open = () => (Number(input) ? ordersOfSize(Number(input)) : createReadStream(input));

/** Each loads what it needs, and gives the work to time. The other parsers feed `fromJSON`. */
const CONTENDERS = {
  parse: () => () => Mapper.parse([Order], readFileSync(input)).forEach(take),
  stream: () => async () => {
    for await (const order of Mapper.stream(Order, open())) take(order);
  },
  async streamparser() {
    const { JSONParser } = await import('@streamparser/json');
    return async () => {
      const parser = new JSONParser({ paths: ['$.*'], keepStack: false });
      parser.onValue = ({ value }) => take(Mapper.fromJSON(Order, value));
      for await (const chunk of open()) parser.write(chunk);
    };
  },
  async 'stream-json'() {
    const { streamArray } = await import('stream-json/streamers/stream-array.js');
    return () => {
      const items = open().pipe(streamArray.withParserAsStream({ streamValues: false }));
      return finished(items.on('data', ({ value }) => take(Mapper.fromJSON(Order, value))));
    };
  },
};

const work = await CONTENDERS[contender]();
const start = performance.now();
await work();
const ms = performance.now() - start;
console.log(JSON.stringify({ count, ms, resident: process.resourceUsage().maxRSS * 1024 }));
