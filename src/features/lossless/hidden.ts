import { cachedByType, type Converter, hasCoercions, readerOf } from '../../engine/converter.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { typesIn } from '../../metadata/find-field.js';
import { type Place, placeOf } from '../../metadata/places.js';
import { isHidden, prune } from '../../metadata/prune.js';
import { isObject } from '../../support/objects.js';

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

/** The same for a call with any groups. */
export const holdsRestricted = ({ type, scope }: BoundField): boolean =>
  !type.primitive && typeHoldsHidden(type, scope.mode.with({ groups: undefined }));

/** JSON that was not read, without what a field hides now, or hid from the call that read its owner. */
export const withoutHidden = (json: unknown, field: BoundField, asRead = field): unknown =>
  [field, asRead]
    .filter(holdsHidden)
    .reduce((rest, each) => prune(rest, placeOf(each), isLeftOut), json);

const isLeftOut = (place: Place, json: unknown) => isHidden(place) || mayBeReshaped(json, place);

/** A function of the user's could make a hidden field from any part of such JSON, so none of it is written. */
function mayBeReshaped(json: unknown, place: Place): boolean {
  if (!isObject(json)) return false;
  const { converts, mayDrop } = readerOf(place, json).type;
  const isConverted = place.field?.isPrepared || converts === 'coercion' || mayDrop;
  return !!isConverted && typeHoldsHidden(place.type, place.scope.mode);
}

/** True if a value within the field may be written otherwise than as the source that it was read from. */
export function mayLoseSource({ type, scope, isPrepared, defer }: BoundField): boolean {
  const converts = (each: Converter): boolean =>
    !!(each.converts ?? each.mayDrop ?? each.partial ?? each.forwardsTo) ||
    (each.target ? hasCoercions(each.target, scope.mode) : !!each.parts?.some(converts));
  return isPrepared || !!defer || converts(type);
}
