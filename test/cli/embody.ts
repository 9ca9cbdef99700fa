import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import manifest from '../../package.json';

export const cwd = mkdtempSync(join(tmpdir(), 'embody-'));
afterAll(() => rmSync(cwd, { recursive: true }));

export function write(files: Record<string, string | Buffer>): void {
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), data);
  }
}

/** Runs the command in a folder of its own, after writing `files` there. */
export function embody(line: string, files: Record<string, string | Buffer> = {}, input = '') {
  write(files);
  const bin = resolve(__dirname, '../..', manifest.bin.embody);
  const { status, stdout, stderr } = spawnSync(bin, line.split(' ').filter(Boolean), {
    cwd,
    input,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}
