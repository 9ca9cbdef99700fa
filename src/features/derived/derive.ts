import { announceField } from '../../decorators/dialects.js';
import { install } from '../../metadata/feature.js';
import {
  allRecords,
  classRecord,
  type Declaration,
  designType,
  newDeclaration,
  optionsOf,
} from '../../metadata/store.js';
import { cached } from '../../support/cache.js';
import type { Class, Dict } from '../../support/objects.js';
import { addDelegates } from '../delegation/feature.js';
import { isUpdateClass, updateClasses } from '../updates/feature.js';
import { inheritedAfterHooks } from './after-hooks.js';
import {
  copyKeptDeclarations,
  keepRestrictions,
  moveOptionsToField,
  mergeSourceOptions,
} from './declarations.js';
import { derivedFeature, sourcesOf } from './feature.js';
import { copyMembers, initializerOf } from './members.js';
import type { Part } from './part.js';

/**
 * Copies other libraries' decorators to `target`. Returns the keys that had any, each with the JSON
 * key that they give it. It may change `fields`, which are the copies of embody's declarations.
 */
export type CopyForeign = (
  target: Class,
  part: Part,
  fields: Map<string, Declaration>,
) => Map<string, string | undefined>;

/** Creates a class with the fields of `parts`. It extends none of their sources. */
export function derive(name: string, parts: Part[], copyForeign: CopyForeign): Class {
  const target = makeClassWithInitializers(name, parts);
  declareDerived(target, parts, copyForeign);
  return target;
}

/** Gives `target` the fields of `parts`, their options and their methods. */
export function declareDerived(target: Class, parts: Part[], copyForeign: CopyForeign): void {
  install(derivedFeature);
  sourcesOf.set(
    target,
    parts.map(({ source }) => source),
  );
  if (parts.some(({ partial, source }) => partial ?? isUpdateClass(source)))
    updateClasses.add(target);
  const problems = parts.flatMap(({ source }) => allRecords(source).flatMap((r) => r.problems));
  const options = mergeSourceOptions(parts, problems);
  const fields = new Map<string, Declaration>();

  for (const part of parts) {
    copyMembers(target, part);
    const own = copyKeptDeclarations(part);
    const foreignNames = copyForeign(target, part, own);
    for (const key of new Set([...own.keys(), ...foreignNames.keys()])) {
      copyDesignType(part.source, target, key);
      const earlier = fields.get(key);
      const field = own.get(key) ?? cached(fields, key, () => newDeclaration(key, Infinity));
      field.name ??= foreignNames.get(key);
      moveOptionsToField(field, optionsOf(part.source), options);
      if (earlier && earlier !== field) keepRestrictions(field, earlier);
      fields.set(key, field);
    }
  }

  // A class with only other libraries' decorators stays one.
  if (parts.some(({ source }) => allRecords(source).length > 0)) {
    const record = Object.assign(classRecord(target), { fields, options, problems });
    // Not before the first use, since the sources' types may name classes that come later.
    record.carriedHooks = () => parts.flatMap(inheritedAfterHooks);
    for (const field of fields.values()) {
      addDelegates(target, field);
      announceField(target, field);
    }
  }
}

/** Creates a class whose constructor sets the sources' initial values. It declares no fields. */
function makeClassWithInitializers(name: string, parts: Part[]): Class {
  const initializers = parts.map(initializerOf);
  class Derived {
    constructor() {
      for (const initialize of initializers) initialize(this as Dict);
    }
  }
  return Object.defineProperty(Derived, 'name', { value: name });
}

type MetadataWriter = {
  defineMetadata(name: string, value: unknown, target: object, key: string): void;
};

/** Copies the `design:type` metadata that TypeScript emitted for a property, if there is any. */
function copyDesignType(source: Class, target: Class, key: string): void {
  const type = designType(source, key);
  if (type === undefined) return;
  const writer = Reflect as unknown as MetadataWriter;
  writer.defineMetadata('design:type', type, target.prototype as object, key);
}
