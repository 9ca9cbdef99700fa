import { bindingsOf } from '../fields/binding.js';
import type { Plan } from '../metadata/plan.js';
import { refuse } from '../support/errors.js';
import { listOf } from '../support/excerpt.js';
import type { KeyPath } from '../support/key-paths.js';
import { type Dict, get, isObject, put } from '../support/objects.js';
import type { Converter, Mode, SchemaScope } from '../types/converter.js';

const DIALECTS = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
  'openapi-3.0': undefined,
};

export interface JSONSchemaOptions {
  /** The default is `'draft-2020-12'`. */
  target?: keyof typeof DIALECTS;
  /** Describe what is read (the default) or what is written. */
  io?: 'input' | 'output';
}

interface ObjectSchema extends Dict {
  properties: Dict;
  required?: string[];
  allOf?: Dict[];
}

function objectSchema(plan: Plan, scope: SchemaScope, closed: boolean): Dict {
  const { output, partial, tag, target } = scope;
  const blank = (): ObjectSchema => ({
    type: 'object',
    properties: {},
    ...(closed && { additionalProperties: false }),
  });
  function add(node: ObjectSchema, [key, ...rest]: KeyPath, schema: Dict, required: boolean): void {
    if (required && !node.required?.includes(key!)) (node.required ??= []).push(key!);
    const inner =
      rest.length > 0
        ? ((get(node.properties, key!) as ObjectSchema | undefined) ?? blank())
        : schema;
    put(node.properties, key!, inner);
    if (rest.length > 0) add(inner as ObjectSchema, rest, schema, required);
  }

  const root = blank();
  if (closed && tag !== undefined) add(root, [tag], {}, false);
  for (const { field, type, names, info, reads, writes, rules } of bindingsOf(plan, scope.mode)) {
    if (!(output ? writes : reads)) {
      // A known key that is not read is still no unknown key.
      if (closed && field.mapped)
        for (const keys of names) add(root, keys, { readOnly: true }, false);
      continue;
    }
    let schema = type.schema({ ...scope, tag: undefined, partial: false, coerced: false });
    schema = rules?.annotate(schema, target) ?? schema;
    const fallback = field.default;
    if (
      !output &&
      !partial &&
      !isObject(fallback) &&
      /string|number|boolean/.test(typeof fallback)
    ) {
      schema = { ...(schema.$ref ? { allOf: [schema] } : schema), default: fallback };
    }
    const required =
      !partial && (info.required || (output && !field.optional && field.input !== false));
    const spellings = output ? names.slice(0, 1) : names;
    for (const keys of spellings) add(root, keys, schema, required && spellings.length === 1);
    if (required && spellings.length > 1) {
      (root.allOf ??= []).push({ anyOf: spellings.map(([key]) => ({ required: [key] })) });
    }
  }
  return root;
}

export function classSchema(
  plan: Plan,
  scope: SchemaScope,
  variant: (name: string) => object,
): Dict {
  const { mode, output, partial, tag } = scope;
  const closed = !output && (plan.options.unknownKeys ?? mode.unknownKeys) === 'error';
  const key = variant(JSON.stringify([!!partial, closed && tag]));
  return scope.define(key, (partial ? 'Partial' : '') + plan.name, () =>
    objectSchema(plan, scope, closed),
  );
}

export function toJSONSchema(
  type: Converter,
  mode: Mode,
  { target = 'draft-2020-12', io }: JSONSchemaOptions,
): Dict {
  const targets = Object.keys(DIALECTS);
  refuse(
    'The schema',
    targets.includes(target) ? [] : [`the target must be one of ${listOf(targets)}`],
    'written',
  );
  const section = target === 'draft-2020-12' ? '$defs' : 'definitions';
  const definitions: Dict = {};
  const references = new Map<object, string>();
  // A class at the root is written in place, as most readers expect.
  let atRoot = !!type.target && !mode.model(type.target).parts;

  const root = type.schema({
    mode,
    target,
    output: io === 'output',
    define(key, title, make) {
      if (atRoot) {
        atRoot = false;
        references.set(key, '#');
        return make();
      }
      if (!references.has(key)) {
        const stem = title.replace(/[^\w.-]/g, '_');
        let name = stem;
        for (let count = 2; name in definitions; count++) name = stem + count;
        references.set(key, `#/${section}/${name}`);
        definitions[name] = {};
        definitions[name] = make();
      }
      return { $ref: references.get(key) };
    },
  });
  const dialect = DIALECTS[target];
  return {
    ...(dialect && { $schema: dialect }),
    ...root,
    ...(Object.keys(definitions).length > 0 && { [section]: definitions }),
  };
}
