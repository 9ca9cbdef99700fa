import { hasCoercions } from '../../engine/converter.js';
import { mayCompile, quoted, runGeneratedCode } from '../../engine/fast/generate.js';
import { BoundField } from '../../metadata/bound-field.js';
import type { Spread } from '../../support/key-paths.js';
import { isBuiltInKey } from '../../support/objects.js';
import { isWholeClass } from '../../types/classes.js';
import { spellings } from '../text/exact-numbers.js';
import { flattenedClass, flattenedClasses } from '../layout/modes.js';

declare module '../../engine/services.js' {
  interface Services {
    compilePicker: typeof compilePicker;
  }
}

type Picker = Spread['get'];

/** True if a class within the field has a rule, which may look at its owner's other keys. */
const holdsRules = (field: BoundField): boolean =>
  flattenedClasses(field).some(({ fields }) =>
    fields.some((each) => each.check || holdsRules(each)),
  );

/**
 * Compiles the function that picks a flattened class's keys from its owner's object, or returns
 * undefined if it cannot. The keys come in field order, so it does not suit `lossless`, or a class
 * with a user's function that sees the object.
 */
export function compilePicker(field: BoundField, spread: Spread): Picker | undefined {
  const inner = flattenedClass.get(field);
  const { mode } = field.scope;
  if (!inner || !mayCompile(mode) || mode.options.lossless || holdsRules(field)) return undefined;
  const keys = spread.keys();
  const hasOtherSpellings = spread.names!.some(({ keys: { anyCase } }) => anyCase);
  if (hasOtherSpellings || keys.some(isBuiltInKey) || inner.withheld.length > 0) return undefined;
  if (!isWholeClass(field.type) || hasCoercions(inner.target, mode)) return undefined;

  const copies = keys
    .map((key) => quoted(key))
    .map(
      (key) => `if ((x = object[${key}]) !== undefined) { picked[${key}] = x; isEmpty = false; }`,
    );
  return runGeneratedCode<Picker>(
    { SPELLINGS: spellings.key },
    `return (function (object) {
      if (object.constructor !== Object || object[SPELLINGS]) return;
      const picked = {};
      let x, isEmpty = true;
      ${copies.join('\n')}
      return isEmpty ? undefined : picked;
    })`,
  );
}
