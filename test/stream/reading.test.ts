import { Readable } from 'node:stream';
import { registerDecorator } from 'class-validator';
import { Attr, DefinitionError, Lazy, Mapper, t } from 'embody';
import { SAVED_AS } from '../support/encodings';
import { cut, drain, itemsOf } from '../support/streams';

class Order {
  @Attr(t.int) id!: number;
  @Attr(String, { optional: true }) note?: string;
}

const orders = [{ id: 1, note: 'café 😀' }, { id: 2 }];
const array = JSON.stringify(orders);
const lines = orders.map((order) => `${JSON.stringify(order)}\n`).join('');

/** The ids that came, then the message of the error. It must be the same however the text is cut. */
async function outcome(text: string | Buffer, options?) {
  const [whole, inBits] = await Promise.all(
    [text, cut(text)].map(async (source) => {
      const { items, error } = await drain(Mapper.stream(Order, source, options));
      return [...items.map(({ id }) => id), ...(error ? [error.message] : [])];
    }),
  );
  expect(inBits).toEqual(whole);
  return whole;
}

describe('sources', () => {
  const bytes = Buffer.from(array);
  function* oneBuffer() {
    const buffer = new Uint8Array(1);
    for (buffer[0] of bytes) yield buffer;
  }
  test.each<[string, () => any]>([
    ['text', () => array],
    ['bytes', () => bytes],
    ['an ArrayBuffer', () => new Uint8Array(bytes).buffer],
    ['text and bytes by turns', () => [Buffer.from('['), array.slice(1, -1), Buffer.from(']')]],
    ['one buffer, filled again and again', oneBuffer],
    ['a Node stream', () => Readable.from(cut(bytes, [5]))],
    ['a web stream', () => new Blob([array]).stream()],
    ['a web stream of text', () => new Blob([array]).stream().pipeThrough(new TextDecoderStream())],
    ['a Response', () => new Response(array)],
    ['a Blob', () => new Blob([array])],
  ])('%s', async (_, source) => {
    const items = await itemsOf(Mapper.stream(Order, source()));
    expect(items).toEqual(orders);
    expect(items[0]).toBeInstanceOf(Order);
  });

  test('a chunk far longer than a piece', async () => {
    const many = Array.from({ length: 9000 }, (_, id) => ({ id, note: '名前😀' }));
    expect(await itemsOf(Mapper.stream(Order, Buffer.from(JSON.stringify(many))))).toEqual(many);
  });

  test('what is no source, and wrong options, are refused', async () => {
    const promised: any = Promise.resolve(new Response(array));
    expect(() => Mapper.stream(Order, promised)).toThrow('got an instance of Promise');
    await expect(itemsOf(Mapper.stream(Order, orders as any))).rejects.toThrow(
      'expected chunks of text or bytes, got an object',
    );
    const wrong: any[] = [
      { at: 'data' },
      { at: ['a'], format: 'lines' },
      { format: 'csv' },
      { onError: 1 },
      { onErorr() {} },
    ];
    for (const options of wrong)
      expect(() => Mapper.stream(Order, array, options)).toThrow(DefinitionError);
  });
});

describe('formats', () => {
  test.each(Object.entries(SAVED_AS))('saved as %s', async (_, save) => {
    expect(await outcome(save(JSON.stringify(orders, null, 2)))).toEqual([1, 2]);
    expect(await outcome(save(`\n${lines} \n\n{"id":"x"}\n`))).toEqual([
      1,
      2,
      '$[2].id: expected an integer, got "x" (line 6)',
    ]);
  });

  test('an array under keys, whatever lies around it', async () => {
    const text = `{"data":[9],"a":{"x":[{"data":"]"}],"d\\u0061ta":${array},"b":-1e3},"c":{"data":[]}}`;
    expect(await outcome(text, { at: ['a', 'data'] })).toEqual([1, 2]);
    expect(await outcome(`[0,{"a":${array}},2]`, { at: [1, 'a'] })).toEqual([1, 2]);
  });

  test('lines may hold arrays, lack their last end, or come from several files', async () => {
    expect(await itemsOf(Mapper.stream([t.int], '[1]\n[2]', { format: 'lines' }))).toEqual([
      [1],
      [2],
    ]);
    expect(await outcome(`\ufeff${lines}\ufeff${lines}`)).toEqual([1, 2, 1, 2]);
  });

  test('no items', async () => {
    expect(await outcome(' [ ] ')).toEqual([]);
    expect(await outcome('\n', { format: 'lines' })).toEqual([]);
    expect(await itemsOf(Mapper.stream(Order, new Response(null), { format: 'lines' }))).toEqual(
      [],
    );
  });
});

describe('options', () => {
  test('long integers stay exact, and a mapper’s options apply', async () => {
    class Row {
      @Attr(BigInt) rowId!: bigint;
      @Attr(Number) price!: number;
    }
    const api = new Mapper({ naming: 'snake_case', lossless: true });
    const text = '{"price":1.50,"row_id":9007199254740993,"other":1}';
    const [row] = await itemsOf(api.stream(Row, cut(`[${text}]`)));
    expect(String(row.rowId)).toBe('9007199254740993');
    expect(api.stringify(row)).toBe(text);
  });

  test('lazy fields, warnings and limits have the whole path', async () => {
    class Row {
      @Lazy @Attr(Date) at!: Date;
    }
    const paths: unknown[] = [];
    const onWarning = ({ path }) => paths.push(path);
    const text = '{"data":[{"at":"never"},{"at":"2024-02-29","x":1}]}';
    const [first] = await itemsOf(
      Mapper.stream(Row, text, { at: ['data'], unknownKeys: 'warn', onWarning }),
    );
    expect(() => first.at).toThrow('$.data[0].at: expected a date');
    expect(paths).toEqual([['data', 1, 'x']]);
    expect(await outcome(`[{"id":1},{"id":${'9'.repeat(4301)}}]`)).toEqual([
      1,
      '$[1].id: an integer may have at most 4300 digits',
    ]);
    const { error } = await drain(Mapper.stream([t.int], '[[],[true,true]]', { maxIssues: 1 }));
    expect(error!.issues.map(({ path }) => path)).toEqual([[1, 0], [1]]);
  });

  test('asynchronous rules are awaited', async () => {
    class Row {
      @Attr(t.int) id!: number;
    }
    registerDecorator({
      target: Row,
      propertyName: 'id',
      async: true,
      validator: { validate: async (id) => id < 2, defaultMessage: () => 'it is taken' },
    });
    const { items, error } = await drain(Mapper.stream(Row, lines));
    expect([items, error!.message]).toEqual([[{ id: 1 }], '$[1].id: it is taken (line 2)']);
  });
});

describe('bad items', () => {
  const bad = ['{"id":1}', '{"id":true}', '{"id":3,}', '{"id":4}'];

  test('one ends the stream, after those before it', async () => {
    expect(await outcome(`{"data":[${bad}]}`, { at: ['data'] })).toEqual([
      1,
      '$.data[1].id: expected an integer, got true',
    ]);
  });

  test.each([
    [`[${bad}]`, '', 'line 1, column 31'],
    [bad.join('\n'), ' (line 2)', 'line 3, column 9'],
  ])('onError is awaited, and they are passed over: %j', async (text, line, place) => {
    const seen: unknown[] = [];
    async function onError({ message }) {
      await new Promise(setImmediate);
      seen.push(message);
    }
    for await (const { id } of Mapper.stream(Order, text, { onError })) seen.push(id);
    expect(seen).toEqual([
      1,
      `$[1].id: expected an integer, got true${line}`,
      `$[2]: invalid JSON at ${place}: unexpected "}"; JSON allows no trailing comma`,
      4,
    ]);
  });
});

describe('bad text is an error even with onError', () => {
  const onError = () => {};

  test.each<[string, object, ...unknown[]]>([
    ['', {}, "$: the text is empty; if that means no items, pass format: 'lines'"],
    [
      '[{"id":1}',
      {},
      1,
      '$: invalid JSON at line 1, column 10: unexpected end; the text is cut off',
    ],
    [
      '[{"id":1},\n{"i',
      {},
      1,
      '$[1]: invalid JSON at line 2, column 4: unexpected end; the text is cut off',
    ],
    [
      '{"id":1}\n{"id":2',
      {},
      1,
      '$[1]: invalid JSON at line 2, column 8: unexpected end; the text is cut off',
    ],
    [
      '[{"id":1},\n]',
      {},
      1,
      '$[1]: invalid JSON at line 2, column 1: unexpected "]"; JSON allows no trailing comma',
    ],
    [
      '[{"id":1} {"id":2}]',
      {},
      1,
      '$: invalid JSON at line 1, column 11: unexpected "{"; a comma may be missing',
    ],
    ['[{"id":1},oops,{"id":2}]', {}, 1, '$[1]: invalid JSON at line 1, column 11: unexpected "o"'],
    ['[{"id":1}]]', {}, 1, '$: invalid JSON at line 1, column 11: unexpected "]"'],
    [
      '[]\n[]',
      {},
      "$: invalid JSON at line 2, column 1: the document has ended; for JSON Lines, pass format: 'lines'",
    ],
    ['<html>', { format: 'array' }, expect.stringContaining('it looks like HTML')],
    [
      '{"a":[]}',
      { format: 'array' },
      '$: expected an array, got an object; give the keys that lead to the array in at',
    ],
    ['{"a":{"data":[]}}', { at: ['data'] }, '$.data: expected an array, but the key is missing'],
    ['{"a":{}}', { at: ['a', 'b', 'c'] }, '$.a.b: expected an object, but the key is missing'],
    ['{\n"a":[]}', {}, expect.stringContaining('got an object; give the keys')],
    ['{"a":null}', { at: ['a'] }, '$.a: expected an array, got null'],
    ['[]', { at: ['a'] }, '$: expected an object, got an array'],
    ['12', { at: ['a'] }, '$: expected an object, got 12'],
    [
      '{"a":[{"id":1}],"a":[]}',
      { at: ['a'] },
      1,
      '$.a: the key comes twice, and the first has been read',
    ],
    [
      '{"a":[{"id":1}],"b":[01]}',
      { at: ['a'] },
      1,
      '$.b[0]: invalid JSON at line 1, column 23: unexpected "1"',
    ],
    ['{"b":[[[]]]}', { at: ['a'], maxDepth: 3 }, '$.b[0][0]: nested more than 3 deep (maxDepth)'],
  ])('%j, %j', async (text, options, ...expected) => {
    expect(await outcome(text, { ...options, onError })).toEqual(expected);
  });

  test('a number that may be cut off is not delivered', async () => {
    expect((await drain(Mapper.stream(t.int, '[1,2,3', { onError }))).items).toEqual([1, 2]);
  });

  test('bytes that are not valid', async () => {
    const refusal = '$: the bytes are not valid UTF-8; save the text as UTF-8';
    const latin = Buffer.from('[{"id":1},{"id":2,"note":"café"}]', 'latin1');
    expect(await outcome(latin, { onError })).toEqual([1, refusal]);
    expect(await outcome(Buffer.from('{"id":1}\né').subarray(0, -1))).toEqual([1, refusal]);
    expect(await outcome(Buffer.from('[\0\0\0]\0\0\0'))).toEqual([
      expect.stringContaining('UTF-32'),
    ]);
  });

  test('maxBytes limits each item, and not the whole', async () => {
    const size = Buffer.byteLength(JSON.stringify(orders[0]));
    const tooLong = `$[0]: the value is longer than ${size - 1} bytes (maxBytes)`;
    expect(await outcome(array, { maxBytes: size })).toEqual([1, 2]);
    expect(await outcome(lines, { maxBytes: size })).toEqual([1, 2]);
    expect(await outcome(array, { maxBytes: size - 1, onError })).toEqual([tooLong]);
    expect(await outcome(lines, { maxBytes: size - 1, onError })).toEqual([`${tooLong} (line 1)`]);
  });

  test.each(['["', '[[', '[1', '{"a":"'])(
    'an item that starts %s and never ends is refused at that size',
    async (start) => {
      let chunks = 0;
      function* endless() {
        yield start;
        while (++chunks) yield '1'.repeat(100);
      }
      const { error } = await drain(
        Mapper.stream(t.unknown, endless(), { maxBytes: 1000, onError }),
      );
      expect([error!.issues[0].code, chunks]).toEqual(['limit', 10]);
    },
  );
});

describe('flow', () => {
  test.each([
    ['[', '{"id":1},'],
    ['', '{"id":1}\r'],
  ])('it reads no chunk before it needs one: %j', async (start, each) => {
    let chunks = 0;
    function* endless() {
      yield start;
      while (++chunks) yield Buffer.from(each);
    }
    const stream = Mapper.stream(Order, endless());
    expect(chunks).toBe(0);
    for (const count of [1, 2, 3]) {
      await stream.next();
      await new Promise(setImmediate);
      expect(chunks).toBe(count);
    }
  });

  test.each([
    ['leaving the loop', '[{"id":1},'],
    ['a bad item', '[{},'],
    ['bad text', '[,'],
  ])('%s closes the source', async (_, text) => {
    const cancel = jest.fn();
    const web = new ReadableStream({ start: (queue) => queue.enqueue(Buffer.from(text)), cancel });
    const node = new Readable({ read() {} });
    node.push(text);
    for (const source of [new Response(web), node]) {
      const stream = Mapper.stream(Order, source);
      await stream.next().then(
        () => stream.return(),
        () => {},
      );
    }
    expect([cancel.mock.calls.length, web.locked, node.destroyed]).toEqual([1, false, true]);
  });

  test('the source’s own error comes as it is', async () => {
    const failure = new Error('connection reset');
    async function* broken() {
      yield lines;
      throw failure;
    }
    await expect(itemsOf(Mapper.stream(Order, broken(), { onError() {} }))).rejects.toBe(failure);
  });
});
