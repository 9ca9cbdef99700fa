import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cwd } from './embody';

/** Makes embody importable in the command's folder. */
export function install(): void {
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve(__dirname, '../..'), join(cwd, 'node_modules/embody'), 'junction');
}

export const read = (file: string) => readFileSync(join(cwd, file), 'utf8');

/** The source of one exported type, on one line. */
export const declarationOf = (name: string, source: string) =>
  new RegExp(`^export type ${name} =(.*?);\\n(?=\\n|(?!.))`, 'ms')
    .exec(source)?.[1]
    .replace(/\s+/g, ' ')
    .trim();
