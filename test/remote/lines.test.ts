import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { setImmediate as tick } from 'node:timers/promises';
import { lineTransport } from 'embody/remote';

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
});

/** A server on loopback that hands each line to `answer`, and a transport to it. */
async function serve(answer: (line: string, socket: Socket) => unknown, options = {}) {
  const lines: string[] = [];
  const sockets: Socket[] = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.push(socket.on('error', () => {}));
    createInterface({ input: socket })
      .on('error', () => {})
      .on('line', (line) => (lines.push(line), answer(line, socket)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const link = lineTransport({ host: '127.0.0.1', port, timeout: 20_000, ...options });
  cleanUps.push(
    () => link.close(),
    () => server.close(),
  );
  return { link, lines, sockets, server, port };
}

const echo = (line: string, socket: Socket) =>
  line.endsWith('?') && socket.write(`${line.slice(0, -1)}\n`);

test('1,000 concurrent calls each get their own reply, in order, on one connection', async () => {
  const { link, lines, sockets } = await serve(echo);
  const names = Array.from({ length: 1000 }, (_, index) => `n${index}`);
  const replies = await Promise.all(
    names.map((name, i) => (i % 10 ? link.get(name) : link.set(name, 'v').then(() => name))),
  );
  expect(replies).toEqual(names);
  expect(lines).toEqual(names.map((name, i) => (i % 10 ? `${name}?` : `${name}=v`)));
  expect(sockets).toHaveLength(1);
});

test.each(['\n', '\r\n'])('a reply may be split anywhere, with eol %j', async (eol) => {
  const { link } = await serve(
    async (_, socket) => {
      for (const byte of Buffer.from('5 µΩ\r\n')) {
        await new Promise((done) => socket.write(Buffer.of(byte), done));
        await tick();
      }
    },
    { eol },
  );
  expect([await link.get('a'), await link.get('b')]).toEqual(['5 µΩ', '5 µΩ']);
});

test('a late reply is never given to the next call', async () => {
  const { link, sockets } = await serve(
    (line, socket) => line === 'next?' && sockets[0].write('late\n', () => socket.write('right\n')),
    { timeout: 1500 },
  );
  const [slow, next] = [link.get('slow'), link.get('next')];
  await expect(slow).rejects.toThrow(/^"slow" at 127.0.0.1:\d+: timed out after 1500 ms$/);
  expect(await next).toBe('right');
});

test('lines that nobody asked for are dropped, even if they end after the next request', async () => {
  const { link } = await serve((line, socket) =>
    socket.write(line === 'a?' ? 'one\nextra\nhalf' : ' of one\ntwo\n'),
  );
  expect([await link.get('a'), await link.get('b')]).toEqual(['one', 'two']);
});

test('a greeting is no reply, on any connection', async () => {
  const { link, server } = await serve(
    (line, socket) => (line === 'drop?' ? socket.end() : echo(line, socket)),
    { greeting: true },
  );
  server.on('connection', (socket) => socket.write('Welcome\n'));
  const replies = ['a', 'b', 'drop', 'c'].map((name) => link.get(name).catch(() => 'failed'));
  expect(await Promise.all(replies)).toEqual(['a', 'b', 'failed', 'c']);
});

test('a dropped connection fails the call under way, which is not sent again; the next reconnects', async () => {
  const { link, lines, sockets } = await serve((line, socket) =>
    line === 'drop?' ? socket.end('half') : echo(line, socket),
  );
  const [dropped, next] = [link.get('drop'), link.get('next')];
  await expect(dropped).rejects.toThrow('the connection was closed');
  expect(await next).toBe('next');
  await once(sockets[1].end(), 'close');
  expect(await link.get('idle')).toBe('idle');
  expect(lines).toEqual(['drop?', 'next?', 'idle?']);
});

test('a server that is down is an error, until it is back', async () => {
  const { link, server, port } = await serve(echo);
  await once(server.close(), 'close');
  await expect(link.set('a', '1')).rejects.toThrow('ECONNREFUSED');
  await once(server.listen(port, '127.0.0.1'), 'listening');
  expect(await link.get('a')).toBe('a');
});

test('an endless reply, and one that is not UTF-8, are errors', async () => {
  const flood = (socket: Socket) =>
    socket.write('x'.repeat(65536), (error) => error ?? flood(socket));
  const { link } = await serve((line, socket) =>
    line === 'endless?'
      ? flood(socket)
      : line === 'latin?'
        ? socket.write('µ\n', 'latin1')
        : echo(line, socket),
  );
  await expect(link.get('endless')).rejects.toThrow('the reply is longer than 1048576 bytes');
  await expect(link.get('latin')).rejects.toThrow('the reply is not valid UTF-8');
  expect(await link.get('a')).toBe('a');
});

test('a value or a name that holds a line break is refused', async () => {
  const { link, lines } = await serve(echo, { eol: ';;\n' });
  for (const text of ['a\nb=1', 'a\r', '\n']) {
    await expect(link.set('mode', text)).rejects.toThrow(
      '$.mode: a line break would start another command',
    );
    await expect(link.get(text)).rejects.toThrow('a line break');
  }
  const { link: other } = await serve(echo, { eol: ';;' });
  await expect(other.set('mode', 'a;')).rejects.toThrow('a line break');
  await link.close();
  expect(lines).toEqual([]);
});

test('ack and format', async () => {
  const format = { get: (name) => `GET ${name}`, set: (name, text) => `SET ${name} ${text}` };
  for (const ack of ['OK', /^OK/g, true]) {
    const { link, lines } = await serve(
      (line, socket) => socket.write(line.endsWith('9') ? 'ERR\n' : 'OK\n'),
      { ack, format },
    );
    await link.set('v', '1');
    await link.set('v', '2');
    const outcome = await link.set('v', '9').catch((error) => error.message.split(': ')[1]);
    expect(outcome).toBe(ack === true ? undefined : `expected the reply ${ack}, got "ERR"`);
    expect(await link.get('v')).toBe('OK');
    expect(lines).toEqual(['SET v 1', 'SET v 2', 'SET v 9', 'GET v']);
  }
});

test('close delivers what was sent before it, and refuses what comes after', async () => {
  const { link, lines } = await serve(echo);
  void link.set('a', '1');
  await link.close();
  expect(lines).toEqual(['a=1']);
  await expect(link.get('a')).rejects.toThrow('the transport is closed');
});

test('bad options are refused', () => {
  expect(() => lineTransport({ port: 0, eol: '' } as any)).toThrowErrorMatchingSnapshot();
  expect(() =>
    lineTransport({ host: '127.0.0.1', port: 1, timeout: Infinity }),
  ).toThrowErrorMatchingSnapshot();
});

test.each([
  ['at once', ['1\r\n']],
  ['with the line feed in a later packet', ['1\r', '\n']],
])('under eol "\\r", a device that answers with CRLF %s is read', async (_, packets) => {
  async function answer(_: string, socket: Socket) {
    for (const packet of packets)
      await new Promise((sent) => socket.write(packet, sent)).then(tick);
  }
  const { link } = await serve(answer, { eol: '\r' });
  expect([await link.get('a'), await link.get('b'), await link.get('c')]).toEqual(['1', '1', '1']);
});
