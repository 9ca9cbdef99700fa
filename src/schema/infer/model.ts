import { namings } from '../../metadata/naming.js';
import { camelCase, isBuiltInMember, namer } from '../names.js';
import { isClass, nameClasses } from './class-names.js';
import type { Shape, Slot } from './observe.js';
import { type Scalar, SCALARS } from './scalars.js';
import { current, formsIn } from './unify.js';

// What inference decided. The classes and their source are both made from this, so they agree.

export type TypeModel =
  | { kind: 'scalar'; scalar: Scalar }
  | { kind: 'class'; name: string }
  | { kind: 'array' | 'record' | 'nullable'; of: TypeModel }
  | { kind: 'union'; members: TypeModel[] };

export interface FieldModel {
  key: string;
  type: TypeModel;
  options: { name?: string; optional?: true; nullable?: true };
}

export interface ClassModel {
  name: string;
  naming?: keyof typeof namings;
  fields: FieldModel[];
}

export interface Model {
  root: TypeModel;
  rootName: string;
  classes: Map<string, ClassModel>;
}

const scalar = (of: Scalar): TypeModel => ({ kind: 'scalar', scalar: of });
const UNKNOWN = scalar(SCALARS.unknown);

function scalarsIn({ kinds, textTypes }: Slot): Scalar[] {
  // A bigint also reads digits in quotes, and a Number rounds a bigint, so the order matters.
  return [
    kinds.has('string') && (textTypes[0] ?? SCALARS.string),
    kinds.has('bigint') && SCALARS.bigint,
    kinds.has('float') ? SCALARS.float : kinds.has('int') && !kinds.has('bigint') && SCALARS.int,
    kinds.has('boolean') && SCALARS.boolean,
  ].filter((each) => !!each);
}

function typeOf(slot: Slot, names: Map<Shape, string>, maps: Shape[] = []): TypeModel {
  const shape = slot.shape && current(slot.shape);
  if (slot.kinds.has('other') || formsIn(slot).length === 0) return UNKNOWN;
  const members = scalarsIn(slot).map(scalar);
  if (slot.elements) members.push({ kind: 'array', of: typeOf(slot.elements, names, maps) });
  if (shape && isClass(shape)) members.push({ kind: 'class', name: names.get(shape)! });
  else if (shape) {
    // A map that holds itself with no class between has no name to be called by.
    const values = !maps.includes(shape) && shape.values;
    members.push({
      kind: 'record',
      of: values ? typeOf(values, names, [...maps, shape]) : UNKNOWN,
    });
  }
  const type: TypeModel = members.length > 1 ? { kind: 'union', members } : members[0]!;
  return slot.kinds.has('null') ? { kind: 'nullable', of: type } : type;
}

const SIGNS: Record<string, string> = { '+': 'plus ', '-': 'minus ' };

function propertyNames(keys: string[]): string[] {
  const nameFor = namer(isBuiltInMember);
  const isKept = (key: string) => /^[a-z][a-zA-Z\d]*$/.test(key) && !isBuiltInMember(key);
  // Keys that are good names already have first claim to them.
  const kept = new Map(keys.filter(isKept).map((key) => [key, nameFor(key)]));
  return keys.map((key) => {
    const name =
      camelCase(key.slice(0, 100).replace(/^[+-](?=\d)/, (sign) => SIGNS[sign]!)) || 'field';
    const stem = isBuiltInMember(name) ? `${name}Value` : name;
    // `_id` beside `id` is better left as it is than numbered.
    return kept.get(key) ?? nameFor(stem, /^[_$][a-z]\w*$/i.test(key) ? key : '', stem);
  });
}

/** The rule that leaves the fewest fields needing a `name`, if it does better than no rule. */
function namingFor(keys: string[], properties: string[]): ClassModel['naming'] {
  const fits = (rename: (key: string) => string) =>
    properties.filter((property, index) => rename(property) === keys[index]).length;
  let best: ClassModel['naming'];
  let most = fits((key) => key);
  for (const [naming, rename] of Object.entries(namings)) {
    if (fits(rename) > most) [best, most] = [naming as keyof typeof namings, fits(rename)];
  }
  return best;
}

function classOf(shape: Shape, names: Map<Shape, string>): ClassModel {
  const keys = [...shape.fields.keys()];
  const properties = propertyNames(keys);
  const naming = namingFor(keys, properties);
  const fields = [...shape.fields].map(([name, { count, slot }], index): FieldModel => {
    const key = properties[index]!;
    const type = typeOf(slot, names);
    return {
      key,
      type: type.kind === 'nullable' ? type.of : type,
      options: {
        ...(name !== (naming ? namings[naming](key) : key) && { name }),
        ...(count < shape.count && { optional: true }),
        ...(type.kind === 'nullable' && { nullable: true }),
      },
    };
  });
  return { name: names.get(shape)!, naming, fields };
}

export function modelOf(slot: Slot, name: string): Model {
  const isObject = formsIn(slot).join() === 'object' && !slot.kinds.has('null');
  const { rootName, names } = nameClasses(slot, name, isObject ? current(slot.shape!) : undefined);
  const classes = new Map([...names].map(([shape, each]) => [each, classOf(shape, names)]));
  return { root: typeOf(slot, names), rootName, classes };
}

/** The classes that a type names. */
export function classesIn(type: TypeModel): string[] {
  if (type.kind === 'scalar') return [];
  if (type.kind === 'class') return [type.name];
  return type.kind === 'union' ? type.members.flatMap(classesIn) : classesIn(type.of);
}
