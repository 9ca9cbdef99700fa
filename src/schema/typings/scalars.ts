import type { Converter, Kind } from '../../engine/converter.js';
import { type Node, source, unionNode } from './nodes.js';

const unionOfNames = (...names: string[]) => unionNode(...names.map(source));

/** A scalar's type in what `toJSON` gives or `fromJSON` takes, where that is not what JSON text holds. */
export function scalarInJSON(type: Converter, output: boolean): Node | undefined {
  const { kind, wire } = type;
  if (kind === 'file') return source(type.is(new Blob([])) ? 'Blob' : 'File');
  if (kind !== 'bigint' && kind !== 'decimal') return undefined;
  if (wire !== 'number') return output ? source('string') : unionOfNames('string', 'number');
  // Where a number would round, a bigint stays one, and a decimal becomes text.
  if (kind === 'decimal') return unionOfNames('number', 'string');
  return output ? unionOfNames('number', 'bigint') : unionOfNames('number', 'bigint', 'string');
}

const FINISHED: Partial<Record<Kind, string>> = {
  bigint: 'bigint',
  date: 'Date',
  url: 'URL',
  bytes: 'Uint8Array',
};

/** A scalar's type in an instance, where that is not its type in JSON. */
export function finishedScalar(type: Converter): Node[] {
  if (type.kind === 'decimal') return type.is('0') ? [] : [{ kind: 'value' }];
  const name = FINISHED[type.kind];
  return name ? [source(name)] : [];
}
