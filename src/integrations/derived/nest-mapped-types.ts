import type { MetadataStorage } from 'class-validator';
import { declareDerived } from '../../features/derived/derive.js';
import type { Part } from '../../features/derived/part.js';
import { planOf } from '../../metadata/make-plan.js';
import { allRecords, fillRecordLater } from '../../metadata/store.js';
import { cached } from '../../support/cache.js';
import { type Class, define, type Dict, isPlain } from '../../support/objects.js';
import { transformerMetadata } from '../class-transformer/transformer-metadata.js';
import { onValidatorStorage } from '../class-validator/storage.js';
import { addedByPartialType, type Rule } from '../class-validator/validator-metadata.js';

// NestJS's PartialType and its kin, those for Swagger and GraphQL too, all copy rules in one way: they
// ask class-validator's storage for the source's rules, and add those of the kept properties to the
// new class. So a model's answer gets a marker for each field, and each marker that comes back tells
// us the new class, its source and a field that it keeps. No marker is ever stored.

const SOURCE = Symbol('embody');

type Marker = Pick<Rule, 'type' | 'target' | 'propertyName'> & { [SOURCE]?: Class };

interface MappedType {
  keysBySource: Map<Class, Set<string>>;
  isPartial: boolean;
}

const mappedTypes = new WeakMap<object, MappedType>();

/** Makes NestJS's mapped types carry embody's decorators, whether or not class-validator has loaded yet. */
export function followNestMappedTypes(): void {
  onValidatorStorage((storage) => {
    const { getTargetValidationMetadatas: getRules, addValidationMetadata: addRule } = storage;

    define(
      storage,
      'getTargetValidationMetadatas',
      (...args: Parameters<MetadataStorage['getTargetValidationMetadatas']>) => {
        const rules = getRules.apply(storage, args);
        // Whoever wants the rules in order to run them passes a fifth argument, the groups.
        return args.length < 5 ? [...rules, ...markersOf(args[0] as Class)] : rules;
      },
    );

    define(storage, 'addValidationMetadata', (rule: Rule & Marker) => {
      if (rule[SOURCE]) return keepField(rule.target as Class, rule[SOURCE], rule.propertyName);
      noteIfPartial(rule);
      addRule.call(storage, rule);
    });
  });
}

function markersOf(source: Class): Marker[] {
  if (allRecords(source).length === 0) return [];
  const keys = planOf(source).fields.map(({ key }) => key);
  return keys.map((propertyName) => ({
    type: 'embody',
    target: source,
    propertyName,
    [SOURCE]: source,
  }));
}

function keepField(target: Class, source: Class, key: string): void {
  const { keysBySource } = cached(mappedTypes, target, (): MappedType => {
    fillRecordLater(target, () => declareMapped(target));
    return { keysBySource: new Map(), isPartial: false };
  });
  cached(keysBySource, source, () => new Set<string>()).add(key);
  // An instance from a plain `new` may be written before anything has asked for the record.
  const { toJSON } = source.prototype as Dict;
  if (toJSON) define(target.prototype as object, 'toJSON', toJSON);
}

/** Only `PartialType` adds a condition of its own. A rule that was copied is a plain object. */
function noteIfPartial(rule: Rule): void {
  const mapped = mappedTypes.get(rule.target as Class);
  if (!mapped || rule.type !== 'conditionalValidation' || isPlain(rule)) return;
  mapped.isPartial = true;
  addedByPartialType.add(rule);
}

function declareMapped(target: Class): void {
  const { keysBySource, isPartial } = mappedTypes.get(target)!;
  const parts = [...keysBySource].map(([source, keys]): Part => ({
    source,
    keeps: (key) => keys.has(key),
    partial: isPartial ? {} : undefined,
  }));
  declareDerived(target, parts, foreignNamesOf);
}

/** Nest has copied the other libraries' decorators itself. */
function foreignNamesOf(_: Class, { source, keeps }: Part): Map<string, string | undefined> {
  const { properties } = transformerMetadata(source);
  const keys = planOf(source)
    .fields.map(({ key }) => key)
    .filter(keeps);
  return new Map(keys.map((key) => [key, properties.get(key)?.expose?.name]));
}
