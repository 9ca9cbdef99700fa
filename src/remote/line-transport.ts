import { optionProblems } from '../catalog/check-options.js';
import { mustBeBoolean, mustBeString } from '../catalog/option.js';
import { mappingError, refuse } from '../support/errors.js';
import { quote } from '../support/excerpt.js';
import { LineConnection } from './line-connection.js';
import { checkTimeout, queue, type Transport } from './transport.js';

/** The options of `lineTransport`. */
export interface LineTransportOptions {
  /** The device's name or address. */
  host: string;
  /** Its TCP port. */
  port: number;
  /** For each request, from when its turn comes. The default is 5000 ms. */
  timeout?: number;
  /** What ends a line, in both directions. The default is `'\n'`. */
  eol?: string;
  /** A set waits for a reply: any line for `true`, or else this one. */
  ack?: boolean | string | RegExp;
  /** The device sends a line when a connection opens, which is no reply. */
  greeting?: boolean;
  /** The lines to send, in place of `NAME?` and `NAME=VALUE`. */
  format?: {
    /** The line that asks for a property. */
    get?(name: string): string;
    /** The line that sets a property. */
    set?(name: string, text: string): string;
  };
}

/** A transport over one TCP connection. */
export interface LineTransport extends Transport {
  /** Finishes the calls made so far, then disconnects. Later calls are refused. */
  close(): Promise<void>;
}

const OPTIONS = {
  host: { check: mustBeString },
  port: {},
  timeout: {},
  eol: { check: mustBeString },
  ack: {},
  greeting: { check: mustBeBoolean },
  format: {},
};

/** Speaks lines over TCP, one request at a time. It connects when needed, also after a fault. */
export function lineTransport(options: LineTransportOptions): LineTransport {
  const { host, port, timeout = 5000, eol = '\n', ack = false, greeting, format } = options;
  checkTimeout(timeout);
  refuse(
    'The transport',
    [
      ...optionProblems(options, OPTIONS),
      !host && "it needs a host. Write { host: '127.0.0.1', port }",
      !(Number.isInteger(port) && port > 0 && port < 65536) && 'port must be from 1 to 65535',
      !eol && 'eol must not be empty',
    ].filter((problem) => typeof problem === 'string'),
    'made',
  );
  const enqueue = queue();
  let connection: LineConnection | undefined;
  let closed = false;

  async function send(name: string, line: string, expected: typeof ack): Promise<string> {
    if (/[\n\r]/.test(line) || (line + eol).indexOf(eol) < line.length) {
      const message = 'a line break would start another command, so nothing was sent';
      throw mappingError('constraint', message, { reason: 'not_sendable' }, [name]);
    }
    try {
      if (closed) throw new Error('the transport is closed');
      const reply = await enqueue(() => {
        if (!connection || connection.broken) {
          connection = new LineConnection({ host, port, timeout, eol, greeting });
        }
        return connection.request(line, expected !== false);
      });
      if (typeof expected === 'boolean') return reply;
      if (typeof expected === 'string' ? reply === expected : reply.search(expected) >= 0) {
        return reply;
      }
      throw new Error(`expected the reply ${String(expected)}, got ${quote(reply)}`);
    } catch (cause) {
      const { message, code } = cause as NodeJS.ErrnoException;
      throw new Error(`${quote(name)} at ${host}:${port}: ${message || code}`, { cause });
    }
  }

  return {
    get: async (name) => send(name, format?.get?.(name) ?? `${name}?`, true),
    set: async (name, text) =>
      void (await send(name, format?.set?.(name, text) ?? `${name}=${text}`, ack)),
    close() {
      closed = true;
      return enqueue(async () => connection?.close());
    },
  };
}
