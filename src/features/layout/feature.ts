import type { Scope } from '../../engine/converter.js';
import type { Direction } from '../../engine/step.js';
import { declaredType } from '../../metadata/bound-field.js';
import type { Feature } from '../../metadata/feature.js';
import { withTagsTaken } from '../../metadata/key-table.js';
import type { Field, Plan } from '../../metadata/plan.js';
import type { Declaration } from '../../metadata/store.js';
import { quote } from '../../support/excerpt.js';
import { isWholeClass } from '../../types/classes.js';
import { resolve } from '../../types/resolve.js';
import { isTagged } from '../tags/cases.js';
import { coercedWithin, refuseIfCoerced, splitKeys } from './coerced-keys.js';
import { applyPrefix } from './modes.js';
import { spreadFields } from './spread.js';

/** `flatten` and `rest`: fields whose own keys lie in their owner's object. */
export const layoutFeature: Feature = {
  name: 'layout',

  plan({ declarations }) {
    // Such a field has no key of its own. This name stands in until the class is bound.
    for (const field of [...declarations.values()].filter(isSpread)) {
      if (field.name !== undefined || field.aliases) {
        field.problems.push('it has no key of its own, so it takes no name. Leave the name out');
      }
      field.name = `...${field.key}`;
    }
  },

  checkField(field, plan, problems) {
    if (isSpread(field)) problems.push(...spreadProblems(field, plan));
  },

  classType(type, { target }) {
    const step = (direction: Direction) => (scope: Scope) => {
      const mode = withTagsTaken(scope.mode, target, scope.tags);
      return (mode === scope.mode ? type : mode.classType(target))[direction]({ ...scope, mode });
    };
    return { ...type, inflater: step('inflater'), deflater: step('deflater') };
  },

  inflation({ checks }, boundClass) {
    const coerced = boundClass.mode.options.byKey ? [] : coercedWithin(boundClass);
    if (coerced.length === 0) return;
    checks.push((_, input, run, depth) => {
      const { others } = splitKeys(boundClass, input);
      for (const inner of coerced)
        refuseIfCoerced(inner, others, [splitKeys(inner, input).own], run, depth);
      return true;
    });
  },

  bound(boundClass) {
    applyPrefix(boundClass);
    const fields = boundClass.fields.filter(({ declared }) => isSpread(declared));
    if (fields.length > 0) spreadFields(fields, boundClass);
  },
};

const isSpread = ({ flatten, rest }: Declaration): boolean => !!(flatten || rest);

function spreadProblems(field: Field, plan: Plan): string[] {
  const type = resolve(declaredType(plan, field));
  if (type.problem) return [];
  if (field.nullable || type.nonNull) {
    return ['it has no key of its own to hold null. Write optional: true instead'];
  }
  if (!field.rest) {
    const fits = isWholeClass(type) || isTagged(type);
    return fits ? [] : [`flatten takes a class, not ${type.expected}`];
  }
  if (field.flatten) return ['it has both flatten and rest. Keep one'];
  if (type.kind !== 'record') return ['rest takes a record or a map. Write t.record(t.unknown)'];
  const first = plan.fields.find(({ rest }) => rest)!;
  return first === field ? [] : [`${quote(first.key)} already takes the other keys. Keep one rest`];
}
