import { inflateAsync } from '../calls/awaiting.js';
import { InstanceWalker } from '../calls/instance-walker.js';
import { type Root, rootDeflater, rootInflater, rootOf } from '../calls/root.js';
import type { Settings } from '../calls/settings.js';
import { Run } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { checkInstances } from '../features/rules/check-instances.js';
import { type Draft, draftOf } from '../features/text/calls.js';
import type { TypeLike } from '../types/public.js';

/** A key that no field takes would be left out of the request in silence. */
const BY_PROPERTY = { byKey: true, trusted: true, force: true, unknownKeys: 'error' } as const;

/** What the parts of one request are written under. */
export interface Writing {
  settings: Settings;
  /** Gathers the values of `secret` fields, so that no error shows them if the server echoes one. */
  secrets: string[];
}

/** The JSON for a part of a request, which is given as an instance, or as a plain object by property names. */
export async function checkedDraft(
  type: TypeLike,
  given: unknown,
  { settings, secrets }: Writing,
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
  secrets.push(...secretsIn(value, root, settings));
  return draftOf(rootDeflater(rootOf(type, mode.during({ validates: true }))), value, settings);
}

function secretsIn(value: unknown, { type, mode }: Root, settings: Settings): string[] {
  const run = new Run(settings);
  const secrets: string[] = [];
  const walker = new InstanceWalker(run, {
    field(_, content, __, walkContent) {
      const items = run.secret ? [content].flat() : [];
      secrets.push(
        ...items.filter((item) => /^(?:string|number|bigint)$/.test(typeof item)).map(String),
      );
      walkContent();
    },
  });
  walker.walk(type, value, mode, 0);
  return secrets;
}
