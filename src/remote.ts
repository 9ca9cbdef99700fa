/**
 * Properties that an instrument or a program holds.
 * @module embody/remote
 */
export { commandTransport } from './remote/command-transport.js';
export {
  type LineTransport,
  lineTransport,
  type LineTransportOptions,
} from './remote/line-transport.js';
export { type Remote, remote } from './remote/remote.js';
export type { Transport } from './remote/transport.js';
