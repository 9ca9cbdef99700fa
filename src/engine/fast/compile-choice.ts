import { withLeading } from '../../support/key-paths.js';
import { isObject } from '../../support/objects.js';
import { Form } from '../form.js';
import { memory } from '../memory.js';
import type { Branch, ChoiceParts, KeyTest } from '../parts.js';
import type { Step } from '../step.js';
import { compileFlatWithLeading } from './flat.js';
import { Constants, entriesCode, generateStep, loadPathCode, quoted } from './generate.js';

/** For each form, the code that tests whether `x` has it. */
const FORM_TESTS: [form: number, test: string][] = [
  [Form.string, 'typeof x === "string"'],
  [Form.number, '(typeof x === "number" || typeof x === "bigint")'],
  [Form.boolean, 'typeof x === "boolean"'],
  [Form.null, 'x === null'],
  [Form.array, 'Array.isArray(x)'],
  [Form.object, 'x?.constructor === Object'],
];

/**
 * Returns the code for a `KeyTest`. It rejects only what surely fails, so it accepts an object that
 * is not plain, which may be a finished value of any type.
 */
function keyTestCode({ keys, mayBeAbsent, forms, values }: KeyTest): string {
  const refused = FORM_TESTS.filter(([form]) => !(forms & form)).map(([, test]) => `!(${test})`);
  const fits =
    values?.map((value) => `x === ${quoted(value)}`).join(' || ') ?? refused.join(' && ');
  const load = `(x = ${loadPathCode(keys)})`;
  return mayBeAbsent
    ? `(${load} === undefined || ${fits || true})`
    : `(${load} !== undefined && (${fits || true}))`;
}

/** Returns the statements that convert `value` with one branch and return the result. */
function branchCode({ branches, settle }: ChoiceParts, index: number, code: Constants): string {
  const { step, leading } = branches[index]!;
  const quick = leading ? compileFlatWithLeading(step, leading) : step.tryWithoutRun;
  const first = quick
    ? `if ((x = ${code.use(quick)}(value, run.maxDepth - depth)) !== undefined) return x;`
    : '';
  const call = `${code.use(step)}(value, run, depth, parent)`;
  if (leading) {
    const lacksAll = Object.keys(leading).map((key) => `x[${quoted(key)}] === undefined`);
    const hasAll = Object.entries(leading).map(
      ([key, value]) => !isObject(value) && `x[${quoted(key)}] !== undefined`,
    );
    return `${first} x = ${call};
      if (typeof x !== "object" || ${hasAll.join(' && ')}) return x;
      return ${lacksAll.join(' && ')} ? { ${entriesCode(leading)}, ...x } : ${code.use(withLeading)}(${code.use(leading)}, x);`;
  }
  if (!settle) return `${first} return ${call};`;
  return `${first} const issues = run.issues.length, tasks = run.tasks.length;
    x = ${call};
    if (run.issues.length === issues) return x;
    return ${code.use(settle)}(${index}, run.takeBack(x, issues, tasks), value, run, depth, parent);`;
}

/**
 * Returns the statements that set `own` to the index of the branch whose key tests the object
 * passes, or to -1 if it passes those of several.
 */
function selectByKeysCode(rivals: [number, Branch][], isExclusive?: boolean): string {
  const tests = rivals.map(([index, { tests }]) => {
    const passes = tests.map(keyTestCode).join(' && ') || true;
    return `if (${passes}) own = ${isExclusive ? index : `own === undefined ? ${index} : -1`};`;
  });
  return tests.join(isExclusive ? ' else ' : '\n');
}

/**
 * Compiles a union's step. It selects a branch by the value's class, form or keys, and falls back
 * to `parts.general` unless exactly one fits.
 */
export function compileChoice(parts: ChoiceParts): Step | undefined {
  const branches = [...parts.branches.entries()];
  const code = new Constants();
  const byForm = FORM_TESTS.flatMap(([form, test]) => {
    const rivals = branches.filter(([, { forms }]) => forms & form);
    if (form === Form.object && rivals.length > 0)
      return `if (${test}) { ${selectByKeysCode(rivals, parts.isExclusive)} }`;
    return rivals.length === 1 ? `if (${test}) own = ${rivals[0]![0]};` : [];
  });
  const byClass = branches.flatMap(([index, { target, leading }]) => {
    // An instance's memory may have such keys too, with other values or spellings.
    const isFresh = leading ? `&& !x[${code.use(memory.key)}]` : '';
    return target ? `if (x?.constructor === ${code.use(target)} ${isFresh}) own = ${index};` : [];
  });
  const cases = branches.map(([index]) => `case ${index}: { ${branchCode(parts, index, code)} }`);
  const body = `let own;
    x = value;
    ${[...byClass, ...byForm].join(' else ')}
    switch (own) { ${cases.join('\n')} }
    return ${code.use(parts.general)}(value, run, depth, parent);`;
  return generateStep(code.values, body);
}
