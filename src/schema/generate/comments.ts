import { stringifyExactly } from '../../features/text/write-exactly.js';
import { isArray } from '../../support/objects.js';
import type { Schema } from '../json-schema/schema-index.js';
import type { Commented } from '../source/nodes.js';

/** Formats that the type itself shows. */
const SHOWN = /^(date|date-time|u?int(32|64)|float|double)$/;

/** A longer example is better read in the document. */
const MAX_EXAMPLE = 80;

/** What some schemas say to a reader. The last to say a thing counts. */
export function commentOn(schemas: Schema[]): Commented {
  const last = (keyword: string) => schemas.findLast((schema) => keyword in schema)?.[keyword];
  const [description, format, examples] = ['description', 'format', 'examples'].map(last);
  const values = {
    default: last('default'),
    example: last('example') ?? (isArray(examples) ? examples[0] : undefined),
  };

  const tags: Commented['tags'] = [];
  if (last('deprecated') === true) tags.push(['deprecated', '']);
  if (typeof format === 'string' && !SHOWN.test(format)) tags.push(['format', format]);
  for (const [name, value] of Object.entries(values)) {
    const text = value === undefined ? '' : stringifyExactly(value);
    if (text && text.length <= MAX_EXAMPLE) tags.push([name, text]);
  }
  const comment = [
    description,
    last('readOnly') === true && 'Read-only: a request may leave it out.',
    last('writeOnly') === true && 'Write-only: a response may leave it out.',
  ];
  return { comment: comment.filter((text) => typeof text === 'string'), tags };
}
