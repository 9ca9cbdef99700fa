import type { Converter, Mode } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import { notSendableError } from '../features/forms/to-form.js';
import { splitKeys } from '../features/layout/coerced-keys.js';
import { stringifyExactly } from '../features/text/write-exactly.js';
import { bindClass } from '../metadata/bind.js';
import { prune } from '../metadata/prune.js';
import { makeIssue, MappingError, typeError } from '../support/errors.js';
import { excerpt } from '../support/excerpt.js';
import { type Dict, isPlain } from '../support/objects.js';
import { resolve } from '../types/resolve.js';
import type { Body } from './body.js';
import { essenceOf, JSON_PATCH, mediaTypesIn, MERGE_PATCH } from './media-types.js';
import type { Operation } from './operation.js';

/** Serializes a merge patch. Its values were checked when `changes` or `diff` made it. */
export function changesBodyOf({ body }: Operation, patch: unknown, mode: Mode): Body {
  if (!isPlain(patch))
    throw typeError(
      `expected what mapper.changes or mapper.diff gives, got ${excerpt(patch, true)}`,
      'object',
      patch,
    );
  if (!body) return { format: 'json', content: stringifyExactly(patch), mediaType: MERGE_PATCH };

  const type = resolve(body.type);
  const listed = mediaTypesIn(body.mediaType);
  const mergeType = listed.find((each) => essenceOf(each) === MERGE_PATCH);
  // Where a merge patch is listed beside it, the body may be a JSON Patch, which is a list.
  if (type.forms(mode) & Form.object) checkKeysOf(patch, type, mode);
  else if (!mergeType)
    throw notSendableError('this endpoint takes no merge patch, since its body is no object', []);
  const sent = prune(patch, { type, scope: { mode } }, ({ field }) => field?.declared.replyOnly);
  const fitsBodyType =
    (body.format ?? 'json') === 'json' && essenceOf(listed[0] ?? '') !== JSON_PATCH;
  return {
    format: 'json',
    content: stringifyExactly(sent),
    mediaType: mergeType ?? (fitsBodyType ? listed[0] : MERGE_PATCH),
  };
}

/** Refuses the keys that the endpoint's body lacks, since the patch may have been made from another class. */
function checkKeysOf(patch: Dict, { target }: Converter, mode: Mode): void {
  const others = target ? Object.keys(splitKeys(bindClass(target, mode), patch).others) : [];
  const issueAt = (key: string) =>
    makeIssue([key], 'unknown_key', "the endpoint's body has no field for this key", {});
  if (others.length > 0) throw new MappingError(others.map(issueAt));
}
