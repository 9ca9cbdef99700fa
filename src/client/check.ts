import { inflateAsync } from '../calls/awaiting.js';
import { runStep } from '../calls/perform.js';
import { modeFor, rootDeflater, rootInflater, rootOf } from '../calls/root.js';
import type { Settings } from '../calls/settings.js';
import { Run } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { type Draft, draftOf } from '../features/text/calls.js';
import type { TypeLike } from '../types/public.js';
import { checkAfterHooks, checkRules } from './given-instances.js';
import { secretsInValue } from './secrets.js';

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
  const part = { type: root.type, mode: modeFor(root.type, mode), given };
  const inflate: Step = (value, run, depth) => {
    const made = create(value, run, depth);
    if (run.issues.length === 0) checkRules({ ...part, made }, run);
    return made;
  };
  const made = await inflateAsync({ ...root, inflate }, given, settings);
  const deflate = rootDeflater(rootOf(type, mode.during({ validates: true, sentOnly: true })));
  const draft = draftOf(deflate, made, settings);
  // Deflating has checked the types, which a hook counts on.
  const run = new Run(settings);
  run.finish(runStep(() => checkAfterHooks({ ...part, made }, run), made, run));
  for (const secret of secretsInValue(made, root, settings)) secrets.push(secret);
  return draft;
}
