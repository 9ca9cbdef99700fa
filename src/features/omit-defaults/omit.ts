import { Constants, generate, quoted } from '../../engine/fast/generate.js';
import { memory } from '../../engine/memory.js';
import { writtenKeyOf } from '../../engine/program.js';
import type { Run } from '../../engine/run.js';
import { services } from '../../engine/services.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { getAt, type KeyPath, putAt } from '../../support/key-paths.js';
import { type Dict, isObject } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { defaultJSONOf } from './defaults.js';

/** Gives a copy of an instance's JSON without the keys that have their defaults. */
export type Omitter = (json: Dict, self: Dict, run: Run) => Dict;

type DefaultTest = (item: unknown, self: Dict, run: Run) => boolean;

export function omitterOf(boundClass: BoundClass, fields: BoundField[]): Omitter {
  const tests = new Map(fields.map((field) => [field, defaultTest(field, boundClass)]));
  const general: Omitter = (json, self, run) => {
    const result = { ...json };
    for (const [{ names }, isDefault] of tests) {
      const item = getAt(json, names[0]!);
      if (item !== undefined && isDefault(item, self, run)) remove(result, names[0]!);
    }
    return result;
  };
  return compileOmitter(boundClass, tests, general) ?? general;
}

function defaultTest(field: BoundField, boundClass: BoundClass): DefaultTest {
  const defaultJSON = defaultJSONOf(field, boundClass);
  return (item, self, run) =>
    isObject(item) ? same(item, defaultJSON(self, run)) : Object.is(item, defaultJSON(self, run));
}

/** Removes a key, and each object on the way to it that has no other. */
function remove(json: Dict, keys: KeyPath): void {
  putAt(json, keys, undefined);
  const outer = keys.slice(0, -1);
  if (outer.length > 0 && Object.keys(getAt(json, outer) as Dict).length === 0) remove(json, outer);
}

/** Removing a key makes an object slow, so the usual JSON is copied key by key. */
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
  return generate(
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
