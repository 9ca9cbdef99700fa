export { commandTransport } from './remote/command-transport.js';
export { lineTransport } from './remote/line-transport.js';
export { remote } from './remote/remote.js';
export type { Transport } from './remote/transport.js';
