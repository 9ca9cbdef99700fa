import type { ModeOptions } from '../engine/mode-options.js';
import type { Declaration } from './store.js';

// What a field's options say of who may see it. A bound field starts from these answers.

/** A call must name a group of each of these lists. Few fields have more than one. */
export const groupListsOf = ({ groups, moreGroups = [] }: Declaration): (readonly string[])[] =>
  groups?.length ? [groups, ...moreGroups] : moreGroups;

export const isInGroups = (field: Declaration, chosen?: readonly string[]): boolean =>
  groupListsOf(field).every((groups) => chosen?.some((group) => groups.includes(group)));

/** Is it written by a call that names these groups? */
export const isWritten = (field: Declaration, chosen?: readonly string[]): boolean =>
  field.output !== false && isInGroups(field, chosen);

/** Must its values stay out of issues and schemas? */
export const isSecret = ({ secret, output }: Declaration): boolean => !!secret || output === false;

/** True if the mode reads and writes it, whatever its `input`, `output` and `groups` say. */
export function isOpened(field: Declaration, computed: boolean, options: ModeOptions): boolean {
  if (computed && field.output === false) return false;
  if (options.storage) return !!field.mapped && !field.transient;
  return !!options.snapshot && (field.input !== false || field.output !== false);
}
