import { Constants, runGeneratedCode, quoted } from '../../engine/fast/generate.js';
import { type AfterStep, onlyKeyOf } from '../../engine/program.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { ruleTiming } from './deferred.js';
import { boundRules } from './rules.js';
import type { SentKeys } from './sent-keys.js';

/** A class's rules in their uncompiled form, which the compiled step falls back to. */
export interface WalkedRules {
  fields: BoundField[];
  /** True if storing some field runs code, which may change another field. */
  hasSetters: boolean;
  /** Runs the rules of the field at this index. */
  checkOne(index: number, ...args: Parameters<AfterStep>): void;
  sent: SentKeys;
  general: AfterStep;
}

/** True if the field is a data property with a single JSON key. */
const isSimpleDataField = (field: BoundField) =>
  onlyKeyOf(field) !== undefined && field.access.storesTo === field.key && !field.access.takesOver;

/**
 * Compiles a class's rule check. The compiled step handles an object with no issue so far, whose
 * rules are not deferred, and calls `general` otherwise. Returns undefined if it cannot compile.
 */
export function compileRules({
  fields,
  hasSetters,
  checkOne,
  sent,
  general,
}: WalkedRules): AfterStep | undefined {
  if (!fields.every(isSimpleDataField)) return undefined;
  const code = new Constants();
  const lines = fields.map((field, index) => {
    const statements = boundRules.get(field)!.codeFor({
      code,
      subject: '(subject ??= sent.subjectOf(self, input))',
      depth: `(run.path[depth] = ${quoted(onlyKeyOf(field))}, depth + 1)`,
      general: `checkOne(${index}, self, input, run, depth, mark);`,
    });
    return (
      statements &&
      `x = self[${quoted(field.key)}]; ${statements}
      if (run.issues.length > mark) run.blame(${code.use(field)}, depth);`
    );
  });
  if (lines.includes(undefined)) return undefined;
  const step = runGeneratedCode<AfterStep>(
    { ...code.values, sent, checkOne, general, ruleTiming },
    `return (function (self, input, run, depth, mark) {
      if (run.issues.length > mark || ruleTiming.get(run)) return general(self, input, run, depth, mark);
      let x, answer, subject;
      ${lines.join('\n')}
      return true;
    })`,
  );
  return (
    step &&
    Object.assign(step, { isNeedless: hasSetters ? undefined : compileInputPrecheck(fields) })
  );
}

/**
 * Compiles a test that shows from the input alone that all rules pass, so that they can be skipped.
 * Returns undefined unless every field must be sent, is stored unchanged and has inline tests.
 */
function compileInputPrecheck(fields: BoundField[]): AfterStep['isNeedless'] {
  const code = new Constants();
  const tests = fields.map((field) => {
    const { inline } = field.type;
    const isAsSent = inline && !field.mayLack && !field.defaultFor && field.isBare('inflater');
    const passes = isAsSent && boundRules.get(field)!.sureTest(code);
    return passes && `(x = input[${quoted(onlyKeyOf(field))}], ${inline}) && ${passes}`;
  });
  if (!tests.every(Boolean)) return undefined;
  return runGeneratedCode(
    code.values,
    `return (function (input) { let x; return ${tests.join(' && ')}; })`,
  );
}
