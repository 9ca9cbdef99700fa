import { InstanceWalker } from '../calls/instance-walker.js';
import type { Root } from '../calls/root.js';
import type { Settings } from '../calls/settings.js';
import type { Mode } from '../engine/converter.js';
import { Run } from '../engine/run.js';
import { bindClass } from '../metadata/bind.js';
import type { BoundField } from '../metadata/bound-field.js';
import { typesIn } from '../metadata/find-field.js';
import { isArray, isPlain } from '../support/objects.js';
import { Spelled } from '../support/spelled.js';
import { resolve } from '../types/resolve.js';
import type { Operation } from './operation.js';

// Finds the texts in a request that no error may show, should the server echo them.

/** The values of the `secret` fields in a finished value, as they are held and as they are written. */
export function secretsInValue(value: unknown, { type, mode }: Root, settings: Settings): string[] {
  const run = new Run(settings);
  const texts: string[][] = [];
  const walker = new InstanceWalker(run, {
    follows: ({ mapped, computed, secret, writes }) => mapped && (!computed || (secret && writes)),
    forces: ({ secret, writes }) => secret && writes,
    field(field, content, { self, depth }, walkContent) {
      if (run.secret) texts.push([content].flat().flatMap(textOf));
      if (field.secret && field.writes && content !== undefined) {
        const { result } = run.trial(() => field.step('deflater')(content, run, depth, self));
        texts.push(textsIn(result));
      }
      walkContent();
    },
  });
  walker.walk(type, value, mode, 0);
  return texts.flat();
}

/**
 * The values in a merge patch that may be secret. A patch does not say which class it came from, so that
 * is each value but those whose keys the endpoint's own classes show to be public.
 */
export function secretsInChanges(patch: unknown, operation: Operation, mode: Mode): string[] {
  const publicKeys = publicKeysOf(fieldsOf(operation, mode));
  const secretsIn = (json: unknown): string[] => {
    if (isArray(json)) return json.flatMap(secretsIn);
    if (!isPlain(json)) return [];
    return Object.entries(json).flatMap(([key, item]) =>
      publicKeys.has(key) ? secretsIn(item) : textsIn(item),
    );
  };
  return secretsIn(patch);
}

/** The fields of every class in an endpoint's body and in its 2xx replies. */
function fieldsOf({ body, replies }: Operation, mode: Mode): BoundField[] {
  return [body, ...Object.values(replies)]
    .flatMap((content) => (content ? [...typesIn(resolve(content.type), mode)] : []))
    .flatMap(({ target }) => (target ? bindClass(target, mode).fields : []));
}

/** The JSON keys that some of these fields have, and no secret one. */
function publicKeysOf(fields: BoundField[]): Set<unknown> {
  const secret = fields.filter((field) => field.secret);
  // Such a field has no key of its own, so any key may be part of it.
  if (secret.some(({ declared }) => declared.flatten || declared.rest)) return new Set();
  const keys = new Set(fields.flatMap(({ jsonNames }) => jsonNames.flat()));
  for (const key of secret.flatMap(({ jsonNames }) => jsonNames.flat())) keys.delete(key);
  return keys;
}

/** Each string and number in some JSON, as text. */
const textsIn = (json: unknown): string[] =>
  isArray(json) || isPlain(json) ? Object.values(json).flatMap(textsIn) : textOf(json);

function textOf(value: unknown): string[] {
  if (value instanceof Spelled) return [value.text];
  return /^(?:string|number|bigint)$/.test(typeof value) ? [String(value)] : [];
}
