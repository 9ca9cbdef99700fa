import { cacheUntilInstall } from '../engine/services.js';
import type { Class } from '../support/objects.js';
import { backingOf } from './backing.js';
import { features } from './feature.js';
import { resolveDeclarations } from './inherit.js';
import type { Field, Plan, PlanDraft } from './plan.js';
import { allRecords, type Declaration, optionsOf } from './store.js';

const cachedPlan = cacheUntilInstall();

export const planOf = (target: Class): Plan => cachedPlan(target, () => makePlan(target));

function makePlan(target: Class): Plan {
  const records = allRecords(target);
  const draft: PlanDraft = {
    target,
    declarations: resolveDeclarations(target),
    problems: records.flatMap((record) => record.problems),
    mapped: records.some((record) => record.options),
  };
  for (const feature of features) feature.plan?.(draft);

  const { declarations, problems, mapped } = draft;
  const fields = [...declarations.values()].map((each, index) => toField(each, index, target));
  return {
    target,
    name: target.name || 'An unnamed class',
    options: optionsOf(target),
    fields,
    byKey: new Map(fields.map((field) => [field.key, field])),
    mapped: mapped || fields.length > 0 || problems.length > 0,
    problems,
  };
}

/** Completes the plan's own copy of a declaration. */
function toField(declaration: Declaration, index: number, target: Class): Field {
  const field = declaration as Field;
  const backing = backingOf(target.prototype as object, field.key);
  field.index = index;
  field.backing = backing;
  if (!field.mapped) Object.assign(field, { input: false, output: false, optional: true });
  if (backing && !backing.get) field.output = false;
  return field;
}
