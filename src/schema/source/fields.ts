import { namings } from '../../support/naming.js';
import { camelCase, isBuiltInMember, namer } from '../names.js';
import { type ClassNode, type FieldNode, type TypeNode, withoutNull } from './nodes.js';

type Naming = ClassNode['options']['naming'];

const SIGNS: Record<string, string> = { '+': 'plus ', '-': 'minus ' };

/** A property's name for each JSON key, other than those that are `taken`. */
export function propertyNames(keys: string[], taken: string[] = []): string[] {
  const nameFor = namer((name) => isBuiltInMember(name) || taken.includes(name));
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
export function namingFor(keys: string[], properties: string[]): Naming {
  const fits = (rename: (key: string) => string) =>
    properties.filter((property, index) => rename(property) === keys[index]).length;
  let best: Naming;
  let most = fits((key) => key);
  for (const [naming, rename] of Object.entries(namings)) {
    const count = most < keys.length ? fits(rename) : 0;
    if (count > most) [best, most] = [naming as Naming, count];
  }
  return best;
}

interface FieldFacts {
  /** The JSON key. */
  name: string;
  type: TypeNode;
  isOptional: boolean;
}

export function makeFieldNode(key: string, facts: FieldFacts, naming: Naming): FieldNode {
  const { name, type, isOptional } = facts;
  const options: FieldNode['options'] = {
    ...(name !== (naming ? namings[naming](key) : key) && { name }),
    ...(isOptional && { optional: true }),
    ...(type.kind === 'nullable' && { nullable: true }),
  };
  return { key, type: withoutNull(type), options };
}
