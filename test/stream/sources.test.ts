import { PassThrough, Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { defineClass, Mapper, t } from 'embody';

const Row = defineClass('Row', { id: t.int });

async function all<T>(items: AsyncIterable<T>) {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}

const tick = () => new Promise((resolve) => setTimeout(resolve, 5));

describe('a Response', () => {
  test('that has been read is an error', async () => {
    const response = new Response('{"id":1}\n');
    await all(Mapper.stream(Row, response));
    expect(() => Mapper.stream(Row, response, { format: 'lines' })).toThrow(
      'has been read already',
    );
  });

  test('with no body, as React Native’s, is read whole', async () => {
    const response = { bodyUsed: false, text: async () => '[{"id":1}]' };
    expect(await all(Mapper.stream(Row, response))).toEqual([{ id: 1 }]);
  });

  test('gives bytes to a loop over its body under bytes: true', async () => {
    const { body } = new Response(Mapper.stringifyStream([1], { bytes: true }));
    expect(Buffer.concat(await all(body as any)).toString()).toBe('[1]');
  });
});

/** Sources that give nothing, each with a test of whether it has been closed. */
const IDLE: Record<string, () => [any, () => boolean]> = {
  'a Node stream'() {
    const stream = new PassThrough();
    return [stream, () => stream.destroyed];
  },
  'a web stream'() {
    let isClosed = false;
    return [new ReadableStream({ cancel: () => void (isClosed = true) }), () => isClosed];
  },
  'an iterator'() {
    let isClosed = false;
    const iterator = {
      next: () => new Promise(() => {}),
      return: async () => ({ done: (isClosed = true) }),
    };
    return [{ [Symbol.asyncIterator]: () => iterator }, () => isClosed];
  },
};

describe.each(Object.entries(IDLE))('%s that is idle is closed at once', (_, open) => {
  test.each<[string, (source) => Promise<unknown>]>([
    ['by return before the first item', (source) => Mapper.stream(Row, source).return()],
    [
      'by return while an item is awaited',
      async (source) => {
        const rows = Mapper.stream(Row, source);
        rows.next();
        await tick();
        await rows.return();
      },
    ],
    ['when its text is cancelled unread', (source) => Mapper.stringifyStream(source).cancel()],
    [
      'when its text is cancelled during a read, through a stream of rows',
      async (source) => {
        const reader = Mapper.stringifyStream(Mapper.stream(Row, source)).getReader();
        reader.read();
        await tick();
        await reader.cancel();
      },
    ],
    [
      'when the Node stream of its text is destroyed',
      async (source) => {
        const text = Readable.from(Mapper.stringifyStream(source)).resume();
        await tick();
        text.destroy();
      },
    ],
  ])('%s', async (__, stop) => {
    const [source, isClosed] = open();
    await stop(source);
    await tick();
    expect(isClosed()).toBe(true);
  });
});

describe("format: 'sequence'", () => {
  const read = (source, options = {}) =>
    all(Mapper.stream(t.unknown, source, { format: 'sequence', ...options }));

  test('reads values one after another, however the text is cut', async () => {
    const text = '{\n "a": "}"\n}\n[1][2] 3 "x"null\x1e12345678901234567890\n\x1e{}';
    const values = [{ a: '}' }, [1], [2], 3, 'x', null, 12345678901234567890n, {}];
    expect(await read(text)).toEqual(values);
    expect(await read([...text])).toEqual(values);
  });

  test('goes on after a record that is cut short, but not after text that is', async () => {
    const onError = jest.fn();
    expect(await read('\x1e{"a":\x1e1\n', { onError })).toEqual([1]);
    expect(onError).toHaveBeenCalledTimes(1);
    await expect(read('1 {"a":', { onError })).rejects.toThrow(
      '$[1]: invalid JSON at line 1, column 8',
    );
    await expect(read('1, 2', { onError })).rejects.toThrow('unexpected ","');
  });

  test('is named where it is the remedy', async () => {
    for (const text of ['{\n"id":1\n}\n{\n"id":2\n}', '[][]', '[\n]\n[\n]', '{"id":1}{"id":2}\n']) {
      await expect(all(Mapper.stream(Row, text))).rejects.toThrow("format: 'sequence'");
      expect(() => Mapper.parse(t.unknown, text)).toThrow("format: 'sequence'");
    }
  });
});

test('gzip is named as the cause', async () => {
  const bytes = gzipSync('[]');
  expect(() => Mapper.parse([Row], bytes)).toThrow('compressed with gzip');
  await expect(all(Mapper.stream(Row, bytes))).rejects.toThrow('compressed with gzip');
});
