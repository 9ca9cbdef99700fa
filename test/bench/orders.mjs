// A page of orders, as a shop's API would send it.
import { Attr, Model, t } from 'embody';
import { z } from 'zod';
import { evaluate } from './shape.mjs';

const STATUSES = ['new', 'paid', 'shipped', 'cancelled'];
const CURRENCIES = ['EUR', 'USD', 'GBP'];

export const order = (i) => ({
  id: 70000 + i,
  status: STATUSES[i % 4],
  currency: CURRENCIES[i % 3],
  customer: `Customer ${i}`,
  note: i % 5 ? null : 'Leave at the door',
  total: 19.99 + i,
  address: { street: `${i} Main Street`, city: 'Berlin', zip: '10115', country: 'DE' },
  lines: Array.from({ length: 1 + (i % 4) }, (_, j) => ({
    sku: `SKU-${i}-${j}`,
    quantity: 1 + j,
    price: 4.5 * (j + 1),
  })),
});

/** Through text, so that the objects are laid out as `JSON.parse` makes them. */
export const page = (make = order) =>
  JSON.parse(JSON.stringify(Array.from({ length: 200 }, (_, i) => make(i))));

/** A class from a table of decorators. With `defined`, its fields are as `useDefineForClassFields` makes them. */
export function classOf(fields, { defined = true, ...options } = {}) {
  const Class = evaluate(`return class { ${defined ? Object.keys(fields).join('; ') : ''} }`);
  for (const [key, decorators] of Object.entries(fields)) {
    for (const apply of [decorators].flat()) apply(Class.prototype, key);
  }
  Model(options)(Class);
  return Class;
}

export function orderClass(more, options) {
  const text = () => Attr(String);
  const Address = classOf({ street: text(), city: text(), zip: text(), country: text() });
  const Line = classOf({ sku: text(), quantity: Attr(t.int), price: Attr(Number) });
  const fields = {
    id: Attr(t.int),
    status: Attr(t.enum(STATUSES)),
    currency: Attr(t.enum(CURRENCIES)),
    customer: text(),
    note: Attr(String, { nullable: true }),
    total: Attr(Number),
    address: Attr(Address),
    lines: Attr([Line]),
  };
  return classOf({ ...fields, ...more }, options);
}

export const orderSchema = () =>
  z.object({
    id: z.int(),
    status: z.enum(STATUSES),
    currency: z.enum(CURRENCIES),
    customer: z.string(),
    note: z.string().nullable(),
    total: z.number(),
    address: z.object({
      street: z.string(),
      city: z.string(),
      zip: z.string(),
      country: z.string(),
    }),
    lines: z.array(z.object({ sku: z.string(), quantity: z.int(), price: z.number() })),
  });
