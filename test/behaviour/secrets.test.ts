import { IsEmail } from 'class-validator';
import { Attr, defineClass, Lazy, Obj, t } from 'embody';
import { errorOf, mapper } from '../support/mapper';

class User {
  @Attr(String) name!: string;
  @Attr(String, { output: false }) password!: string;
}

class Named {
  @Attr(String) name!: string;
}

const newUser = () => mapper.fromJSON(User, { name: 'a', password: 'secret' });

const REMEMBERING = [{ unknownKeys: 'keep' }, { lossless: true }] as const;

describe('a secret stays in', () => {
  test.each(REMEMBERING)('under a key that no field takes, with %j', (options) => {
    const named = mapper.fromJSON(Named, { name: 'x', owners: [newUser()] }, options);
    expect(mapper.stringify(named)).toBe('{"name":"x","owners":[{"name":"a"}]}');
    expect(mapper.stringify(mapper.fromJSON(Named, newUser(), options))).toBe('{"name":"a"}');
  });

  test('inside a Map, a Set or a wrapper with its own toJSON', () => {
    class Page {
      toJSON = () => ({ items: [newUser()] });
    }
    const amount = new (class {
      toJSON = () => '1.50';
    })();
    const value = [new Map([['a', newUser()]]), new Set([newUser()]), new Page(), amount];
    const user = { name: 'a' };
    expect(mapper.toJSON(value, { type: t.unknown })).toEqual([
      { a: user },
      [user],
      { items: [user] },
      amount,
    ]);
  });

  test('in the error of a lazy field below it', () => {
    class Card {
      @Lazy @Attr(t.int) pin!: number;
    }
    class Wallet {
      @Obj(Card, { output: false }) card!: Card;
    }
    const { card } = mapper.fromJSON(Wallet, { card: { pin: 'secret' } });
    expect(errorOf(() => card.pin).message).toBe('$.card.pin: expected an integer, got a string');
  });
});

const optional = (type, options = {}) => ({ type, optional: true, ...options });

describe('secret', () => {
  const Config = defineClass('Config', {
    key: optional(t.int, { secret: true }),
    later: optional([t.enum(['a'])], { secret: true, lazy: true }),
    mail: optional(String, { secret: true, rules: [IsEmail({}, { message: '$value is bad' })] }),
  });

  test('is written', () => {
    expect(mapper.toJSON(mapper.fromJSON(Config, { key: 1 }))).toEqual({ key: 1 });
    expect(mapper.describe(Config).fields[0].secret).toBe(true);
  });

  test.each<[string, () => unknown]>([
    ['inflating', () => mapper.fromJSON(Config, { key: 'hunter2' })],
    ['a lazy read', () => mapper.fromJSON(Config, { later: ['hunter2'] }).later],
    ['a rule', () => mapper.fromJSON(Config, { mail: 'hunter2' })],
    ['a patch', () => mapper.patch(new Config(), { key: 'hunter2' })],
    ['a clone', () => mapper.clone(new Config(), { key: 'hunter2' })],
    ['a form', () => mapper.fromForm(Config, new URLSearchParams('key=hunter2'))],
    ['deflating', () => mapper.toJSON(Object.assign(new Config(), { key: 'hunter2' }))],
    ['deflating a list', () => mapper.toJSON({ later: ['hunter2'] }, { type: Config })],
  ])('is not echoed by %s', (_, work) => {
    expect(JSON.stringify(errorOf(work).issues)).not.toContain('hunter2');
  });
});

test.each<[string, object, object]>([
  [
    'in place of the object around it',
    { type: String, name: ['a', 'b'], secret: true },
    { a: 'hunter2' },
  ],
  [
    'as an unknown id',
    { type: t.ref(defineClass('Key', { id: { type: String, secret: true } })) },
    { x: 'hunter2' },
  ],
])('a secret is not echoed %s', (_, x, json) => {
  const Row = defineClass('Row', { x } as any);
  expect(errorOf(() => mapper.fromJSON(Row, json)).message).not.toContain('hunter2');
});
