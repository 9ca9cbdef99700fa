import type { Mode } from '../engine/converter.js';
import { bindClass } from '../metadata/bind.js';
import type { Class } from '../support/objects.js';
import type { FieldInfo } from '../types/public.js';
import { resolveRoot } from '../types/resolve.js';
import { modeFor } from './root.js';

export interface ClassInfo {
  name: string;
  fields: FieldInfo[];
}

export function describeClass(target: Class, mode: Mode): ClassInfo {
  const type = resolveRoot(target);
  const model = bindClass(type.target ?? target, modeFor(type, mode));
  model.refuseIfUnmapped();
  const fields = model.fields.filter(({ mapped }) => mapped);
  return { name: model.name, fields: fields.map(({ info }) => ({ ...info })) };
}
