// Value objects. Each checks itself in its constructor, which embody never goes around.
import { Model, t } from 'embody';

@Model({ immutable: true, args: { cents: t.int, currency: String } })
export class Money {
  private constructor(
    readonly cents: number,
    readonly currency: string,
  ) {
    if (cents < 0) throw new RangeError('money is never negative');
  }

  static euros(cents: number): Money {
    return new Money(cents, 'EUR');
  }

  times(factor: number): Money {
    return new Money(this.cents * factor, this.currency);
  }

  plus(other: Money): Money {
    if (other.currency !== this.currency) throw new Error('an order has one currency');
    return new Money(this.cents + other.cents, this.currency);
  }
}

/** In JSON and in a column, it is just its address. */
@Model({ transparent: true, immutable: true, args: { address: String } })
export class Email {
  readonly address: string;

  constructor(address: string) {
    if (!/^[^@\s]+@[^@\s]+$/.test(address)) throw new Error('this is no email address');
    this.address = address.toLowerCase();
  }
}
