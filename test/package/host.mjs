// Each folder of hosts/ is a project of some framework, with a lock file of its own.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { here, node, run, scratch, TSC, write } from './support.mjs';

const FLAGS = ['--no-audit', '--no-fund', '--prefer-offline', '--ignore-scripts'];

const installed = new Map();

const folderOf = (name) => join(scratch, `host-${name}`);

async function install(name, tarball) {
  const folder = folderOf(name);
  cpSync(join(here, 'hosts', name), folder, { recursive: true });
  await run(folder, 'npm', 'ci', ...FLAGS);
  if (tarball) await run(folder, 'npm', 'install', ...FLAGS, tarball);
  return folder;
}

/** A copy of the host's project, with its dependencies and the tarball. It is made once. */
export function installHost(name, tarball) {
  if (!installed.has(name)) installed.set(name, install(name, tarball));
  return installed.get(name);
}

/** Removing a large project can take a minute of waiting for the disk, so other checks go on meanwhile. */
export function discardHost(name) {
  installed.delete(name);
  const remove = 'fs.rmSync(process.argv[1], { recursive: true, force: true })';
  void node(scratch, '-e', remove, folderOf(name));
}

/** Checks the types of a file of tests and of what it imports, runs it, and gives how many passed. */
export async function runProbe(folder, file) {
  write(folder, { 'tsconfig.probe.json': { extends: './tsconfig.json', files: [file] } });
  await node(folder, TSC[6], '--project', 'tsconfig.probe.json');
  const printed = await node(folder, '--import=tsx', '--test-reporter=tap', file);
  return Number(/^# pass (\d+)$/m.exec(printed)[1]);
}
