// An ordering system: requests come in as JSON, orders are stored whole, and replies hide what is internal.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Mapper, MappingError } from 'embody';
import { Line, Order } from './order.js';
import { Orders } from './repository.js';
import { Money } from './values.js';

const tea = { sku: 'tea', quantity: 2, price_cents: 450, price_currency: 'EUR' };

function showRefusal(work: () => unknown): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof MappingError)) throw error;
    console.log('refused:', error.message);
  }
}

async function takeOrder(orders: Orders): Promise<void> {
  const bad = { id: 'o-1', buyer: 'nobody', lines: [{ ...tea, price_cents: -1 }] };
  showRefusal(() => Mapper.fromJSON(Order, bad));
  showRefusal(() => Mapper.fromJSON(Order, { id: 'o-1', buyer: 'shop@example.com', lines: [] }));

  // The request's `status` is not read, since that field is protected.
  const request = { id: 'o-1', buyer: 'Shop@Example.com', lines: [tea], status: 'paid' };
  const order = Mapper.fromJSON(Order, request);
  console.log('status:', order.status);

  order.add(new Line('pot', 1, Money.euros(2900)));
  order.riskScore = 12;
  order.pay();
  await orders.save(order);
}

async function editOrder(orders: Orders): Promise<void> {
  const order = (await orders.find('o-1'))!;
  showRefusal(() => Mapper.patch(order, { lines: [] }));
  Mapper.patch(order, { buyer: 'Accounts@Example.com' });
  await orders.save(order);

  for (const source of ['rows', 'cache']) {
    const found = (await orders.find('o-1'))!;
    console.log(`from the ${source}:`, found.status, found.riskScore, found.buyer.address);
  }
  console.log('reply:', JSON.stringify(order));
}

async function main() {
  const folder = mkdtempSync(join(tmpdir(), 'ordering-'));
  const file = join(folder, 'orders.sqlite');
  try {
    // Each step opens the file anew, as another run of the program would.
    for (const step of [takeOrder, editOrder]) {
      const orders = await Orders.open(file);
      await step(orders).finally(() => orders.close());
    }
    console.log('file:', readFileSync(file, 'latin1').slice(0, 15));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default main();
