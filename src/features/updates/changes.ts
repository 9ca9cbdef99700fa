import type { Mode } from '../../engine/converter.js';
import { deflateField } from '../../engine/deflate-field.js';
import type { Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import { type BoundClass, fieldNamed } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { cached } from '../../support/cache.js';
import { classOf, type Dict, isObject, isPlain } from '../../support/objects.js';
import { same } from '../../support/same.js';

// The one door for an instance that is given as input to change another, as a request's DTO is.

/** For each instance within an update: the JSON of each field that was filled in, and not sent. */
const unsent = new WeakMap<object, Map<string, unknown>>();

const jsonOf = (field: BoundField, self: Dict, run: Run, depth: number) =>
  run.trial(() => deflateField(field, self, run, depth)).result;

export function noteUnsent(field: BoundField, self: Dict, run: Run, depth: number): void {
  if (field.access.given(self) === undefined) return;
  const fields = cached(unsent, self, () => new Map<string, unknown>());
  fields.set(field.key, jsonOf(field, self, run, depth));
}

/** A value that the program has changed since counts as sent. */
function wasSent(field: BoundField, self: Dict, run: Run, depth: number): boolean {
  if (field.access.given(self) === undefined) return false;
  const filled = unsent.get(self);
  return !filled?.has(field.key) || !same(filled.get(field.key), jsonOf(field, self, run, depth));
}

/** The class that each object from `changesIn` was taken from. */
const sources = new WeakMap<object, BoundClass>();

export const isMappedInstance = (value: unknown, mode: Mode): value is Dict =>
  isObject(value) && !isPlain(value) && !!mode.typeOfInstance(value);

/** The values of `update` that were input, and that `target` takes as input too, by property name. */
export function changesIn(update: Dict, target: BoundClass, run: Run, depth: number): Dict {
  const source = bindClass(classOf(update), target.mode);
  const isTaken = ({ key, reads }: BoundField) => reads && fieldNamed(target, key)?.reads;
  const sent = source.fields.filter(
    (field) => isTaken(field) && wasSent(field, update, run, depth),
  );
  const changes = Object.fromEntries(sent.map(({ key }) => [key, update[key]]));
  sources.set(changes, source);
  return changes;
}

/**
 * Has this value of `changes` been through the field's own `@Coerce(fn)` or `@Transform`? It has if
 * it comes from the same class or from one derived from it, and a second pass could change it again.
 */
export function isConvertedFor(field: BoundField, changes: Dict): boolean {
  const source = sources.get(changes);
  if (!source || !(field.isPrepared || field.type.mayDrop)) return false;
  const { order } = fieldNamed(source, field.key)!.declared;
  const isCopy = order === field.declared.order && order > 0 && order < Infinity;
  return (isCopy || source.target === field.plan.target) && field.type.is(changes[field.key]);
}
