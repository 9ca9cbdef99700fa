import { Constants, runGeneratedCode, quoted } from '../../engine/fast/generate.js';
import { memory } from '../../engine/memory.js';
import { writtenKeyOf } from '../../engine/program.js';
import type { Run } from '../../engine/run.js';
import { services } from '../../engine/services.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { getAt, type KeyPath, putAt } from '../../support/key-paths.js';
import { type Dict, isObject } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { makeDefaultJSONGetter } from './defaults.js';

/** Returns a copy of an instance's JSON without the keys whose values equal their defaults. */
export type Omitter = (json: Dict, self: Dict, run: Run) => Dict;

type DefaultTest = (item: unknown, self: Dict, run: Run) => boolean;

/** Makes the `Omitter` for these fields, compiled if possible. */
export function makeOmitter(boundClass: BoundClass, fields: BoundField[]): Omitter {
  const tests = new Map(fields.map((field) => [field, makeDefaultTest(field, boundClass)]));
  const general: Omitter = (json, self, run) => {
    const result = { ...json };
    for (const [{ names }, isDefault] of tests) {
      const item = getAt(json, names[0]!);
      if (item !== undefined && isDefault(item, self, run)) removeAndPrune(result, names[0]!);
    }
    return result;
  };
  return compileOmitter(boundClass, tests, general) ?? general;
}

/** Makes a predicate that is true if a field's JSON equals that of its default. */
function makeDefaultTest(field: BoundField, boundClass: BoundClass): DefaultTest {
  const defaultJSON = makeDefaultJSONGetter(field, boundClass);
  return (item, self, run) =>
    isObject(item) ? same(item, defaultJSON(self, run)) : Object.is(item, defaultJSON(self, run));
}

/** Removes the key at a path, and then each enclosing object that this leaves empty. */
function removeAndPrune(json: Dict, keys: KeyPath): void {
  putAt(json, keys, undefined);
  const outer = keys.slice(0, -1);
  if (outer.length > 0 && Object.keys(getAt(json, outer) as Dict).length === 0)
    removeAndPrune(json, outer);
}

/**
 * Compiles an `Omitter` that copies only the keys to keep, since deleting a key makes an object
 * slow. Returns undefined if compiling is off, or a field has no single plain key.
 */
function compileOmitter(
  { fields, mode }: BoundClass,
  tests: Map<BoundField, DefaultTest>,
  general: Omitter,
): Omitter | undefined {
  const written = fields.filter(({ mapped, writes }) => mapped && writes);
  const isPlain = written.every((field) => writtenKeyOf(field) !== undefined);
  if (!services.fastPaths || !mode.options.compile || !isPlain) return undefined;
  const code = new Constants();
  const copies = written.map((field) => {
    const key = quoted(writtenKeyOf(field));
    const test = tests.get(field);
    const differs = test ? `&& !${code.use(test)}(x, self, run)` : '';
    return `if ((x = json[${key}]) !== undefined ${differs}) result[${key}] = x;`;
  });
  return runGeneratedCode(
    { ...code.values, general, MEMORY: memory.key },
    `return (json, self, run) => {
      if (self[MEMORY]) return general(json, self, run);
      const result = {};
      let x;
      ${copies.join('\n')}
      return result;
    }`,
  );
}
