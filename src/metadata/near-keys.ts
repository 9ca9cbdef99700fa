import type { FieldProgram } from '../engine/program.js';
import { quote } from '../support/excerpt.js';
import { getAt } from '../support/key-paths.js';
import { namings } from '../support/naming.js';
import { type Dict, hasFields } from '../support/objects.js';

const bare = (key: string) => key.replace(/[\s_.-]/g, '').toLowerCase();

/** For the message on a missing key: a key of the input that differs only in its spelling. */
export function nearKeyHint(field: FieldProgram, input: Dict, byKey?: boolean): string {
  const keys = field.names[0]!;
  const wanted = String(keys.at(-1));
  const holder = getAt(input, keys.slice(0, -1));
  const near =
    hasFields(holder) &&
    Object.keys(holder).find((key) => key !== wanted && bare(key) === bare(wanted));
  if (!near) return '';
  if (byKey) return `; there is ${quote(near)}`;
  const [naming] = Object.entries(namings).find(([, rename]) => rename(field.key) === near) ?? [];
  const remedy = naming ? `naming: '${naming}'` : `the field's name, or the naming option`;
  return `; there is ${quote(near)}, so set ${remedy}`;
}
