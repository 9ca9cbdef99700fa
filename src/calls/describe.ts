import type { Mode } from '../engine/converter.js';
import { bindClass } from '../metadata/bind.js';
import { checkConstructors } from '../metadata/check-constructors.js';
import { descriptionOf } from '../metadata/description.js';
import type { Class } from '../support/objects.js';
import type { FieldInfo } from '../types/public.js';
import { resolveRoot } from '../types/resolve.js';
import { modeFor } from './root.js';

/** What `Mapper.describe` tells of a class. */
export interface ClassInfo {
  /** The class's name, which a minifier may change. */
  name: string;
  /** The class's option of this name, if it has one. */
  description?: string;
  /** Its mapped fields, those of its ancestors first. */
  fields: FieldInfo[];
}

export function describeClass(target: Class, mode: Mode): ClassInfo {
  const type = resolveRoot(target);
  const boundClass = bindClass(type.target ?? target, modeFor(type, mode));
  boundClass.refuseIfUnmapped();
  checkConstructors(type, mode);
  const fields = boundClass.fields.filter(({ mapped }) => mapped);
  const description = descriptionOf(boundClass.target);
  const infos = fields.map(({ info }) => ({ ...info }));
  return { name: boundClass.name, ...(description && { description }), fields: infos };
}
