import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { env } from './support.mjs';

/** Starts a program that takes a port from the system, and prints it in a line of JSON. */
export async function startServer(cwd, program, ...args) {
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const complaints = text(child.stderr);
  const exited = once(child, 'exit');
  const stop = () => (child.kill('SIGKILL'), exited);
  for await (const line of createInterface(child.stdout)) {
    const port = /"port":(\d+)/.exec(line)?.[1];
    if (port) return { origin: `http://127.0.0.1:${port}`, stop };
  }
  throw new Error(`${program} ended before it listened:\n${await complaints}`);
}
