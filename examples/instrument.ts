// A power supply that speaks NAME=VALUE and NAME? over TCP, simulated on loopback.
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { t } from 'embody';
import { lineTransport, remote } from 'embody/remote';

class Supply extends remote({
  voltage: Number,
  output: Boolean,
  mode: t.enum(['CV', 'CC']),
  serial: { type: String, name: 'SN', readonly: true },
}) {
  async switchOn(volts: number) {
    await this.voltage(volts);
    await this.output(true);
  }
}

const state = new Map(Object.entries({ voltage: '0.00', output: 'OFF', mode: 'cv', SN: 'A-1042' }));

const instrument = createServer((socket) => {
  createInterface({ input: socket }).on('line', (line) => {
    console.log(`  instrument got ${line}`);
    const [name, value] = line.split('=');
    if (value === undefined) socket.write(`${state.get(name.slice(0, -1))}\n`);
    else state.set(name, value);
  });
});

async function main() {
  await once(instrument.listen(0, '127.0.0.1'), 'listening');
  const { port } = instrument.address() as AddressInfo;
  const link = lineTransport({ host: '127.0.0.1', port });
  const supply = new Supply(link);
  try {
    console.log({ serial: await supply.serial(), mode: await supply.mode() });
    console.log({ output: await supply.output() });
    await supply.switchOn(5);
    const volts: number = await supply.voltage();
    console.log({ volts, output: await supply.output() });
    await supply.voltage(NaN).catch((error: Error) => console.log(error.message));
  } finally {
    await link.close();
    instrument.close();
  }
}

export default main();
