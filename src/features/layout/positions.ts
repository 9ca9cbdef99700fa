import { type Converter, type Mode, narrow } from '../../engine/converter.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { inCase, innerKeys, type KeyPath, spelledIn, takesKey } from '../../support/key-paths.js';
import { type Class, classOf, isObject, isPlain } from '../../support/objects.js';
import { typeOfValue, unionMemberOf } from '../../types/type-of-value.js';
import { unknown } from '../../types/unknown.js';
import { caseRuleOf, contentMode, contentPathOf, isEnvelope, isTagged } from '../tags/cases.js';
import { flattenedClass, flattenedUnion, withTagsTaken } from './modes.js';

/** What stands under one key of a JSON object, for code that goes through JSON by its types. */
export interface Position {
  type: Converter;
  mode: Mode;
  /** Null in a patch is a value here, and does not remove the key. */
  keepsNull?: boolean;
  /** Set where the key is a field's. */
  route?: FieldRoute;
  /** Set where the key only starts nested names. */
  routes?: FieldRoute[];
  /** Set once it is opened: the object there, and its type as it was declared. */
  opening?: { json: unknown; declared: Converter };
  /** Set where the key is an envelope's content: the type of the value that both stand for. */
  contentOf?: Converter;
}

/** The way from an object to one of its fields. */
export interface FieldRoute {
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

/** The position of a field's whole value. */
export const fieldPosition = (field: BoundField): Position => ({
  type: field.type,
  mode: field.scope.mode,
  route: { keys: field.names[0]!, field, through: [] },
});

/** The routes to a class's fields, those in use first. */
export function routesOf(target: Class, mode: Mode): FieldRoute[] {
  const routes = routesTo(bindClass(target, mode).fields, []);
  return routes.sort((a, b) => Number(isHidden(a)) - Number(isHidden(b)));
}

function routesTo(fields: readonly BoundField[], through: BoundField[]): FieldRoute[] {
  return fields.flatMap((field) => {
    // By property names, a flattened field is like any other.
    const inner = field.names[0]!.spread && flattenedClass.get(field);
    if (inner) return routesTo(inner.fields, [...through, field]);
    return field.mapped ? field.names.map((keys) => ({ keys, field, through })) : [];
  });
}

export const isHidden = ({ field, through }: FieldRoute): boolean =>
  [...through, field].some(({ writes }) => !writes);

/** The position of `key` in an object that has these routes, or else the elements of `shape`. */
export function positionOf(key: string | number, holder: Position): Position {
  const { mode, routes = [] } = holder;
  const taking = routes.filter(({ keys }) => takesKey(keys, key as string));
  const [route] = taking;
  if (!route) return elementAt(key, holder);

  const { field, keys } = route;
  const inner = field.scope.mode;
  if (keys.spread && flattenedUnion.get(field)) return positionInUnion(key, route, holder);
  if (keys.spread)
    return { type: narrow(field.type, {}, inner).element!(key)!, mode: inner, route };
  if (keys.length === 1)
    return { type: field.type, mode: inner, keepsNull: keepsNull(field), route };
  const within = taking.map((each) => ({ ...each, keys: innerKeys(each.keys) }));
  return { type: unknown, mode, routes: within };
}

function elementAt(key: string | number, { type, mode, opening }: Position): Position {
  if (!isEnvelope(type)) return { type: type.element?.(key) ?? unknown, mode };
  if (!takesKey(contentPathOf(type, mode), key as string)) return { type: unknown, mode };
  return { type: type.parts[0], mode: contentMode(mode), contentOf: opening?.declared };
}

/** A key of a flattened tagged union is what the member that the object names makes of it. */
function positionInUnion(key: string | number, route: FieldRoute, { opening }: Position): Position {
  const { field, through } = route;
  const json = isPlain(opening?.json) ? opening.json : {};
  const member = opened({ type: field.type, mode: field.scope.mode }, json);
  const routes = member.routes?.map((each) => ({
    ...each,
    through: [...through, field, ...each.through],
  }));
  const position = positionOf(key, { ...member, routes });
  if (position.route ?? position.routes) return position;
  return { ...position, route: position.contentOf ? { ...route, keys: [key] } : route };
}

/** A type, and each that it hands `json` to. */
export const layersOf = (type: Converter | undefined, json: unknown, mode: Mode): Converter[] =>
  type ? [type, ...layersOf(type.inner?.(json, mode), json, mode)] : [];

/** The keys of the tags among these types. */
export const tagsOf = (layers: Converter[]): KeyPath[] | undefined => {
  const tags = layers.flatMap(({ tag }) => (tag ? [tag] : []));
  return tags.length > 0 ? tags.filter(({ length }) => length > 0) : undefined;
};

/** The position as the object or array `json` fills it. `value` is what that JSON is of, if that is known. */
export function opened(position: Position, json: unknown, value?: unknown): Position {
  if (position.routes) return position;
  const { mode } = position;
  // Among a union's members, a finished value knows its own.
  const own = value === undefined ? undefined : typeOfValue(position.type, value);
  const holdsInstance = own && (own.target ?? isEnvelope(own));
  const member = holdsInstance ? unionMemberOf(position.type, value) : undefined;
  const isChosen = own && (own.container ?? member);
  const shape = isChosen ? own : narrow(position.type, json, mode);
  const isInstance =
    isObject(value) && !!shape.target && !shape.partial && mode.typeOfInstance(value);
  const target = isInstance ? classOf(value) : shape.target;
  const tags = tagsOf(layersOf(member ?? position.type, json, mode));
  const routes = target && routesOf(target, withTagsTaken(mode, target, tags));
  return { type: shape, mode, routes, opening: { json, declared: position.type } };
}

/** The position as a finished value fills it: of a union, just the member that it belongs to. */
export const memberAt = (position: Position, value: unknown): Position => ({
  ...position,
  type: unionMemberOf(position.type, value) ?? position.type,
});

/** How the keys of the object at a position are read, if in any letter case. */
export function caseRuleAt({ type, mode, routes }: Position, json: unknown): KeyPath['anyCase'] {
  if (routes) return routes[0]!.keys.anyCase;
  const layers = layersOf(type, json, mode);
  const union = layers.find(isTagged);
  if (union) return caseRuleOf(union, mode);
  const classes = layers
    .flatMap(({ choice, parts }) => (choice ? (parts ?? []) : []))
    .concat(layers);
  return classes.map(({ target }) => target && bindClass(target, mode).anyCase).find(Boolean);
}

/** The key of `object` that means the same as `key`, whose position is given. A `rest` field's keys have one spelling. */
export function sameKeyIn(
  object: unknown,
  key: string,
  { route, routes }: Position,
  anyCase: KeyPath['anyCase'],
): string {
  const isExact =
    (!routes && route?.field.declared.rest) || (isPlain(object) && Object.hasOwn(object, key));
  const rule = routes?.[0]!.keys.anyCase ?? route?.keys.anyCase ?? anyCase;
  return isExact ? key : (spelledIn(object, inCase([key], rule))[0] as string);
}
