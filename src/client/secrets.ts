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

/** Collects the values of the `secret` fields in a finished value, as they are held and as they are written. */
export function secretsInValue(value: unknown, { type, mode }: Root, settings: Settings): string[] {
  const run = new Run(settings);
  const texts: string[][] = [];
  const walker = new InstanceWalker(run, {
    follows: ({ mapped, computed, secret, writes }) => mapped && (!computed || (secret && writes)),
    forces: ({ secret, writes }) => secret && writes,
    field(field, content, { self, depth }, walkContent) {
      if (run.secret) texts.push([content].flat().flatMap(printScalar));
      if (field.secret && field.writes && content !== undefined) {
        const { result } = run.trial(() => field.step('deflater')(content, run, depth, self));
        texts.push(printScalarsIn(result));
      }
      walkContent();
    },
  });
  walker.walk(type, value, mode, 0);
  return texts.flat();
}

/**
 * Collects the values in a merge patch that may be secret. A patch does not name its class, so a value
 * counts as secret unless the endpoint's own classes have a public field for its key.
 */
export function secretsInChanges(patch: unknown, operation: Operation, mode: Mode): string[] {
  const publicKeys = publicKeysOf(endpointFieldsOf(operation, mode));
  const collectSecrets = (json: unknown): string[] => {
    if (isArray(json)) return json.flatMap(collectSecrets);
    if (!isPlain(json)) return [];
    return Object.entries(json).flatMap(([key, item]) =>
      publicKeys.has(key) ? collectSecrets(item) : printScalarsIn(item),
    );
  };
  return collectSecrets(patch);
}

/** Lists the fields of every class in an endpoint's body and in its 2xx replies. */
function endpointFieldsOf({ body, replies }: Operation, mode: Mode): BoundField[] {
  return [body, ...Object.values(replies)]
    .flatMap((content) => (content ? [...typesIn(resolve(content.type), mode)] : []))
    .flatMap(({ target }) => (target ? bindClass(target, mode).fields : []));
}

/** Returns the JSON keys that belong to a field, and to no secret field. */
function publicKeysOf(fields: BoundField[]): Set<unknown> {
  const secret = fields.filter((field) => field.secret);
  // No key is public beside a secret that is flattened or a `rest`, since any key may be part of it.
  if (secret.some(({ declared }) => declared.flatten || declared.rest)) return new Set();
  const keys = new Set(fields.flatMap(({ jsonNames }) => jsonNames.flat()));
  for (const key of secret.flatMap(({ jsonNames }) => jsonNames.flat())) keys.delete(key);
  return keys;
}

/** Lists each string and number in some JSON, as text. */
const printScalarsIn = (json: unknown): string[] =>
  isArray(json) || isPlain(json) ? Object.values(json).flatMap(printScalarsIn) : printScalar(json);

/** Returns the text of a string or a number in a list, which is empty for any other value. */
function printScalar(value: unknown): string[] {
  if (value instanceof Spelled) return [value.text];
  return /^(?:string|number|bigint)$/.test(typeof value) ? [String(value)] : [];
}
