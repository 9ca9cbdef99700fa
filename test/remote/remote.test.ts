import { inspect } from 'node:util';
import { t } from 'embody';
import { remote } from 'embody/remote';

function inMemory(entries = {}) {
  const held = new Map<string, string>(Object.entries(entries));
  return {
    held,
    get: async (name) => held.get(name)!,
    set: async (name, text) => held.set(name, text),
  };
}

test.each<[any, unknown, string]>([
  [String, ' a b ', ' a b '],
  [String, '', ''],
  [Number, -1.5, '-1.5'],
  [Boolean, false, 'false'],
  [BigInt, 2n ** 64n, '18446744073709551616'],
  [t.bigint({ wire: 'number' }), 2n ** 64n, '18446744073709551616'],
  [Date, new Date(0), '1970-01-01T00:00:00.000Z'],
  [t.date({ format: 'unix' }), new Date(5000), '5'],
  [t.nullable(Number), null, ''],
  [[Number], [1, 2], '[1,2]'],
  [t.record(String), { a: 'b' }, '{"a":"b"}'],
])('a value crosses as text and comes back: %#', async (type, value, text) => {
  const transport = inMemory();
  const device: any = new (remote({ x: type }))(transport);
  expect(await device.x(value)).toBeUndefined();
  expect(transport.held.get('x')).toBe(text);
  expect(await device.x()).toEqual(value);
});

test('replies go through standard coercions, and nothing is cached', async () => {
  const transport = inMemory({ on: 'ON', V: '+5.0E+00' });
  const device = new (remote({ on: Boolean, volts: { type: Number, name: 'V' }, list: [Number] }))(
    transport,
  );
  expect([await device.on(), await device.volts()]).toEqual([true, 5]);
  transport.held.set('V', 'ERR').set('list', '1;2');
  await expect(device.volts()).rejects.toThrow('$.V: expected a number, got "ERR"');
  await expect(device.list()).rejects.toThrow('$.list: invalid JSON at line 1, column 2');
});

test('a bad value, undefined and a readonly property send nothing', async () => {
  const transport = inMemory();
  const Device = remote({
    level: t.refine(t.int, (n) => n < 10, 'a level below 10'),
    id: { type: String, readonly: true },
  });
  const device: any = new Device(transport);
  await expect(device.level('5')).rejects.toThrow('$.level: expected an integer, got "5"');
  await expect(device.level(10)).rejects.toThrow('$.level: expected a level below 10, got 10');
  await expect(device.level(undefined)).rejects.toThrow('$.level: expected a level below 10');
  await expect(device.id('x')).rejects.toThrow('$.id: the field is readonly');
  expect(transport.held.size).toBe(0);
});

test('a list of names gives strings, and each instance has its own transport, out of sight', async () => {
  class Device extends remote(['mode']) {}
  const [a, b] = [new Device(inMemory({ mode: '1' })), new Device(inMemory({ mode: '2' }))];
  expect([await a.mode(), await b.mode()]).toEqual(['1', '2']);
  expect([inspect(a), JSON.stringify(a)]).toEqual(['Device {}', '{}']);
});

test('mistakes are listed together', () => {
  expect(() =>
    remote({ then: String, constructor: String, x: { type: String, readOnly: true } } as any),
  ).toThrowErrorMatchingSnapshot();
  class Device extends remote(['mode']) {}
  expect(() => new Device(undefined as any)).toThrowErrorMatchingSnapshot();
});
