import { type Dict, isObject } from '../../support/objects.js';

// A constructor may give each child that it is handed a link to itself. Once it has run for a trial
// instance, those links must lead to the instance that stays.

/** A child's property that holds its owner. */
type BackLink = [child: Dict, key: string];

/** Finds the properties that hold one of `owners`, on these values and on the elements of arrays. */
export function findBackLinks(values: Dict, owners: unknown[]): BackLink[] {
  const children = Object.values(values).flat().filter(isObject);
  return children.flatMap((child) =>
    Object.entries(Object.getOwnPropertyDescriptors(child)).flatMap(([key, { value }]) =>
      isObject(value) && owners.includes(value) ? [[child, key] as BackLink] : [],
    ),
  );
}

/** Sets each of the back links to `owner`. */
export function pointLinksAt(owner: Dict, links: BackLink[]): void {
  for (const [child, key] of links) Reflect.set(child, key, owner);
}
