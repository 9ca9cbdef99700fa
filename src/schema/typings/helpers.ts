/** The types that a file declares for its own use, if it needs them. No name ends as a subject's do. */
export const HELPERS = {
  NotALiteral: `/** Any instance fits this, but no object literal and no array. So those must fit as a patch. */
type NotALiteral = object & { valueOf(): unknown; [Symbol.unscopables]?: never };`,
  PropertyOf: `/** The type of a property, or unknown for one that is not public. */
type PropertyOf<Owner, Key> = Key extends keyof Owner ? Owner[Key] : unknown;`,
};

export type Helper = keyof typeof HELPERS;
