import { Attr, Coerce, DefinitionError, Obj } from 'embody';
import { mapper } from '../support/mapper';

class Money {
  @Attr(String) currency: string;

  constructor(currency: string) {
    this.currency = currency.toUpperCase();
  }
}

class Order {
  @Obj([Money], { optional: true }) tips?: Money[];
}

describe('a child whose constructor needs arguments', () => {
  test('is refused at its owner’s first use, and by describe', () => {
    for (const use of [() => mapper.fromJSON(Order, {}), () => mapper.describe(Order)]) {
      expect(use).toThrow(DefinitionError);
      expect(use).toThrow('new Money() threw');
    }
  });

  test('may still be given, written, or made by a coercion', () => {
    const order = mapper.create(Order, { tips: [new Money('eur')] });
    expect(mapper.toJSON(order)).toEqual({ tips: [{ currency: 'EUR' }] });
    class Fee {
      @Coerce(String, (text) => new Money(text)) @Obj(Money) amount!: Money;
    }
    expect(mapper.fromJSON(Fee, { amount: 'usd' }).amount.currency).toBe('USD');
  });
});
