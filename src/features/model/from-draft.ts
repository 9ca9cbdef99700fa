import { unlessFrozen } from '../../engine/frozen.js';
import { Pending } from '../../engine/pending.js';
import type { Inflation } from '../../engine/program.js';
import { FAIL, Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import { type Dict, get } from '../../support/objects.js';
import { instantiate } from './instantiate.js';
import { refuseUnkeptArguments, refuseUnreadGetters } from './lost-values.js';

/**
 * Makes instances by the class's `args` or `create`. The constructor has the last word on the fields
 * that it took, and the others are set afterwards, so that none is lost.
 */
export function creatorOf(boundClass: BoundClass): NonNullable<Inflation['fromDraft']> {
  const { plan } = boundClass;
  const fields = boundClass.fields.filter(({ computed }) => !computed);
  const refuseLoss = plan.options.args ? refuseUnkeptArguments : refuseUnreadGetters;
  return (draft, input, run, depth) => {
    const taken = new Set<PropertyKey>();
    const outcome = run.trial(() =>
      run.attempt(depth, 'constraint', () => instantiate(plan, draft, taken, run)),
    );
    function reportsMissing(isLacking: (field: BoundField) => boolean): boolean {
      const lacking = fields.filter(
        (field) => !field.mayLack && get(draft, field.key) === undefined && isLacking(field),
      );
      for (const field of lacking) field.reportMissing(input, run, depth);
      return lacking.length > 0;
    }
    // An absent field was let through for its initializer, which does not count if `create` wants it.
    if (reportsMissing(({ key }) => taken.has(key)) || run.accept(outcome) === FAIL) return FAIL;
    const self = outcome.result as Dict;
    // Under `args`, only now does it show whether there is an initializer.
    if (plan.options.args && reportsMissing(({ access }) => access.given(self) === undefined))
      return FAIL;
    refuseLoss(boundClass, { self, draft, input, taken });
    for (const field of fields) {
      const store = () => storeField(field, self, get(draft, field.key), taken.has(field.key), run);
      if (run.attempt(run.enter(depth, field.names[0]!), 'coercion', store) === FAIL) return FAIL;
    }
    return self;
  };
}

function storeField(field: BoundField, self: Dict, drafted: unknown, taken: boolean, run: Run) {
  const { access, isArgument, plan } = field;
  if (!field.isSettable || (isArgument && !access.takesOver)) return;
  const own = access.given(self);
  const isPassedOver =
    drafted instanceof Pending ? drafted.raw !== undefined : drafted !== undefined && !taken;
  const content = (own === undefined && !isArgument) || isPassedOver ? drafted : own;
  if (content === own && !access.takesOver) return;
  // What the constructor worked out for a managed field has yet to be inflated.
  const isRaw = access.takesOver && content !== drafted && content !== undefined;
  try {
    access.replace(self, isRaw ? new Pending(content) : content, run.settings);
  } catch (cause) {
    throw plan.options.args ? unlessFrozen(cause, self) : cause;
  }
}
