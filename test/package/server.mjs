import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { env } from './support.mjs';

/** Starts a program that takes a port from the system, and prints it in JSON or in a URL. */
export async function startServer(cwd, program, ...args) {
  const options = { cwd, env: { ...env, PORT: '0' }, stdio: ['ignore', 'pipe', 'pipe'] };
  const child = spawn(program, args, options);
  const complaints = text(child.stderr);
  const exited = once(child, 'exit');
  const stop = () => (child.kill('SIGKILL'), exited);
  const port = await firstPort(child.stdout);
  if (!port) throw new Error(`${program} ended before it listened:\n${await complaints}`);
  // A server whose log is not read would stop once the pipe is full.
  child.stdout.resume();
  return { origin: `http://127.0.0.1:${port}`, stop };
}

async function firstPort(output) {
  for await (const line of createInterface(output)) {
    const port = /(?:"port"|127\.0\.0\.1):([1-9]\d*)/.exec(line)?.[1];
    if (port) return port;
  }
}
