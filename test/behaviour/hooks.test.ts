import { Attr, Coerce, defineClass, Lazy, Model, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

describe('the create option', () => {
  @Model({ create: ({ amount, currency }: Money) => new Money(amount, currency) })
  class Money {
    @Attr(Number) amount: number;
    @Attr(String) currency: string;
    @Attr(String) note = 'none';
    @Lazy @Attr(Date, { optional: true }) paid?: Date;
    constructor(amount: number, currency = '') {
      this.amount = amount;
      this.currency = currency.toUpperCase();
    }
  }

  test('lets the constructor decide what it took, and sets the rest', () => {
    const money = mapper.fromJSON(Money, {
      amount: 1,
      currency: 'eur',
      note: 'n',
      paid: '2020-01-01',
    });
    expect({ ...money }).toEqual({
      amount: 1,
      currency: 'EUR',
      note: 'n',
      paid: new Date('2020-01-01Z'),
    });
    expect(mapper.fromJSON(Money, { amount: 1, currency: 'eur' }).note).toBe('none');
  });

  test('still requires what the constructor takes', () => {
    expect(issuesOf(() => mapper.fromJSON(Money, { currency: 'eur' }))).toEqual([
      'missing at $.amount',
    ]);
    expect(issuesOf(() => mapper.fromJSON(Money, { amount: 1 }))).toEqual([
      'missing at $.currency',
    ]);
  });

  test('coerces each value once', () => {
    const trim = jest.fn((text: string) => text.trim());
    @Model({ create: (fields: Name) => new Name(fields.text) })
    class Name {
      @Coerce(trim) @Attr(String, { readonly: true }) text: string;
      constructor(text: string) {
        this.text = text;
      }
    }
    const name = mapper.fromJSON(Name, { text: ' a ' });
    expect([name.text, trim.mock.calls.length]).toEqual(['a', 1]);
    expect(issuesOf(() => (name.text = 'b'))).toEqual(['readonly at $.text']);
  });
});

test('the after option sees every field, and what it throws is an issue', () => {
  const Range = defineClass(
    'Range',
    { from: t.int, to: { type: t.int, default: 10 } },
    {
      after(self) {
        if (self.from > self.to) throw new Error('from is after to');
      },
    },
  );
  expect(mapper.fromJSON(Range, { from: 1 }).to).toBe(10);
  expect(errorOf(() => mapper.fromJSON([Range], [{ from: 11 }])).issues).toEqual([
    { path: [0], code: 'constraint', message: 'from is after to', cause: expect.any(Error) },
  ]);
});

describe('the after option of a subclass', () => {
  const calls: string[] = [];
  const checkLow = (self: any, fail) => {
    calls.push('parent');
    if (self.n < 0 || self.n === 13) fail('n', 'the parent refuses it');
  };
  @Model({ after: checkLow })
  class Parent {
    @Attr(t.int) n!: number;
  }
  @Model({
    after(self: Child, fail) {
      calls.push('child');
      if (self.n > 9) fail('n', 'the child refuses it');
    },
  })
  class Child extends Parent {}

  test.each<[string, (n: number, old: Child) => unknown]>([
    ['fromJSON', (n) => mapper.fromJSON(Child, { n })],
    ['create', (n) => mapper.create(Child, { n })],
    ['patch', (n, old) => mapper.patch(old, { n })],
    ['clone', (n, old) => mapper.clone(old, { n })],
  ])('runs after its parent’s: %s', (_, route) => {
    const old = mapper.fromJSON(Child, { n: 1 });
    const messagesFor = (n) => errorOf(() => route(n, old)).issues.map(({ message }) => message);
    calls.length = 0;
    route(2, old);
    expect(calls).toEqual(['parent', 'child']);
    expect(messagesFor(-1)).toEqual(['the parent refuses it']);
    expect(messagesFor(13)).toEqual(['the parent refuses it', 'the child refuses it']);
  });

  test.each([undefined, checkLow])('neither removes nor repeats its parent’s: %p', (after) => {
    @Model({ after })
    class Same extends Parent {}
    calls.length = 0;
    mapper.fromJSON(Same, { n: 10 });
    expect(calls).toEqual(['parent']);
  });

  test('does not run once its parent’s has thrown', () => {
    const Base = defineClass('Base', {}, { after: () => JSON.parse('{') });
    @Model({ after: () => calls.push('child') })
    class Late extends Base {}
    calls.length = 0;
    expect([issuesOf(() => mapper.fromJSON(Late, {})), calls]).toEqual([['constraint at $'], []]);
  });
});
