import type { Scope } from '../../engine/converter.js';
import type { Step } from '../../engine/step.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField, Layer } from '../../metadata/bound-field.js';
import { inCase, ownerOfKeys, type Spread, takesKey } from '../../support/key-paths.js';
import { type Dict, isPlain, put } from '../../support/objects.js';
import { spellings } from '../text/exact-numbers.js';
import { bindFlattened } from './flatten.js';
import { KeyOwners } from './keys.js';
import { rename } from './modes.js';

/** Gives each of these fields of `model` the keys that are its own, in place of a name. */
export function spreadFields(fields: BoundField[], boundClass: BoundClass): void {
  for (const field of fields) if (!field.declared.rest) bindFlattened(field, boundClass);
  // By property names, such a field is like any other.
  const owners = boundClass.mode.options.byKey ? undefined : new KeyOwners(boundClass);
  const { takenKeys = [] } = boundClass.mode.options;
  const tags = takenKeys.map((tag) => inCase(tag, boundClass.anyCase));
  const isFree = (key: string) =>
    !owners?.get(key) &&
    !tags.some((tag) => takesKey(tag, key)) &&
    !boundClass.withheld.some((keys) => takesKey(keys, key));

  for (const field of fields) {
    const isOwn = (key: string) => owners?.get(key) === field;
    const spread = spreadOver(owners?.keysOf(field) ?? [], field.declared.rest ? isFree : isOwn);
    rename(field, [Object.assign([], { spread })]);
    fillWhenAbsent(field);
    refuseOthersKeys(field, (key) => isOwn(key) || isFree(key));
  }
}

function spreadOver(keys: string[], takes: (key: string) => boolean): Spread {
  return {
    keys,
    takes,
    get(object) {
      let picked: Dict | undefined;
      for (const key of Object.keys(object)) {
        if (takes(key) && object[key] !== undefined) put((picked ??= {}), key, object[key]);
      }
      if (!picked) return undefined;
      ownerOfKeys.set(picked, ownerOfKeys.get(object) ?? object);
      const spelled = spellings.get(object);
      if (spelled) spellings.define(picked, spelled);
      return picked;
    },
    put(object, value) {
      const given = isPlain(value) ? value : {};
      for (const key of Object.keys(object)) {
        if (takes(key) && !Object.hasOwn(given, key)) delete object[key];
      }
      for (const key of Object.keys(given)) put(object, key, given[key]);
    },
  };
}

/** With none of its keys, a required field is an empty object, whose own fields may then be missing. */
function fillWhenAbsent(field: BoundField): void {
  const filling: Layer = (next) => (value, run, depth, parent, input) => {
    if (value !== undefined) return next(value, run, depth, parent, input);
    return field.required ? next({}, run, depth, parent, input) : undefined;
  };
  field.type = { ...field.type, takesAbsent: true };
  field.layers.inflater.push(filling);

  const { defer } = field;
  if (!defer) return;
  field.defer = (source, origin) =>
    source === field && !field.builds ? filling(defer(source, origin)) : defer(source, origin);
}

/** A record or a subclass may have any key, but must not write over another field's. */
function refuseOthersKeys(field: BoundField, mayWrite: (key: string) => boolean): void {
  const { type } = field;
  function deflater(scope: Scope): Step {
    const deflate = type.deflater(scope);
    return (value, run, depth, parent) => {
      const json = value === undefined ? undefined : deflate(value, run, depth, parent);
      const key = isPlain(json) ? Object.keys(json).find((each) => !mayWrite(each)) : undefined;
      if (key === undefined) return json;
      const message = `${field.key} has this key, which is another field's`;
      return run.fail(run.enter(depth, [key]), 'constraint', message, { reason: 'key_taken' });
    };
  }
  field.type = { ...type, deflater };
}
