import { isArray, isPlain } from '../../../support/objects.js';
import type { Schema } from '../../json-schema/schema-index.js';
import { scalarType, type TypeNode } from '../../source/nodes.js';
import { BLOB, SCALARS } from '../../source/scalars.js';
import type { Context } from '../context.js';
import type { ApiDocument } from './document.js';
import { isBinarySchema, mediaOf } from './media.js';

const FILE = scalarType(BLOB);

const FILE_OR_TEXT: TypeNode = { kind: 'union', members: [FILE, scalarType(SCALARS.string)] };

/** A binary string is a Blob. Where JSON may hold it, which has no files, it is text there. */
export function fileTypesFor(document: ApiDocument): Context['fileType'] {
  let inJSON: Set<unknown> | undefined;
  return (all) => {
    const binary = all.findLast(isBinarySchema);
    if (!binary) return undefined;
    return (inJSON ??= reachedFromJSON(document)).has(binary) ? FILE_OR_TEXT : FILE;
  };
}

function reachedFromJSON(document: ApiDocument): Set<unknown> {
  const media = [...document.operations(), ...document.webhooks()].flatMap((operation) => {
    const { own, parameters } = operation;
    const bodies = [
      document.part(own, 'requestBody'),
      parameters.find((each) => each.in === 'body'),
    ];
    return [
      ...bodies.flatMap((body) => (body ? mediaOf(document, body, operation, 'consumes') : [])),
      ...document
        .entries(own, 'responses')
        .flatMap(([, each]) => mediaOf(document, each, operation, 'produces')),
    ];
  });
  const reached = new Set<unknown>(
    media
      .filter(({ format }) => /^(?:json|lines|sequence|events)$/.test(format))
      .map(({ schema }) => schema),
  );
  // A Set's iterator also visits what is added on the way.
  for (const each of reached) {
    if (!isArray(each) && !isPlain(each)) continue;
    for (const inner of Object.values(each)) if (typeof inner === 'object') reached.add(inner);
    if (document.index.locations.has(each as Schema))
      reached.add(document.index.target(each as Schema));
  }
  return reached;
}
