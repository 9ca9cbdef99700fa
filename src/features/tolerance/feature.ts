import type { Scope } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { type AfterStep, locate } from '../../engine/program.js';
import type { Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Feature } from '../../metadata/feature.js';
import { blameIfNone, type Issue } from '../../support/errors.js';
import { getAt } from '../../support/key-paths.js';
import type { Dict } from '../../support/objects.js';
import { tolerantContainer } from './containers.js';
import { closestMember } from './unions.js';
import { allowUnset, wrapRules } from './unset.js';
import { excuseRules, refusesNull, warnOf } from './warnings.js';

/** Reads replies, whose servers may break their own documents. */
export const toleranceFeature: Feature = {
  name: 'tolerance',
  services: { tolerantContainer, excuseRules, closestMember },

  field(field) {
    const { isReply, tolerant } = field.mode.options;
    if (isReply && field.optional && !tolerant) unsetForNull(field);
    if (!tolerant) return;
    wrapRules(field, (check) => (self, value, run, ...rest) => {
      excuseRules(run, () => check(self, value, run, ...rest));
    });
    // A transparent class is nothing without its value, so the field that holds it is left unset.
    if (field.plan.options.transparent) return;
    unsetForNull(field);
    allowUnset(field);
    inflateNullAtOnce(field);
  },

  inflation({ checks }, { fields, mode }, { receiver }) {
    if (mode.options.tolerant && receiver !== 'partial') checks.push(missingKeyWarner(fields));
  },
};

/** Makes a null that the field's type refuses leave it unset. It wraps the type, since a layer would prevent compiling. */
function unsetForNull(field: BoundField): void {
  const { type, optional } = field;
  if (type.nonNull ?? type.anything) return;

  function excuse(issues: Issue[], run: Run): void {
    for (const issue of issues) blameIfNone(issue, field.info);
    if (optional) run.tasks.push({ excused: issues[0], perform() {} });
    else warnOf(issues, run);
  }

  function inflater(scope: Scope): Step {
    const inflate = type.inflater(scope);
    // An optional list is absent for null, although `tolerant` would make it an empty one.
    const isAbsent = optional && !(type.forms(scope.mode) & Form.null);
    const step: Step = (value, run, depth, parent, input) => {
      if (value !== null) return inflate(value, run, depth, parent, input);
      // The fault is recorded only in a union's trial, where it helps to choose a member.
      if (isAbsent && !scope.mode.options.trial) return undefined;
      const outcome = run.trial(() =>
        isAbsent ? run.mismatch(depth, type, null) : inflate(null, run, depth, parent, input),
      );
      return refusesNull(outcome, depth) ? excuse(outcome.issues, run) : run.accept(outcome);
    };
    return Object.assign(step, { tryWithoutRun: inflate.tryWithoutRun });
  }
  field.type = { ...type, inflater };
}

/** Keeps a lazy field from deferring null, since its first read could not leave it unset. */
function inflateNullAtOnce(field: BoundField): void {
  const { defer } = field;
  if (!defer) return;
  field.defer = (source, origin) => {
    const later = defer(source, origin);
    return (raw, ...rest) => (raw === null ? source.inflaterFor(origin) : later)(raw, ...rest);
  };
}

/** Builds the check that warns of each key that a strict client would report as missing. */
function missingKeyWarner(fields: readonly BoundField[]): AfterStep {
  const excused = fields.filter(
    ({ isExcused, reads, computed }) => isExcused && reads && !computed,
  );
  return (self, input, run, depth, mark) => {
    if (run.issues.length > mark) return true;
    for (const field of excused.filter((each) => lacksNeededKey(each, self, input)))
      warnOf(run.trial(() => field.reportMissing(input, run, depth)).issues, run);
    return true;
  };
}

/** True if the input gives no value for a field that needs one. A null has had its own warning. */
function lacksNeededKey(field: BoundField, self: Dict, input: Dict): boolean {
  const raw = getAt(input, locate(field, input));
  if (raw !== undefined && raw !== '') return false;
  const { required, mayLack, builds, type } = field.plain();
  // An initializer or a parameter's default may have filled it.
  if (required && raw === undefined && !type.takesAbsent) return true;
  return !mayLack && !builds && field.access.given(self) === undefined;
}
