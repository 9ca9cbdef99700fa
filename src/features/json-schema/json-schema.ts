import { modeFor } from '../../calls/root.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import type { MapperOptions } from '../../catalog/catalog.js';
import { type Converter, hasCoercions } from '../../engine/converter.js';
import { refuse } from '../../support/errors.js';
import { listOf } from '../../support/excerpt.js';
import { type Dict, isPlain } from '../../support/objects.js';
import type { TypeLike } from '../../types/public.js';
import { resolveRoot } from '../../types/resolve.js';
import { Definitions, type DefinitionsTable } from './definitions.js';
import { withItems } from './keywords.js';
import { ownSchema, type SchemaScope } from './scope.js';
import { TYPE_SCHEMAS } from './type-schemas.js';

const DIALECTS = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
  'openapi-3.0': undefined,
};

/** The options of `toJSONSchema`. */
export interface JSONSchemaOptions extends MapperOptions {
  /** The default is `'draft-2020-12'`. */
  target?: keyof typeof DIALECTS;
  /** Describe what is read (the default) or what is written. */
  io?: 'input' | 'output';
  /**
   * Where classes are defined, for a schema that is to be part of a larger document. The result then
   * has no definitions and no `$schema`. Calls may share one table.
   */
  definitions?: DefinitionsTable;
}

/** The parts of a scope that stay the same for a whole call. */
type Call = Pick<SchemaScope, 'mode' | 'target' | 'output' | 'lean'>;

const OWN_OPTIONS = { target: {}, io: {}, definitions: {} };

/** Implements `toJSONSchema`. With `lean`, it leaves out aliases and keys that are not read. */
export function jsonSchemaOf(
  spec: TypeLike,
  options: JSONSchemaOptions,
  base: Settings,
  lean = false,
): Dict {
  const type = resolveRoot(spec);
  const { mode } = settingsOf(base, options, OWN_OPTIONS);
  refuse('The schema', problemsWithSchemaOptions(options), 'written');
  const { target = 'draft-2020-12', io, definitions } = options;
  const call = { mode: modeFor(type, mode), target, output: io === 'output', lean };
  return definitions
    ? buildEmbeddedSchema(type, call, definitions)
    : buildStandaloneSchema(type, call);
}

function problemsWithSchemaOptions({ target, io, definitions }: JSONSchemaOptions): string[] {
  const problems = [];
  const targets = Object.keys(DIALECTS);
  if (target !== undefined && !targets.includes(target)) {
    problems.push(`the target must be one of ${listOf(targets)}`);
  }
  if (io !== undefined && io !== 'input' && io !== 'output') {
    problems.push("io must be 'input' or 'output'");
  }
  if (
    definitions !== undefined &&
    !(typeof definitions?.at === 'string' && isPlain(definitions.into))
  ) {
    problems.push("write definitions: { at: '#/components/schemas', into: anObject }");
  }
  return problems;
}

/** Returns a schema for use within a larger document, and adds its definitions to `table`. */
function buildEmbeddedSchema(type: Converter, call: Call, table: DefinitionsTable): Dict {
  const definitions = new Definitions(table, call.output ? 'Output' : 'Input');
  const schema = schemaInScope(type, { ...call, define: definitions.refer.bind(definitions) });
  definitions.commit();
  return schema;
}

/** Returns a schema that holds its own definitions, and `$schema` if the dialect has one. */
function buildStandaloneSchema(type: Converter, call: Call): Dict {
  const section = call.target === 'draft-2020-12' ? '$defs' : 'definitions';
  const into = {};
  const definitions = new Definitions({ at: `#/${section}`, into });
  // A class at the root is written in place, as most readers expect.
  const rootInPlace = !!type.target && !hasCoercions(type.target, call.mode);
  let rootKey: object | undefined;
  const define: SchemaScope['define'] = (key, title, make) => {
    if (key === rootKey) return { $ref: '#' };
    if (rootKey || !rootInPlace) return definitions.refer(key, title, make);
    rootKey = key;
    return make();
  };
  const root = schemaInScope(type, { ...call, define });
  definitions.commit();
  const dialect = DIALECTS[call.target as keyof typeof DIALECTS];
  return {
    ...(dialect && { $schema: dialect }),
    ...root,
    ...(Object.keys(into).length > 0 && { [section]: into }),
  };
}

/** Returns a type's schema in a scope, through the scope's overrides if it has any. */
export function schemaInScope(type: Converter, place: Omit<SchemaScope, 'schemaOf'>): Dict {
  const scope: SchemaScope = {
    ...place,
    schemaOf: (inner, changes) => schemaInScope(inner, { ...place, ...changes }),
  };
  return place.overrides?.type(type, scope) ?? usualSchema(type, scope);
}

/** Returns a type's JSON Schema, without asking the overrides about the type itself. */
export const usualSchema = (type: Converter, scope: SchemaScope): Dict =>
  withItems(ownSchema.get(type)?.(scope) ?? TYPE_SCHEMAS[type.kind](type, scope));
