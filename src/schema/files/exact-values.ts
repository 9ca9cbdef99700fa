import { rootInflater, rootOf } from '../../calls/root.js';
import { defaults } from '../../calls/settings.js';
import type { Converter } from '../../engine/converter.js';
import { Run } from '../../engine/run.js';
import { settingsForText } from '../../features/text/decimals.js';
import { parseJSON } from '../../features/text/parse.js';
import { stringifyExactly } from '../../features/text/write-exactly.js';
import { typesIn } from '../../metadata/find-field.js';
import { planOf } from '../../metadata/make-plan.js';
import { DefinitionError, MappingError } from '../../support/errors.js';
import { type Class, type Dict, isPlain, mapValues } from '../../support/objects.js';
import { rewritten } from '../../types/rewrites.js';
import { pascalCase } from '../names.js';

/** The options of a member that hold a value of its type. */
const VALUE_OPTIONS = ['default', 'example'];

/**
 * `schema`, with every digit that the file gave to each default and example. `spelled` is the same
 * schema with its numbers as they were written, and `classes` are made from it to learn the types.
 */
export function withExactValues(schema: Dict, spelled: Dict, classes: Record<string, Class>): Dict {
  return mapValues(schema, (members, name) => {
    if (!isPlain(members)) return members;
    const { byKey } = planOf(classes[pascalCase(name)]!);
    return mapValues(members, (member, key) => {
      const type = byKey.get(key)?.type;
      if (!isPlain(member) || !type) return member;
      const written = (spelled[name] as Dict)[key] as Dict;
      return mapValues(member, (value, option) =>
        VALUE_OPTIONS.includes(option) ? (exactValue(type, written[option]) ?? value) : value,
      );
    });
  });
}

const isExact = ({ kind }: Converter) => kind === 'decimal' || kind === 'bigint';

/**
 * A value as JSON text would give it: a long integer as a bigint, and a decimal as its digits. Undefined
 * if the type holds neither.
 */
function exactValue(type: unknown, spelled: unknown): unknown {
  try {
    const root = rootOf(type, defaults.mode.during({ dryRun: true, force: true }));
    if (![...typesIn(root.type, root.mode)].some(isExact)) return undefined;
    const settings = settingsForText(root, defaults);
    const json = parseJSON(stringifyExactly(spelled), settings);
    const run = new Run(settings);
    rootInflater(root)(json, run, 0);
    return rewritten(json, 0, run.tasks);
  } catch (error) {
    // The mistake is reported when the classes are made for good.
    if (error instanceof DefinitionError || error instanceof MappingError) return undefined;
    throw error;
  }
}
