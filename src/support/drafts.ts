import { classOf } from './objects.js';

// Immer copies an instance by its enumerable properties, and edits it through a draft that takes
// only plain assignments. A class opts into that by a registered symbol, so nothing is imported.

const DRAFTABLE = /* @__PURE__ */ Symbol.for('immer-draftable');
const DRAFT = /* @__PURE__ */ Symbol.for('immer-state');

type Marked = Partial<Record<symbol, unknown>>;

export const isDraftable = (self: object): boolean =>
  !!((self as Marked)[DRAFTABLE] ?? (classOf(self) as unknown as Marked | undefined)?.[DRAFTABLE]);

export const isDraft = (self: object): boolean => !!(self as Marked)[DRAFT];
