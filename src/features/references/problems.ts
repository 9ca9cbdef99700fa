import { type Converter, holdsReference } from '../../engine/converter.js';
import { lineage } from '../../metadata/store.js';
import type { Class } from '../../support/objects.js';
import { referenceOf } from './reference.js';

/** Returns a message for each unsupported use of `t.ref` in a field's type. */
export function findReferenceProblems(type: Converter): string[] {
  const { narrows, converts, keys, choice, parts = [] } = type;
  if (type.transparent && holdsReference(type))
    return ['a transparent class cannot hold a reference. Put t.ref on the field that holds it'];
  if ((narrows || converts === 'codec') && holdsReference(type)) {
    return [
      't.refine and t.codec run before references are linked. Use a rule, or @Model({ after })',
    ];
  }
  if (keys && holdsReference(keys))
    return ['a reference cannot be a key. Give the keys the type of its id'];
  if (choice && isAmbiguous(parts)) {
    return [
      'a union cannot tell a reference from another, or from its own class. Write a field for each, or refer to a class that both extend',
    ];
  }
  return parts.flatMap(findReferenceProblems);
}

/** True if a union has two references, or a reference and a class related to its target. */
function isAmbiguous(members: Converter[]): boolean {
  const [reference, another] = members.flatMap(
    (member) => referenceOf.get(member.nonNull ?? member) ?? [],
  );
  if (!reference) return false;
  return !!another || members.some(({ target }) => target && areRelated(target, reference.target));
}

/** True if the classes are the same, or one extends the other. */
export const areRelated = (a: Class, b: Class) => lineage(a).includes(b) || lineage(b).includes(a);
