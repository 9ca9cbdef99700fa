import { MinLength } from 'class-validator';
import { defineClass, Mapper, t } from 'embody';
import { endpoint } from 'embody/client';
import { rejectionOf, serve } from './server';

const echo = (response, { body }) => response.writeHead(400).end(body);

async function sent(type, given, mapper = {}) {
  const { api, requests } = await serve(undefined, { mapper });
  await api.call(endpoint('PATCH', '/', { body: type }), given);
  return JSON.parse(String(requests[0].body));
}

describe('a replyOnly field', () => {
  const id = { type: String, replyOnly: true, rules: [MinLength(2)] };
  const Tag = defineClass('Tag', { id, label: String });
  const Cat = defineClass('Cat', { id, kind: t.literal('cat') });
  const Pet = defineClass('Pet', {
    id,
    tags: t.record([Tag]),
    friend: { type: t.tagged('kind', { cat: Cat }), lazy: true },
  });
  const own = { tags: { a: [{ label: 'x' }] }, friend: { kind: 'cat' } };
  const whole = {
    id: 'p1',
    tags: { a: [{ id: 't1', label: 'x' }] },
    friend: { id: 'c1', kind: 'cat' },
  };

  test.each([{}, { lossless: true }])('is in no request, at any depth: %j', async (options) => {
    const reply = Mapper.fromJSON(Pet, whole, options);
    for (const body of [own, whole, reply, Mapper.create(Pet, own as never)])
      expect(await sent(Pet, { body }, options)).toEqual(own);
    expect(await sent(Pet, { changes: whole })).toEqual(own);
  });

  test('is as any other field elsewhere', () => {
    expect(Mapper.toJSON(Mapper.fromJSON(Pet, whole))).toEqual(whole);
    expect(() => Mapper.fromJSON(Tag, { label: 'x' })).toThrow('$.id');
  });
});

describe('an instance of another class', () => {
  const Address = defineClass('Address', { id: t.int, city: String });
  const User = defineClass('User', {
    id: { type: t.int, replyOnly: true },
    name: String,
    address: Address,
    hash: { type: String, output: false },
    pin: { type: String, secret: true },
  });
  const user = () =>
    Mapper.fromJSON(
      User,
      { id: 1, name: 'Ada', address: { id: 2, city: 'Bonn' }, hash: 'h', pin: 'zebra', more: 1 },
      { lossless: true },
    );

  test('gives the fields that the body has, at any depth, but none that it hides', async () => {
    const Update = defineClass('Update', {
      id: t.int,
      name: { type: String, name: 'full_name' },
      address: defineClass('NewAddress', { city: String }),
      hash: { type: String, optional: true },
    });
    const expected = { id: 1, full_name: 'Ada', address: { city: 'Bonn' } };
    expect(await sent(Update, { body: user() })).toEqual(expected);
    expect(await sent([Update], { body: [user()] })).toEqual([expected]);
  });

  test('may have no decorators', async () => {
    class Row {
      internal = 1;
      get name() {
        return 'Ada';
      }
    }
    expect(await sent({ name: String }, { body: new Row() })).toEqual({ name: 'Ada' });
  });

  test('does not hide from their rules the instances that it holds', async () => {
    const Name = defineClass('Name', { text: { type: String, rules: [MinLength(2)] } });
    class Row {
      name = Object.assign(Mapper.create(Name, { text: 'Ada' }), { text: 'A' });
    }
    await expect(sent({ name: Name }, { body: new Row() })).rejects.toThrow('$.body.name.text');
  });

  test('is checked by the body’s class, and its secrets stay out of errors', async () => {
    const { api } = await serve(echo);
    const put = (body) => rejectionOf(api.call(endpoint('PUT', '/', { body }), { body: user() }));
    const refused = await put({ age: t.int, pin: t.int });
    expect(refused.issues.map(({ path }) => path.join('.'))).toEqual(['body.age', 'body.pin']);
    expect(refused.message).not.toContain('zebra');
    expect((await put({ pin: String })).message).toContain('{"pin":"***"}');
  });
});
