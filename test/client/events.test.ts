import { endpoint, ReplyError } from 'embody/client';
import { all, rejectionOf, replyingWith } from './server';

/** The events in some text, which comes a byte at a time. */
function eventsIn(text: string, options = {}, mediaType = 'text/event-stream') {
  const body = new ReadableStream({
    start(controller) {
      for (const byte of Buffer.from(text)) controller.enqueue(Uint8Array.of(byte));
      controller.close();
    },
  });
  const listen = endpoint('GET', '/', { reply: { format: 'events', ...options } });
  return replyingWith(body, { headers: { 'content-type': mediaType } }).call(listen);
}

test.each(['\n', '\r\n', '\r'])(
  'an id lasts until the next, with lines that end in %j',
  async (end) => {
    const text =
      '\ufeffid: 1\ndata: a\n\ndata: b\ndata\n\n\nid: 2\n\n: ping\n\ndata:\n\nid\ndata: d\n\n';
    const whole = replyingWith(text.replaceAll('\n', end)).call(
      endpoint('GET', '/', { reply: { format: 'events', whole: true } }),
    );
    for (const stream of [whole, eventsIn(text.replaceAll('\n', end), { whole: true })])
      expect((await all(await stream)).map(({ id, data }) => [id, data])).toEqual([
        ['1', 'a'],
        ['1', 'b\n'],
        ['2', ''],
        [undefined, 'd'],
      ]);
  },
);

test.each(['data: pay 10', 'data: pay 10\n', 'data: pay 10\r'])(
  'an event that is cut off, as %j, is not delivered',
  async (cut) => {
    const events = await eventsIn(`data: pay 5\n\n${cut}`, { type: String });
    expect((await events.next()).value).toBe('pay 5');
    const error = await rejectionOf(events.next());
    expect([error instanceof ReplyError, error.message]).toEqual([
      true,
      expect.stringContaining('in the middle of an event'),
    ]);
  },
);

test.each(['', ': bye', 'data: [DONE]'])('a stream may end with %j', async (last) => {
  expect(await all(await eventsIn(`data: 1\n\n${last}`))).toEqual([1]);
  expect(await all(await eventsIn(last))).toEqual([]);
});

test('a reply of another type is an error, unless it has events or is a 204', async () => {
  const error = await rejectionOf(all(await eventsIn('Try later', {}, 'text/plain')));
  expect([error instanceof ReplyError, error.body]).toEqual([true, 'Try later']);
  expect(error.message).toContain('expected events, got text/plain');
  expect(await all(await eventsIn('data: 1\n\n', {}, 'text/plain'))).toEqual([1]);
  const listen = endpoint('GET', '/', { reply: { format: 'events' } });
  expect(await all(await replyingWith(null, { status: 204 }).call(listen))).toEqual([]);
});
