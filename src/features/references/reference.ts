import type { Converter, Mode } from '../../engine/converter.js';
import { FAIL, type Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { typesIn } from '../../metadata/find-field.js';
import { planOf } from '../../metadata/make-plan.js';
import { WRONG_RESULT } from '../../support/details.js';
import { excerpt } from '../../support/excerpt.js';
import { extra } from '../../support/extra.js';
import { hint } from '../../support/hints.js';
import type { Class } from '../../support/objects.js';

/** The arguments of one `t.ref`. */
export interface Reference {
  readonly target: Class;
  /** The property that holds the id. */
  readonly by: string;
  /** The option `resolve`. */
  readonly find: ((id: unknown, context: unknown) => unknown) | undefined;
}

/** The `Reference` of each converter that `t.ref` made. */
export const referenceOf = extra<Converter, Reference>();

/** Returns the field of the target class that holds the id. */
export const idFieldOf = ({ target, by }: Reference, mode: Mode): BoundField =>
  bindClass(target, mode).fields[planOf(target).byKey.get(by)!.index]!;

/** Returns the type of the id, without null. */
export function idTypeOf(reference: Reference, mode: Mode): Converter {
  const { type } = idFieldOf(reference, mode);
  return type.nonNull ?? type;
}

/** True if the field takes part in the document's graph. One that no input sets may still have a default. */
export const isInGraph = ({ reads, writes, defaultFor, builds }: BoundField): boolean =>
  reads || writes || !!defaultFor || builds;

/** Lists the references that a value of `type` may contain, at any depth. */
export const listReferencesInType = (type: Converter, mode: Mode): Reference[] =>
  [...typesIn(type, mode, isInGraph)].flatMap((each) => referenceOf.get(each) ?? []);

/**
 * Calls the reference's `resolve` for an id that is not in the document, and returns the instance.
 * Reports an issue and returns `FAIL` if there is no `resolve`, or it gives no such instance.
 */
export function resolveExternalId(
  reference: Reference,
  id: unknown,
  run: Run,
  depth: number,
): unknown {
  const { target, by, find } = reference;
  const resolve = () => find!(id, run.settings.context);
  const found = find && run.call(resolve, id, depth, 'coercion');
  if (found === FAIL || found instanceof target) return found;
  if (found != null) {
    return run.unexpected(
      depth,
      'coercion',
      `an instance of ${target.name}`,
      found,
      WRONG_RESULT,
      hint('resolve returned it'),
    );
  }
  const shown = run.secret || planOf(target).byKey.get(by)!.secret ? '' : `, ${excerpt(id)}`;
  return run.fail(depth, 'constraint', `no ${target.name} has this ${by}${shown}`, {
    reason: 'unknown_id',
  });
}
