import type { FieldProgram } from '../engine/program.js';
import type { Run } from '../engine/run.js';
import { addDetails } from '../support/errors.js';
import { quote } from '../support/excerpt.js';
import { type Hint, hint } from '../support/hints.js';
import { getAt, spelledIn } from '../support/key-paths.js';
import { namings } from '../support/naming.js';
import { type Dict, hasFields } from '../support/objects.js';

const withoutSeparators = (key: string) => key.replace(/[\s_.-]/g, '').toLowerCase();

/** Reports a field's key as missing, and names any key of the input that differs only in its spelling. */
export function reportMissing(field: FieldProgram, input: Dict, run: Run, depth: number): void {
  const near = !run.secret && nearKey(field, input);
  const remedy = near && !field.scope.mode.options.byKey ? remedyFor(field, near) : undefined;
  const advice = remedy ? `, so ${remedy.text}` : '';
  const more = near ? `; there is ${quote(near)}${advice}` : '';
  run.missing(run.enter(depth, spelledIn(input, field.names[0]!)), field.type, more, remedy);
  addDetails(run.issues.at(-1)!, { field: field.info });
}

function nearKey({ names: [keys] }: FieldProgram, input: Dict): string | undefined {
  const wanted = String(keys!.at(-1));
  const holder = getAt(input, keys!.slice(0, -1));
  const candidates = hasFields(holder) ? Object.keys(holder) : [];
  return candidates.find(
    (key) => key !== wanted && withoutSeparators(key) === withoutSeparators(wanted),
  );
}

function remedyFor({ key }: FieldProgram, near: string): Hint {
  const [naming] = Object.entries(namings).find(([, rename]) => rename(key) === near) ?? [];
  return hint(naming ? `set naming: '${naming}'` : `set the field's name, or the naming option`);
}
