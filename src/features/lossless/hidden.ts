import { cachedByType, type Converter, hasCoercions, readerOf } from '../../engine/converter.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { typesIn } from '../../metadata/find-field.js';
import { type Place, placeOf } from '../../metadata/places.js';
import { isHidden, prune } from '../../metadata/prune.js';
import { isObject } from '../../support/objects.js';

/** True if an option may leave the field's key out of the output. */
export const mayOmit = ({ layers }: BoundField): boolean => layers.deflater.length > 0;

const hidesKeys = ({ fields, withheld }: BoundClass) =>
  withheld.length > 0 || fields.some((field) => field.mapped && (!field.writes || mayOmit(field)));

/** True if the type holds, at any depth, a class with keys that this mode may leave out of the output. */
export const typeHoldsHidden = /* @__PURE__ */ cachedByType((type, mode) =>
  [...typesIn(type, mode)].some(({ target }) => target && hidesKeys(bindClass(target, mode))),
);

/** True if the field is written, and its source may have a key that its type does not write. */
export const holdsHidden = ({ type, scope, writes }: BoundField): boolean =>
  writes && !type.primitive && typeHoldsHidden(type, scope.mode);

/** True if the field's source may have a key that its type does not write under some choice of groups. */
export const holdsRestricted = ({ type, scope }: BoundField): boolean =>
  !type.primitive && typeHoldsHidden(type, scope.mode.with({ groups: undefined }));

/** Removes from raw JSON the keys that the field hides now, or hid when its owner was read. */
export const withoutHidden = (json: unknown, field: BoundField, asRead = field): unknown =>
  [field, asRead]
    .filter(holdsHidden)
    .reduce((rest, each) => prune(rest, placeOf(each), mustBePruned), json);

const mustBePruned = (place: Place, json: unknown) => isHidden(place) || mayBeReshaped(json, place);

/** True if a user's function converts this JSON. Any part of it might become a hidden field, so none is written. */
function mayBeReshaped(json: unknown, place: Place): boolean {
  if (!isObject(json)) return false;
  const { converts, mayDrop } = readerOf(place, json).type;
  const isConverted = place.field?.isPrepared || converts === 'coercion' || mayDrop;
  return !!isConverted && typeHoldsHidden(place.type, place.scope.mode);
}

/** True if a value within the field may deflate to something other than the source that it was read from. */
export function mayLoseSource({ type, scope, isPrepared, defer }: BoundField): boolean {
  const converts = (each: Converter): boolean =>
    !!(each.converts ?? each.mayDrop ?? each.partial ?? each.forwardsTo) ||
    (each.target ? hasCoercions(each.target, scope.mode) : !!each.parts?.some(converts));
  return isPrepared || !!defer || converts(type);
}
