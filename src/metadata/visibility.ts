import type { FieldOptions } from '../catalog/catalog.js';

// What a field's options say of who may see it. A bound field starts from these answers.

export const isInGroups = ({ groups }: FieldOptions, chosen?: readonly string[]): boolean =>
  !groups?.length || groups.some((group) => chosen?.includes(group));

/** Is it written by a call that names these groups? */
export const isWritten = (field: FieldOptions, chosen?: readonly string[]): boolean =>
  field.output !== false && isInGroups(field, chosen);

/** Must its values stay out of issues and schemas? */
export const isSecret = ({ secret, output }: FieldOptions): boolean => !!secret || output === false;
