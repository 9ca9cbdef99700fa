import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const here = fileURLToPath(new URL('.', import.meta.url));
export const root = resolve(here, '../..');
export const read = (...path) => readFileSync(join(...path), 'utf8');

/** Outside the project, so that nothing is found in its node_modules. */
export const scratch = mkdtempSync(join(tmpdir(), 'embody-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** No tool may report its use, or look for updates. */
export const env = {
  ...process.env,
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NG_CLI_ANALYTICS: 'false',
  WRANGLER_HIDE_BANNER: 'true',
  WRANGLER_LOG_PATH: join(scratch, 'wrangler-logs'),
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  WRANGLER_SEND_METRICS: 'false',
  YARN_ENABLE_TELEMETRY: '0',
  NODE_TEST_CONTEXT: undefined,
};

export async function outputsOf(cwd, program, ...args) {
  try {
    return await promisify(execFile)(program, args, { cwd, env, timeout: 600_000 });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export const run = async (...command) => (await outputsOf(...command)).stdout;

export const node = (cwd, ...args) => run(cwd, process.execPath, ...args);

/** The project's own jest, with another configuration. */
export const runJest = (config) =>
  node(root, '--experimental-vm-modules', 'node_modules/jest/bin/jest.js', '--config', config);

export function write(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === 'string' ? content : JSON.stringify(content),
    );
  }
  return folder;
}

/** A new, empty project with `source` installed in it. */
export async function install(name, source) {
  const folder = write(join(scratch, name), { 'package.json': { private: true } });
  await run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  return folder;
}

export async function pack() {
  await run(root, 'npm', 'pack', '--pack-destination', scratch);
  return join(scratch, `embody-${JSON.parse(read(root, 'package.json')).version}.tgz`);
}

export const TSC = {
  5.9: join(here, 'node_modules/typescript-5/bin/tsc'),
  6: join(root, 'node_modules/typescript/bin/tsc'),
  7: join(here, 'node_modules/typescript-7/bin/tsc'),
};

/** Only the language's own types and the DOM's, and embody's declarations are checked too. */
export const tsconfig = (files, options) => ({
  files,
  compilerOptions: { strict: true, target: 'es2022', module: 'nodenext', types: [], ...options },
});
