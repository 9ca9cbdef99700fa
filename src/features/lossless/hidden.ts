import { cachedByType, narrow } from '../../engine/converter.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { typesIn } from '../../metadata/find-field.js';
import { putAt } from '../../support/key-paths.js';
import { type Dict, isArray, isPlain } from '../../support/objects.js';
import {
  fieldPosition,
  isHidden,
  type Position,
  positionOf,
  routesOf,
} from '../layout/positions.js';

/** An option of the call may leave its key out. */
export const mayOmit = ({ layers }: BoundField): boolean => layers.deflater.length > 0;

const hidesKeys = ({ fields, withheld }: BoundClass) =>
  withheld.length > 0 || fields.some((field) => field.mapped && (!field.writes || mayOmit(field)));

const typeHoldsHidden = /* @__PURE__ */ cachedByType((type, mode) =>
  [...typesIn(type, mode)].some(({ target }) => target && hidesKeys(bindClass(target, mode))),
);

/** Could the field's source have a key that its type does not write? */
export const holdsHidden = ({ type, mode, writes }: BoundField): boolean =>
  writes && !type.primitive && typeHoldsHidden(type, mode);

/** The source of a field that was not read, without the keys that its type hides. */
export const withoutHidden = (json: unknown, field: BoundField): unknown =>
  prune(json, [fieldPosition(field)]);

/** No member of a union has been chosen, so a key is left out if any of them hides it. */
function prune(json: unknown, positions: Position[]): unknown {
  if (!isArray(json) && !isPlain(json)) return json;
  if (positions.some((position) => mayBeReshaped(json, position))) return undefined;
  const holders = holdersAt(positions);

  function pruneAt(key: string | number, item: unknown): unknown {
    const inner = holders.map((holder) => positionOf(key, holder));
    return inner.some(({ route }) => route && isHidden(route)) ? undefined : prune(item, inner);
  }

  if (isArray(json)) return json.map((item, index) => pruneAt(index, item) ?? null);
  const result: Dict = {};
  for (const [key, item] of Object.entries(json)) putAt(result, [key], pruneAt(key, item));
  for (const { type, mode } of holders.filter(({ type }) => type.target)) {
    for (const keys of bindClass(type.target!, mode).withheld) putAt(result, keys, undefined);
  }
  return result;
}

/** A function of the user's could make a hidden field from any part of such JSON, so none of it is written. */
function mayBeReshaped(json: unknown, { type, mode, route }: Position): boolean {
  const { converts, mayDrop } = narrow(type, json, mode);
  const isConverted = route?.field.isPrepared || converts === 'coercion' || mayDrop;
  return !!isConverted && typeHoldsHidden(type, mode);
}

/** Each class and container that an object or an array at one of these positions may be meant for. */
function holdersAt(positions: Position[]): Position[] {
  const holders = positions.filter(({ routes }) => routes);
  const types = new Map(positions.map(({ type, mode }) => [type, mode]));
  // A Map's iterator also visits what is added on the way.
  for (const [type, mode] of types) {
    const { target, element, forwardsTo, parts = [] } = type;
    if (target || element) holders.push({ type, mode, routes: target && routesOf(target, mode) });
    const inner = target ? [mode.classType(target)] : forwardsTo ? [forwardsTo()] : parts;
    for (const part of element ? [] : inner) types.set(part, mode);
  }
  return holders;
}
