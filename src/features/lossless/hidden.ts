import { cachedByType, narrow } from '../../engine/converter.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { typesIn } from '../../metadata/find-field.js';
import { isObject } from '../../support/objects.js';
import { isHidden, type Position } from '../layout/positions.js';
import { prune } from '../layout/prune.js';

/** An option of the call may leave its key out. */
export const mayOmit = ({ layers }: BoundField): boolean => layers.deflater.length > 0;

const hidesKeys = ({ fields, withheld }: BoundClass) =>
  withheld.length > 0 || fields.some((field) => field.mapped && (!field.writes || mayOmit(field)));

export const typeHoldsHidden = /* @__PURE__ */ cachedByType((type, mode) =>
  [...typesIn(type, mode)].some(({ target }) => target && hidesKeys(bindClass(target, mode))),
);

/** Could the field's source have a key that its type does not write? */
export const holdsHidden = ({ type, scope, writes }: BoundField): boolean =>
  writes && !type.primitive && typeHoldsHidden(type, scope.mode);

/** JSON that was not read, without the keys that its type hides. */
export const withoutHidden = (json: unknown, position: Position): unknown =>
  prune(
    json,
    position,
    (inner, item) => (inner.route && isHidden(inner.route)) || mayBeReshaped(item, inner),
  );

/** A function of the user's could make a hidden field from any part of such JSON, so none of it is written. */
function mayBeReshaped(json: unknown, { type, mode, route }: Position): boolean {
  if (!isObject(json)) return false;
  const { converts, mayDrop } = narrow(type, json, mode);
  const isConverted = route?.field.isPrepared || converts === 'coercion' || mayDrop;
  return !!isConverted && typeHoldsHidden(type, mode);
}
