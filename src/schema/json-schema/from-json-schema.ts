import type { Converter } from '../../engine/converter.js';
import type { Step } from '../../engine/step.js';
import { declareFields } from '../../features/define-class/define-class.js';
import type { FieldDefinition } from '../../features/define-class/field-table.js';
import type { Bytes } from '../../features/text/decode.js';
import { type Feature, install } from '../../metadata/feature.js';
import { allRecords, type ClassRecord, classRecord } from '../../metadata/store.js';
import { cached } from '../../support/cache.js';
import { extra } from '../../support/extra.js';
import { get, isPlain } from '../../support/objects.js';
import type { Type } from '../../types/public.js';
import { makeType, resolve } from '../../types/resolve.js';
import { invalid } from '../../types/stand-ins.js';
import { isBuiltInMember, namer, pascalCase, type RuntimeClass } from '../names.js';
import { caseFor, type Discriminator, discriminatorOf } from './discriminators.js';
import { fingerprint } from './exact-keywords.js';
import { schemaIsSecret, isWholeDocument, namedIn, normalizerFor } from './openapi.js';
import { readSchema } from './read-schema.js';
import { choicesOf, propertiesOf, requiredOf, type Schema, SchemaIndex } from './schema-index.js';
import { shapesOf } from './shapes.js';
import { validationOf } from './validation.js';
import { variantsOf } from './variants.js';

/** What `fromJSONSchema` gives. */
export interface SchemaClasses<T = unknown> {
  /** The type of a whole value. An OpenAPI document has none, and using it is a `DefinitionError`. */
  type: Type<T>;
  /** Every class, by its name. */
  classes: Record<string, RuntimeClass>;
  /** The type of each named schema, by its key in the document: enums, lists and unions too. */
  types: Record<string, Type>;
}

/** Puts a class's type behind its schema. */
const guardOf = extra<ClassRecord, (type: Converter) => Converter>();

const schemaClassesFeature: Feature = {
  name: 'schema classes',
  classType(type, { target }) {
    const guards = allRecords(target).map((record) => guardOf.get(record));
    return guards.findLast(Boolean)?.(type);
  },
};

/** A longer title is a description. */
const MAX_TITLE = 60;

/** Keywords that give a value a class, elements or a Date. */
const SHAPING = ['properties', 'patternProperties', 'items', 'prefixItems', 'format'];

/** The constant that tells a branch from its siblings, for its name. */
function schemaTagOf(schema: Schema): string {
  const tags = Object.values(propertiesOf(schema)).map(
    (inner) => (inner as Schema | undefined)?.const,
  );
  return pascalCase(tags.find((tag) => typeof tag === 'string')?.slice(0, MAX_TITLE) ?? '');
}

const NO_ROOT =
  'an OpenAPI document holds many schemas, and is not one itself. Use one of its classes or types';

/** `type`, but for a value whose tag names a subclass. */
function withCases(type: Converter, discriminator: Discriminator, types: Map<Schema, Converter>) {
  const inflater: Converter['inflater'] = (scope) => {
    const own = type.inflater(scope);
    if (scope.partial) return own;
    const steps = new Map<Schema, Step>();
    return (value, run, depth, parent) => {
      const picked = caseFor(discriminator, value);
      const step = picked ? cached(steps, picked, () => types.get(picked)!.inflater(scope)) : own;
      return step(value, run, depth, parent);
    };
  };
  const choose: Converter['choose'] = (json, scope) => {
    const picked = !scope.partial && caseFor(discriminator, json);
    return { type: picked ? types.get(picked)! : type, scope };
  };
  return { ...type, inflater, choose };
}

/** Makes classes from a JSON Schema. Ajv decides what is valid, and the classes give it a shape. */
export function fromJSONSchema<T = unknown>(
  schema: object | boolean | string | Bytes,
): SchemaClasses<T> {
  install(schemaClassesFeature);
  const document = readSchema(schema);
  const index = new SchemaIndex(document, { prepare: normalizerFor(document) });
  const { root, locations } = index;
  const validation = validationOf(index);
  const later: (() => void)[] = [];
  const { shapeOf } = shapesOf({ index, validation, later, classOf });
  const classes: Record<string, RuntimeClass> = {};
  const bySchemas = new Map<string, RuntimeClass>();
  const nameFor = namer();

  function namesOf(schema: Schema): string[] {
    const { title } = schema;
    const names = [
      typeof title === 'string' && title.length <= MAX_TITLE && title,
      locations.get(schema)!.definedAs,
    ];
    return names.map((name) => pascalCase(name || '')).filter(Boolean);
  }

  const isShaped = (inner: unknown) =>
    variantsOf(index, index.schemas(inner)).some(({ schemas }) =>
      schemas.some(
        (each) => SHAPING.some((keyword) => keyword in each) || isPlain(each.additionalProperties),
      ),
    );

  /** The schemas that make a class what it is. One that only narrows known scalars makes no new class. */
  function classDefiningSchemas(schemas: Schema[]): Schema[] {
    const known = new Set<string>();
    return schemas.filter((schema) => {
      const properties = Object.entries(propertiesOf(schema));
      const adds = properties.some(([key, inner]) => !known.has(key) || isShaped(inner));
      for (const [key] of properties) known.add(key);
      const isNamed = schema === root ? !!schema.title : !!locations.get(schema)!.definedAs;
      return adds || (known.size > 0 && isNamed && (!!schema.allOf || properties.length > 0));
    });
  }

  function declare(target: RuntimeClass, schemas: Schema[]): void {
    const keys = new Set(schemas.flatMap((schema) => Object.keys(propertiesOf(schema))));
    const required = new Set(schemas.flatMap(requiredOf));
    const fields: Record<string, FieldDefinition> = {};
    for (const name of keys) {
      const inner = index.schemas(schemas.map((schema) => get(propertiesOf(schema), name)));
      const hint = target.name + pascalCase(name);
      const type = validation.guard(inner, shapeOf(inner, hint));
      const secret = index.conjuncts(inner).some(schemaIsSecret) || undefined;
      let key = name;
      while (isBuiltInMember(key) || (key !== name && keys.has(key))) key += '_';
      fields[key] = { type: makeType(() => type), name, optional: !required.has(name), secret };
    }
    declareFields(target, fields, { unknownKeys: 'keep', coerce: false });
    const extend = subclassesOf(schemas.at(-1)!);
    guardOf.set(classRecord(target), (type) => validation.guard(schemas, extend(type)));
  }

  /** Lets the class of a schema with a discriminator give instances of those that extend it. */
  function subclassesOf(schema: Schema): (type: Converter) => Converter {
    const discriminator = choicesOf(schema).length === 0 && discriminatorOf(index, schema);
    if (!discriminator) return (type) => type;
    const cases = [...discriminator.cases.values()];
    const types = new Map(cases.map((each) => [each, shapeOf([each], 'Case')]));
    return (type) => withCases(type, discriminator, types);
  }

  /** Inline schemas that have a title and say the same are one schema. */
  function identityOf(schema: Schema): string {
    const { pointer, base, definedAs } = locations.get(schema)!;
    return schema.title && definedAs === undefined ? base + fingerprint(schema) : pointer;
  }

  function makeClass(schemas: Schema[], hint: string): RuntimeClass {
    return cached(bySchemas, schemas.map(identityOf).join(' '), () => {
      // The longest start of the list that is a named class by itself.
      const end = schemas.findLastIndex((last, at) => {
        if (at === schemas.length - 1 || (namesOf(last).length === 0 && last !== root))
          return false;
        const own = classDefiningSchemas(index.conjuncts([last]));
        return own.length === at + 1 && own.every((each, place) => each === schemas[place]);
      });
      const Base = end < 0 ? undefined : makeClass(schemas.slice(0, end + 1), 'Root');
      const name = nameFor(...namesOf(schemas.at(-1)!), hint + schemaTagOf(schemas.at(-1)!));
      const target = (Base ? class extends Base {} : class {}) as RuntimeClass;
      later.push(() => declare(target, schemas));
      return (classes[name] = Object.defineProperty(target, 'name', { value: name }));
    });
  }

  function classOf(schemas: Schema[], hint: string): Converter | undefined {
    const kept = classDefiningSchemas(schemas);
    // A definition that is a choice of objects lends them its name.
    const named = schemas.findLast(
      (each) => locations.get(each)!.definedAs && choicesOf(each).length > 0,
    );
    return kept.length > 0
      ? resolve(makeClass(kept, (named && namesOf(named)[0]) ?? hint))
      : undefined;
  }

  // The root and the definitions go first, to have first pick of the names.
  const typeOf = (schema: Schema, name: string) =>
    validation.guard([schema], shapeOf([schema], namesOf(schema)[0] ?? name));
  const type = isWholeDocument(root) ? invalid(NO_ROOT) : typeOf(root, 'Root');
  const named = new Map([...index.named].map((each) => [each, typeOf(each, 'Definition')]));
  for (const work of later) work();
  const types = namedIn(root).flatMap(([key, schema]) => {
    const found = named.get(schema as Schema);
    return found ? [[key, makeType(() => found)] as const] : [];
  });
  return { type: makeType(() => type), classes, types: Object.fromEntries(types) };
}
