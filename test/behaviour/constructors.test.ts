import { Attr, Coerce, DefinitionError, Model, Obj } from 'embody';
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

const REMEMBERING = [{ unknownKeys: 'keep' }, { lossless: true }] as const;

describe('a constructor that freezes', () => {
  @Model({ create: ({ amount }: any) => new Money(amount) })
  class Money {
    @Attr(Number) amount: number;
    constructor(amount: number) {
      this.amount = amount;
      Object.freeze(this);
    }
  }

  test.each(REMEMBERING)('still remembers with %j', (options) => {
    const money = mapper.fromJSON(Money, { amount: 1, note: 'x' }, options);
    expect(mapper.toJSON([money, new Money(2)])).toEqual([{ amount: 1, note: 'x' }, { amount: 2 }]);
  });

  test('a subclass needs a create of its own', () => {
    class Fee extends Money {}
    expect(() => mapper.fromJSON(Fee, { amount: 1 })).toThrow(DefinitionError);
  });
});
