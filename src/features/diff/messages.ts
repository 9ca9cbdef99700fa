import { clip } from '../../support/excerpt.js';
import type { Class } from '../../support/objects.js';

export const CANNOT_REMOVE =
  'a merge patch cannot remove this key, since null would set it to null';
export const CANNOT_UNSET = 'a merge patch cannot unset this field, since it is not optional';
export const CANNOT_REPLACE =
  'a merge patch cannot replace this array, since a hidden field lies in it';
export const CANNOT_SET_NULL =
  'a merge patch cannot set this to null, since null would remove the key';

const nameOf = (target: Class) =>
  target === Object ? 'an object' : `an instance of ${clip(target.name, 40)}`;

export const cannotChangeClass = (old: Class, now: Class) =>
  `a merge patch cannot turn ${nameOf(old)} into ${nameOf(now)}, since no tag tells them apart`;
