import type { Class } from '../support/objects.js';
import { ownRecords } from './store.js';

/** Unlike its other options, a class's description is not true of its subclasses. */
export const descriptionOf = (target: Class): string | undefined =>
  ownRecords(target).find(({ options }) => options?.description)?.options?.description;
