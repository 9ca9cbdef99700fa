import type { ErrorObject } from 'ajv';
import type { Kind } from '../../engine/converter.js';
import type { Wanted } from '../../engine/expectation.js';
import { formOf } from '../../engine/form.js';
import type { Run } from '../../engine/run.js';
import { receptionOf } from '../../support/details.js';
import { clip, excerpt, listOf } from '../../support/excerpt.js';
import { type Dict, get, isArray, isObject, isPlain } from '../../support/objects.js';
import { opaque } from '../../types/stand-ins.js';
import { caseFor, openDiscriminator } from './discriminators.js';
import type { Judge } from './judge.js';
import { originalOf } from './long-integers.js';
import { schemaIsSecret } from './openapi.js';
import {
  choicesOf,
  parsePointer,
  subschemasOf,
  propertiesOf,
  requiredOf,
  type Schema,
  type SchemaIndex,
} from './schema-index.js';
import { formsOfAny, typeNames, type Variant, variantsOf } from './variants.js';

// Ajv's `allErrors` lists every fault of every branch of a `oneOf`: thousands for one wrong value,
// and exponentially many where branches nest. So Ajv is asked about one subschema at a time, and
// only the branch that the value was meant for is followed.

/** For JSON Schema's names of types. */
function ofTypes(types: string[]): Wanted {
  const words = types.map((type) =>
    type === 'null' ? type : `${/^[aio]/.test(type) ? 'an' : 'a'} ${type}`,
  );
  const kinds: Record<string, Kind> = { integer: 'int', object: 'record' };
  const parts = types
    .filter((type) => type !== 'null')
    .map((type) => ({ ...opaque, kind: kinds[type] ?? (type as Kind) }));
  return { kind: parts.length > 0 ? 'union' : 'unknown', expected: words.join(' or '), parts };
}

const wantedEnum = (values: unknown[]): Wanted => ({
  kind: 'enum',
  expected: `one of ${listOf(values)}`,
  values,
});

function report(error: ErrorObject, root: unknown, run: Run, start: number): void {
  let value = root;
  let depth = start;
  for (const key of parsePointer(error.instancePath)) {
    run.path[depth++] = isArray(value) ? Number(key) : key;
    value = get(value as Dict, key);
  }
  value = originalOf(value, run);
  const { keyword, message = 'is not valid' } = error;
  const params = error.params as Dict;
  const absent = params.missingProperty;
  const key = absent ?? params.additionalProperty ?? params.unevaluatedProperty;
  if (typeof key === 'string') {
    run.path[depth] = key;
    if (absent === undefined) run.fail(depth + 1, 'unknown_key', UNKNOWN_KEY, {});
    else run.fail(depth + 1, 'missing', MISSING, { expected: 'value' });
  } else if (keyword === 'type')
    run.mismatch(depth, ofTypes([params.type as string].flat()), value);
  else if (keyword === 'const')
    run.mismatch(depth, { ...wantedEnum([error.schema]), expected: excerpt(error.schema) }, value);
  else if (keyword === 'enum') {
    run.mismatch(depth, wantedEnum(error.schema as unknown[]), value);
  } else
    run.fail(depth, 'constraint', `${clip(message, 200)}, got ${excerpt(value, run.secret)}`, {
      reason: 'keyword',
      description: keyword,
      args: [error.schema],
      ...receptionOf(value),
    });
}

const MISSING = 'the schema requires this key, but it is missing';
const UNKNOWN_KEY = 'the schema does not allow this key';

/** Makes a function that puts on a run the reasons why a value does not fit a schema. */
export function explainer(index: SchemaIndex, judge: Judge) {
  /** How far a value is from a variant. A wrong tag counts for more than many wrong keys. */
  function distance({ schemas, forms }: Variant, value: unknown): number {
    if (!(forms & formOf(value))) return Infinity;
    let total = 0;
    for (const schema of schemas) {
      if (!isPlain(value)) continue;
      total += requiredOf(schema).filter((key) => get(value, key) === undefined).length;
      for (const [key, item] of Object.entries(value)) {
        const inner = index.ofKey(schema, key);
        const lists = isObject(item) ? [] : index.conjuncts(index.schemas(inner)).map(subschemasOf);
        const missed = lists.find((list) => list && !list.includes(item));
        if (inner.includes(false)) total++;
        else if (missed) total += missed.length === 1 ? 100 : 0.5;
        else if (key in propertiesOf(schema)) total -= 0.5;
      }
    }
    return total;
  }

  function explainChoice(branches: Schema[], value: unknown, run: Run, depth: number): void {
    const variants = branches.map((branch) => variantsOf(index, [branch]));
    const distances = variants.map((each) => Math.min(...each.map((v) => distance(v, value))));
    const least = Math.min(...distances);
    const members = branches.map((branch) =>
      index.conjuncts([branch]).map(subschemasOf).find(Boolean),
    );
    const shown = originalOf(value, run);
    if (members.every(Boolean)) run.mismatch(depth, wantedEnum(members.flat()), shown);
    else if (least < Infinity) explain(branches[distances.indexOf(least)]!, value, run, depth);
    else run.mismatch(depth, ofTypes(typeNames(formsOfAny(variants.flat()))), shown);
  }

  function explainWithin(
    schemas: Schema[],
    value: Dict | unknown[],
    run: Run,
    depth: number,
  ): void {
    for (const key of isArray(value) ? [] : new Set(schemas.flatMap(requiredOf))) {
      run.path[depth] = key;
      if (get(value as Dict, key) === undefined)
        run.fail(depth + 1, 'missing', MISSING, { expected: 'value' });
    }
    for (const [key, item] of isArray(value) ? value.entries() : Object.entries(value)) {
      if (run.shouldStop(undefined, depth)) return;
      const inner = schemas.flatMap((schema) =>
        typeof key === 'number' ? index.ofIndex(schema, key) : index.ofKey(schema, key),
      );
      run.path[depth] = key;
      if (typeof key === 'string' && item === undefined) continue;
      if (typeof key === 'string' && inner.includes(false))
        run.fail(depth + 1, 'unknown_key', UNKNOWN_KEY, {});
      else index.schemas(inner).some((schema) => explain(schema, item, run, depth + 1));
    }
  }

  /** True if there was anything to explain. */
  function explain(schema: Schema, value: unknown, run: Run, depth: number): boolean {
    const errors = judge(schema, value, run);
    if (errors.length === 0) return false;
    const schemas = index.conjuncts([schema]);
    return run.withSecrecy(schemas.some(schemaIsSecret), () =>
      explainErrors(errors, schemas, value, run, depth),
    );
  }

  function explainErrors(
    errors: ErrorObject[],
    schemas: Schema[],
    value: unknown,
    run: Run,
    depth: number,
  ): true {
    const mark = run.issues.length;
    for (const each of schemas) {
      const discriminator = openDiscriminator(index, each, schemas);
      const picked = discriminator && caseFor(discriminator, value);
      if (picked && explain(picked, value, run, depth)) return true;
    }
    if (isArray(value) || isPlain(value)) explainWithin(schemas, value, run, depth);
    for (const choice of schemas.flatMap(choicesOf)) {
      if (run.issues.length > mark) break;
      const branches = index.schemas(choice);
      const fitsNone = branches.every((branch) => judge(branch, value, run).length > 0);
      if (fitsNone && branches.length > 0 && !choice.includes(true)) {
        explainChoice(branches, value, run, depth);
      }
    }
    const overall = errors.at(-1)!;
    // The error of an `if` only says that its `then` failed, and the first says how.
    if (run.issues.length === mark)
      report(overall.keyword === 'if' ? errors[0]! : overall, value, run, depth);
    return true;
  }
  return explain;
}
