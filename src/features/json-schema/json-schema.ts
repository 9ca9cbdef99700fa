import { type Settings, settingsOf } from '../../calls/settings.js';
import type { Converter } from '../../engine/converter.js';
import type { MapperOptions } from '../../metadata/options.js';
import { refuse } from '../../support/errors.js';
import { listOf } from '../../support/excerpt.js';
import type { Dict } from '../../support/objects.js';
import type { TypeLike } from '../../types/public.js';
import { resolveRoot } from '../../types/resolve.js';
import { ownSchema, type SchemaScope } from './scope.js';
import { TYPE_SCHEMAS } from './type-schemas.js';

const DIALECTS = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
  'openapi-3.0': undefined,
};

export interface JSONSchemaOptions extends MapperOptions {
  /** The default is `'draft-2020-12'`. */
  target?: keyof typeof DIALECTS;
  /** Describe what is read (the default) or what is written. */
  io?: 'input' | 'output';
}

export function jsonSchemaOf(spec: TypeLike, options: JSONSchemaOptions, base: Settings): Dict {
  const type = resolveRoot(spec);
  const { mode } = settingsOf(base, options, ['target', 'io']);
  const { target = 'draft-2020-12', io } = options;
  const targets = Object.keys(DIALECTS);
  if (!targets.includes(target)) {
    refuse('The schema', [`the target must be one of ${listOf(targets)}`], 'written');
  }

  const section = target === 'draft-2020-12' ? '$defs' : 'definitions';
  // A class at the root is written in place, as most readers expect.
  const rootInPlace = !!type.target && !mode.classType(type.target).parts;
  const { definitions, define } = definitionsUnder(`#/${section}/`, rootInPlace);
  const root = schemaIn(type, { mode, target, output: io === 'output', define });
  const dialect = DIALECTS[target];
  return {
    ...(dialect && { $schema: dialect }),
    ...root,
    ...(Object.keys(definitions).length > 0 && { [section]: definitions }),
  };
}

function schemaIn(type: Converter, place: Omit<SchemaScope, 'schemaOf'>): Dict {
  const scope: SchemaScope = {
    ...place,
    schemaOf: (inner, changes) => schemaIn(inner, { ...place, ...changes }),
  };
  return ownSchema.get(type)?.(scope) ?? TYPE_SCHEMAS[type.kind](type, scope);
}

function definitionsUnder(prefix: string, rootInPlace: boolean) {
  const definitions: Dict = {};
  const references = new Map<object, string>();

  function freeName(title: string): string {
    const stem = title.replace(/[^\w.-]/g, '_');
    let name = stem;
    for (let count = 2; name in definitions; count++) name = stem + count;
    return name;
  }

  const define: SchemaScope['define'] = (key, title, make) => {
    if (rootInPlace && references.size === 0) {
      references.set(key, '#');
      return make();
    }
    if (!references.has(key)) {
      const name = freeName(title);
      references.set(key, prefix + name);
      // Taken first, since what it holds may want the same name.
      definitions[name] = {};
      definitions[name] = make();
    }
    return { $ref: references.get(key) };
  };
  return { definitions, define };
}
