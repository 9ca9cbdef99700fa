import { inflateAsync } from '../calls/awaiting.js';
import { rootDeflater, rootInflater, rootOf } from '../calls/root.js';
import type { Settings } from '../calls/settings.js';
import type { Step } from '../engine/step.js';
import { checkInstances } from '../features/rules/check-instances.js';
import { type Draft, draftOf } from '../features/text/calls.js';
import type { TypeLike } from '../types/public.js';

/** A key that no field takes would be left out of the request in silence. */
const BY_PROPERTY = { byKey: true, trusted: true, force: true, unknownKeys: 'error' } as const;

/** The JSON for a part of a request, which is given as an instance, or as a plain object by property names. */
export async function checkedDraft(
  type: TypeLike,
  given: unknown,
  settings: Settings,
): Promise<Draft> {
  const { mode } = settings;
  const root = rootOf(type, mode.during(BY_PROPERTY));
  const create = rootInflater(root);
  const inflate: Step = (value, run, depth) => {
    const made = create(value, run, depth);
    // An instance is taken as it is, and the program may have changed it since its rules ran.
    if (run.issues.length === 0)
      checkInstances(value, { mode, follows: ({ writes }) => writes }, run, depth);
    return made;
  };
  const value = await inflateAsync({ ...root, inflate }, given, settings);
  return draftOf(rootDeflater(rootOf(type, mode.during({ validates: true }))), value, settings);
}
