import { Pending } from '../../engine/pending.js';
import type { Inflation } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { whileConstructing } from '../../metadata/construct.js';
import type { Plan } from '../../metadata/plan.js';
import { refuse } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { type Dict, get, put } from '../../support/objects.js';

/**
 * Makes instances with the class's `create` option. The constructor has the last word on the fields
 * that it took, and the others are set afterwards, so that none is lost.
 */
export function creatorOf({ plan, fields }: BoundClass): NonNullable<Inflation['fromDraft']> {
  return (draft, input, run, depth) => {
    const taken = new Set<PropertyKey>();
    const create = () => plan.options.create!(watched(draft, taken));
    const outcome = run.trial(() =>
      run.attempt(depth, 'constraint', () => whileConstructing(plan, create)),
    );

    // An absent field was let through for its initializer, which does not count if `create` wants it.
    const lacking = fields.filter(
      ({ key, mayLack }) => !mayLack && taken.has(key) && get(draft, key) === undefined,
    );
    for (const field of lacking) field.reportMissing(input, run, depth);
    if (lacking.length > 0 || run.accept(outcome) === FAIL) return FAIL;

    const self = checkInstance(outcome.result, plan);
    for (const field of fields) {
      if (field.computed) continue;
      const store = () => storeField(field, self, get(draft, field.key), taken.has(field.key), run);
      if (run.attempt(run.enter(depth, field.names[0]!), 'coercion', store) === FAIL) return FAIL;
    }
    return self;
  };
}

/** The draft's finished values, in an object that notes which of them are read. */
function watched(draft: Dict, taken: Set<PropertyKey>): Dict {
  const values: Dict = {};
  for (const [key, value] of Object.entries(draft)) {
    if (value !== undefined && !(value instanceof Pending)) put(values, key, value);
  }
  return new Proxy(values, {
    get(_, key) {
      taken.add(key);
      return values[key as string];
    },
  });
}

function checkInstance(value: unknown, { target, name }: Plan): Dict {
  const remedy = `Write @Model({ create: (fields) => new ${name}(…) })`;
  if (!(value instanceof target)) refuse(name, [`create gave ${excerpt(value)}. ${remedy}`]);
  return value as Dict;
}

function storeField(field: BoundField, self: Dict, drafted: unknown, taken: boolean, run: Run) {
  const { access } = field;
  const own = access.given(self);
  const isPassedOver =
    drafted instanceof Pending ? drafted.raw !== undefined : drafted !== undefined && !taken;
  const content = own === undefined || isPassedOver ? drafted : own;
  if (access.takesOver) {
    // What the constructor worked out for such a field has yet to be inflated.
    access.replace(self, content === drafted ? content : new Pending(content), run.settings);
  } else if (content !== own) {
    access.replace(self, content, run.settings);
  }
}
