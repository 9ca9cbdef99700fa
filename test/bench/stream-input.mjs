const NOTES = ['', 'Leave it with the neighbour', 'Bitte klingeln, 2. Stock – "Müller"', '置き配'];

const order = (id) =>
  JSON.stringify({
    id,
    customer: `customer-${(id * 7919) % 100_003}@example.com`,
    placedAt: new Date(1.7e12 + id * 86_461_000).toISOString(),
    paid: id % 3 > 0,
    note: NOTES[id % NOTES.length],
    lines: Array.from({ length: 1 + (id % 3) }, (_, line) => ({
      sku: `SKU-${(id * 31 + line) % 5000}`,
      count: 1 + line,
      price: ((id * 37) % 10_000) / 100,
    })),
  });

const BLOCK = Array.from({ length: 256 }, (_, id) => order(id));
const BLOCK_BYTES = Buffer.byteLength(BLOCK.join()) + 1;

const blocksIn = (bytes) => Math.ceil(bytes / BLOCK_BYTES);

export const countIn = (bytes) => blocksIn(bytes) * BLOCK.length;

/** About so many bytes of orders, in new buffers of about the size that a file stream gives. */
export function* ordersOfSize(bytes, format = 'array') {
  const [open, between, close] = format === 'array' ? ['[', ',', ']'] : ['', '\n', '\n'];
  const block = Buffer.from(between + BLOCK.join(between));
  yield Buffer.from(open + BLOCK.join(between));
  for (let made = 1; made < blocksIn(bytes); made++) yield Buffer.from(block);
  yield Buffer.from(close);
}
