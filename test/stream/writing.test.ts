import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Attr, DefinitionError, Mapper, t } from 'embody';
import { drain, itemsOf } from '../support/streams';

class User {
  @Attr(t.bigint({ wire: 'number' })) userId!: bigint;
  @Attr(String) name = 'Zoë\n';
  @Attr(String, { output: false }) password = 'secret';
}

const users = Mapper.parse([User], '[{"userId":1},{"userId":9007199254740993}]');
const whole = '[{"userId":1,"name":"Zoë\\n"},{"userId":9007199254740993,"name":"Zoë\\n"}]';
const written = async (items, options?) =>
  (await itemsOf(Mapper.stringifyStream(items, options))).join('');

test('an array is what stringify writes, from sync and async iterables', async () => {
  for (const items of [users, new Set(users), Readable.from(users), Mapper.stream(User, whole)]) {
    expect(await written(items)).toBe(whole);
  }
  expect(await written([])).toBe('[]');
  expect(await written([undefined], { type: t.unknown })).toBe('[null]');
});

test('JSON Lines, with a type and a mapper’s options', async () => {
  const options = { format: 'lines', type: User, naming: 'snake_case' };
  expect(await written([{ userId: 2n, password: 'x' }, users[0]], options)).toBe(
    '{"user_id":2}\n{"user_id":1,"name":"Zoë\\n"}\n',
  );
  expect(await written([], options)).toBe('');
});

test('it fits pipeline, Response and web streams', async () => {
  const sink = new PassThrough();
  await pipeline(Mapper.stringifyStream(users), sink);
  expect(await text(sink)).toBe(whole);
  expect(await text(Readable.from(Mapper.stringifyStream(users)))).toBe(whole);
  expect(await new Response(Mapper.stringifyStream(users)).text()).toBe(whole);
  expect(await text(Mapper.stringifyStream(users).pipeThrough(new TextDecoderStream()))).toBe(
    whole,
  );
});

test('a bad item has its index, and the array is left open', async () => {
  const { items, error } = await drain(Mapper.stringifyStream([1, 'x', 3], { type: t.int }));
  expect([items, error!.message]).toEqual([['[1'], '$[1]: expected an integer, got "x"']);
  await expect(new Response(Mapper.stringifyStream([{ ...users[0] }])).text()).rejects.toThrow(
    '$[0]: expected an instance of a mapped class',
  );
});

test('it takes an item only when asked, and stopping closes the items', async () => {
  const log: string[] = [];
  function* endless() {
    try {
      for (;;) yield log.push('item');
    } finally {
      log.push('closed');
    }
  }
  const reader = Mapper.stringifyStream(endless()).getReader();
  await reader.read();
  await new Promise(setImmediate);
  await reader.cancel();
  for await (const chunk of Mapper.stringifyStream(endless())) if (chunk) break;
  expect(log).toEqual(['item', 'closed', 'item', 'closed']);
});

test('mistakes come out at the call', () => {
  expect(() => Mapper.stringifyStream(users[0] as any)).toThrow('expected an iterable of items');
  for (const options of [{ format: 'csv' }, { type: Array }, { space: 2 }]) {
    expect(() => Mapper.stringifyStream(users, options as any)).toThrow(DefinitionError);
  }
});
