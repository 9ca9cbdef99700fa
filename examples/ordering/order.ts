// An aggregate. Its lines and its status are private, and change only through its methods.
import { Attr, Model, Obj, t } from 'embody';
import { Email, Money } from './values.js';

@Model({
  immutable: true,
  args: { sku: String, quantity: t.int, price: { type: Money, flatten: 'price_' } },
})
export class Line {
  constructor(
    readonly sku: string,
    readonly quantity: number,
    readonly price: Money,
  ) {
    if (quantity < 1) throw new RangeError('a line has at least one item');
  }
}

const STATUSES = ['open', 'paid'] as const;
type Status = (typeof STATUSES)[number];

const totalOf = (lines: Line[]) =>
  lines.map(({ price, quantity }) => price.times(quantity)).reduce((sum, each) => sum.plus(each));

@Model({ naming: 'snake_case', args: ['id', 'buyer', 'lines', 'status'] })
export class Order {
  @Attr(String, { readonly: true }) readonly id: string;
  @Obj(Email) buyer: Email;
  /** No request sets it, and no reply shows it. The repository keeps it all the same. */
  @Attr(t.int, { input: false, output: false }) riskScore = 0;
  #lines: Line[];
  #status: Status;

  constructor(id: string, buyer: Email, lines: Line[], status: Status = 'open') {
    if (lines.length === 0) throw new Error('an order has at least one line');
    totalOf(lines);
    this.id = id;
    this.buyer = buyer;
    this.#lines = [...lines];
    this.#status = status;
  }

  @Obj([Line]) get lines(): Line[] {
    return [...this.#lines];
  }

  @Attr(t.enum(STATUSES), { input: false }) get status(): Status {
    return this.#status;
  }

  /** It is no argument, so it is only written. */
  @Obj(Money) get total(): Money {
    return totalOf(this.#lines);
  }

  add(line: Line): void {
    if (this.#status !== 'open') throw new Error('a paid order cannot change');
    totalOf([...this.#lines, line]);
    this.#lines.push(line);
  }

  pay(): void {
    this.#status = 'paid';
  }
}
