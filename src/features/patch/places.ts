import { type Converter, type Mode, narrow } from '../../engine/converter.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { type KeyPath, takesKey } from '../../support/key-paths.js';
import { type Class, classOf, isObject } from '../../support/objects.js';
import { typeOfValue } from '../../types/type-of-value.js';
import { unknown } from '../../types/unknown.js';
import { flattenedClass, withTagTaken } from '../layout/modes.js';

/** What stands under one key of a JSON object, as a patch has to know it. */
export interface Place {
  type: Converter;
  mode: Mode;
  /** Null in a patch is a value here, and does not remove the key. */
  keepsNull?: boolean;
  /** Set where the key is a field's. */
  route?: Route;
  /** Set where the key only starts nested names. */
  routes?: Route[];
}

/** The way from an object to one of its fields. */
export interface Route {
  /** The keys that are left to follow. */
  keys: KeyPath;
  field: BoundField;
  /** The flattened fields on the way. */
  through: BoundField[];
}

/** An unknown value may be null too, but there the RFC's meaning wins. */
export const holdsNull = (type: Converter) => !type.anything && type.is(null);

/** A field that may not be absent cannot be removed, so null can only be its value. */
export const keepsNull = (field: BoundField): boolean =>
  holdsNull(field.type) || (field.type.is(null) && field.required);

/** The routes to a class's fields, those in use first. */
export function routesOf(target: Class, mode: Mode): Route[] {
  const routes = routesTo(bindClass(target, mode).fields, []);
  return routes.sort((a, b) => Number(isHidden(a)) - Number(isHidden(b)));
}

function routesTo(fields: readonly BoundField[], through: BoundField[]): Route[] {
  return fields.flatMap((field) => {
    const inner = flattenedClass.get(field);
    if (inner) return routesTo(inner.fields, [...through, field]);
    return field.mapped ? field.names.map((keys) => ({ keys, field, through })) : [];
  });
}

export const isHidden = ({ field, through }: Route): boolean =>
  [...through, field].some(({ writes }) => !writes);

/** The place of `key` in an object that has these routes, or else the elements of `shape`. */
export function placeOf(key: string | number, { type: shape, mode, routes = [] }: Place): Place {
  const taking = routes.filter(({ keys }) => takesKey(keys, key as string));
  const [route] = taking;
  if (!route) return { type: shape.element?.(key) ?? unknown, mode };

  const { field, keys } = route;
  const inner = field.scope.mode;
  if (keys.spread)
    return { type: narrow(field.type, {}, inner).element!(key)!, mode: inner, route };
  if (keys.length === 1)
    return { type: field.type, mode: inner, keepsNull: keepsNull(field), route };
  const within = taking.map((each) => ({ ...each, keys: each.keys.slice(1) }));
  return { type: unknown, mode, routes: within };
}

/** A type, and each that it hands `json` to. */
export const layersOf = (type: Converter | undefined, json: unknown, mode: Mode): Converter[] =>
  type ? [type, ...layersOf(type.inner?.(json, mode), json, mode)] : [];

export const tagOfPlace = ({ type, mode }: Place, json: unknown): string | undefined =>
  layersOf(type, json, mode).find((layer) => layer.tag !== undefined)?.tag;

/** The place as the object or array `json` fills it. `value` is what that JSON is of, if that is known. */
export function opened(place: Place, json: unknown, value?: unknown): Place {
  if (place.routes) return place;
  const { mode } = place;
  // Among a union's members, a finished value knows its own.
  const own = value !== undefined && typeOfValue(place.type, value);
  const shape = own && own.container ? own : narrow(place.type, json, mode);
  const isInstance =
    isObject(value) && !!shape.target && !shape.partial && mode.typeOfInstance(value);
  const target = isInstance ? classOf(value) : shape.target;
  const routes = target && routesOf(target, withTagTaken(mode, target, tagOfPlace(place, json)));
  return { type: shape, mode, routes };
}
