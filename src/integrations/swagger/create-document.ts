import type { INestApplication } from '@nestjs/common';
import { type OpenAPIObject, type SwaggerDocumentOptions, SwaggerModule } from '@nestjs/swagger';
import type { MapperOptions } from '../../index.js';
import {
  type Class,
  ClassSchemas,
  componentAt,
  COMPONENTS,
  type Dict,
  referencesIn,
} from '../../internal.js';
import { hasSwaggerDecorators, Markers } from './markers.js';
import { type ObjectSchema, withOverrides } from './overrides.js';
import { expandMarker, operationsIn } from './parameters.js';

/** The options of `createDocument`: NestJS's, and `mapper`. */
export interface DocumentOptions extends SwaggerDocumentOptions {
  /** The options that your pipe and interceptor give the mapper, such as `naming` or `groups`. */
  mapper?: MapperOptions;
}

type Schemas = Record<string, ObjectSchema>;

/** As `SwaggerModule.createDocument`, and describes the classes that have embody's decorators. */
export function createDocument(
  app: INestApplication,
  config: Omit<OpenAPIObject, 'paths'>,
  { mapper, ...options }: DocumentOptions = {},
): OpenAPIObject {
  const classes = new ClassSchemas(mapper);
  const nested = new Set<Class>();

  function attempt(): OpenAPIObject {
    const annotated = [...nested].filter(hasSwaggerDecorators);
    const extraModels = [...(options.extraModels ?? []), ...annotated];
    const markers = new Markers(nested);
    const document = markers.during(() =>
      SwaggerModule.createDocument(app, config, { ...options, extraModels }),
    );
    const unseen = [...markers.classes.values()]
      .flatMap((target) => [...classes.within(target)])
      .filter((inner) => !nested.has(inner));
    if (unseen.length === 0) return replaceMarkers(document, markers.classes, classes);
    // Nest does not see into our fields, but must read its own decorators on the classes there.
    for (const inner of unseen) nested.add(inner);
    return attempt();
  }

  return attempt();
}

function replaceMarkers(
  document: OpenAPIObject,
  markers: Map<string, Class>,
  classes: ClassSchemas,
) {
  const schemas = ((document.components ??= {}).schemas ??= {}) as Schemas;
  /** The classes that Nest has made a component for, by its name. */
  const components = new Map<string, Class>();
  for (const [name, { properties = {} }] of Object.entries(schemas)) {
    const marker = Object.keys(properties).find((key) => markers.has(key));
    if (marker) components.set(name, markers.get(marker)!);
  }
  const { byClass, byName } = writeSchemas(document, components, [...markers.values()], classes);
  const describe = (target: Class, nests: ObjectSchema) =>
    withOverrides(target, byClass.get(target)!, nests, classes.keysOf(target));

  for (const [name, target] of components) schemas[name] = describe(target, schemas[name]!);
  function componentOf(reference: unknown): Dict | undefined {
    const name = componentAt(reference);
    return name === undefined ? undefined : (schemas[name] ?? byName.get(name));
  }

  for (const operation of operationsIn(document as unknown as Dict)) {
    for (const marker of operation.parameters.filter(({ name }) => markers.has(name))) {
      const target = markers.get(marker.name)!;
      const describeIt = (nests: ObjectSchema) => describe(target, nests);
      operation.parameters = expandMarker(
        operation.parameters,
        marker,
        target,
        describeIt,
        componentOf,
      );
    }
  }
  addReferenced(document, schemas, byName);
  return document;
}

/** Our schemas of `targets` and all within them, under Nest's names, or else under free ones. */
function writeSchemas(
  document: OpenAPIObject,
  components: Map<string, Class>,
  targets: Class[],
  classes: ClassSchemas,
) {
  const table: Schemas = {};
  const drafts = new Map(
    targets.map((target) => [target, classes.define(target, table, document.openapi)]),
  );
  const names = new Map([...components].map(([name, target]) => [drafts.get(target)!, name]));
  const taken = new Set(Object.keys(document.components!.schemas!));
  for (const draft of Object.keys(table).filter((each) => !names.has(each))) {
    let name = draft;
    for (let count = 2; taken.has(name); count++) name = draft + count;
    names.set(draft, name);
    taken.add(name);
  }
  const schemas = JSON.parse(JSON.stringify(table), (keyword, value: unknown) => {
    if (isImplicitBound(keyword, value)) return undefined;
    const draft = keyword === '$ref' && componentAt(value);
    return draft ? COMPONENTS + names.get(draft) : value;
  }) as Schemas;
  return {
    byClass: new Map([...drafts].map(([target, draft]) => [target, schemas[draft]!])),
    byName: new Map([...names].map(([draft, name]) => [name, schemas[draft]!])),
  };
}

/** Every integer has these bounds, and Swagger's page would make its example of one. */
const isImplicitBound = (keyword: string, value: unknown) =>
  (keyword === 'minimum' && value === Number.MIN_SAFE_INTEGER) ||
  (keyword === 'maximum' && value === Number.MAX_SAFE_INTEGER);

/** Adds the spare schemas that something refers to. A class of query parameters needs none. */
function addReferenced(within: unknown, schemas: Schemas, spare: Map<string, ObjectSchema>): void {
  for (const name of [...referencesIn(within)]) {
    if (Object.hasOwn(schemas, name) || !spare.has(name)) continue;
    schemas[name] = spare.get(name)!;
    addReferenced(schemas[name], schemas, spare);
  }
}
