import { execFile, type ExecFileException } from 'node:child_process';
import { DefinitionError, mappingError, refuse } from '../support/errors.js';
import { clip, quote } from '../support/excerpt.js';
import { type Command, PLACEHOLDER, commandWordsOf } from './command-line.js';
import { checkTimeout, decodeReply, MAX_REPLY_BYTES, queue, type Transport } from './transport.js';

export type Commands = Record<string, { get?: Command; set?: Command }>;

function explainCommandError(
  { code, signal, killed, message }: ExecFileException,
  timeout: number,
): string {
  if (typeof code === 'number') return `exited with code ${code}`;
  if (code === 'ENOENT') return 'was not found';
  if (code?.endsWith('MAXBUFFER')) return `printed more than ${MAX_REPLY_BYTES} bytes`;
  if (killed) return `timed out after ${timeout} ms`;
  return signal ? `was ended by ${signal}` : `could not run (${code ?? message})`;
}

const runCommand = (name: string, [program, ...args]: string[], timeout: number) =>
  new Promise<Buffer>((resolve, reject) => {
    // Node takes only whole milliseconds.
    const limits = {
      timeout: Math.ceil(timeout),
      killSignal: 'SIGKILL',
      maxBuffer: MAX_REPLY_BYTES,
    } as const;
    const child = execFile(program!, args, { ...limits, encoding: 'buffer' }, (error, out, err) => {
      if (!error) return resolve(out);
      const stderr = err.toString();
      const said = stderr.trim() && `: ${clip(stderr.trim(), 200)}`;
      const exitCode = typeof error.code === 'number' ? error.code : null;
      // The arguments stay out of the message, since the value may be a secret.
      const message = `${quote(name)}: ${clip(program!, 200)} ${explainCommandError(error, timeout)}${said}`;
      reject(Object.assign(new Error(message), { exitCode, stderr }));
    });
    // A program that reads its input would otherwise wait for ever.
    child.stdin?.end();
  });

/** Runs a program for each get and set, one at a time and with no shell. */
export function commandTransport(
  commands: Commands,
  {
    timeout = 10_000,
  }: {
    /** For each program. The default is 10,000 ms. */
    timeout?: number;
  } = {},
): Transport {
  checkTimeout(timeout);
  const table = { get: new Map<string, string[]>(), set: new Map<string, string[]>() };
  const problems: string[] = [];
  for (const [name, pair] of Object.entries(commands)) {
    for (const action of ['get', 'set'] as const) {
      if (pair?.[action] === undefined) continue;
      const words = commandWordsOf(pair[action], action);
      if (typeof words === 'string') problems.push(`${name}.${action}: ${words}`);
      else table[action].set(name, words);
    }
  }
  refuse('The transport', problems, 'made');

  const enqueue = queue();
  function run(action: 'get' | 'set', name: string, text = ''): Promise<Buffer> {
    const words = table[action].get(name);
    if (!words) throw new DefinitionError(`${quote(name)} has no ${action} command. Add one`);
    if (text.includes('\0')) {
      throw mappingError(
        'constraint',
        'an argument cannot hold a NUL character',
        { reason: 'not_sendable' },
        [name],
      );
    }
    const filled = words.map((word) => word.split(PLACEHOLDER).join(text));
    return enqueue(() => runCommand(name, filled, timeout));
  }
  return {
    get: async (name) => decodeReply(await run('get', name)).replace(/\r?\n$/, ''),
    set: async (name, text) => void (await run('set', name, text)),
  };
}
