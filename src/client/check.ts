import { inflateAsync } from '../calls/awaiting.js';
import { runStep } from '../calls/perform.js';
import { modeFor, rootDeflater, rootInflater, rootOf } from '../calls/root.js';
import type { Settings } from '../calls/settings.js';
import { memory, stage } from '../engine/memory.js';
import { Run } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { pickedObjects } from '../features/requests/other-instances.js';
import { type Draft, draftOf } from '../features/text/calls.js';
import type { TypeLike } from '../types/public.js';
import { checkAfterHooks, checkFields, objectsIn, type RequestPart } from './given-instances.js';
import { secretsInValue } from './secrets.js';

/** The mode that reads a call's values by property name. An unknown key is an error, or it would be lost in silence. */
const BY_PROPERTY = { byKey: true, trusted: true, force: true, unknownKeys: 'error' } as const;

/** The state that the parts of one request share while they are serialized. */
export interface Writing {
  settings: Settings;
  /** The lower-case names of the headers that the request has from its client or its `init`. */
  suppliedHeaders: string[];
  /** Collects the values of `secret` fields, so that no error shows them if the server echoes one. */
  secrets: string[];
}

/** Validates a part of a request, and returns its JSON. `given` is an instance, or a plain object by property names. */
export async function validateAndDeflate(
  type: TypeLike,
  given: unknown,
  { settings, secrets }: Writing,
): Promise<Draft> {
  const mode = settings.mode.during({ isRequest: true });
  const root = rootOf(type, mode.during(BY_PROPERTY));
  const create = rootInflater(root);
  let part!: RequestPart;
  const inflate: Step = (value, run, depth) => {
    pickedObjects.set(run, []);
    const made = create(value, run, depth);
    if (run.issues.length > 0) return made;
    const givenObjects = objectsIn([given, ...pickedObjects.get(run)!], mode, run);
    part = { type: root.type, mode: modeFor(root.type, mode), made, givenObjects };
    checkFields(part, run);
    return made;
  };
  const made = await inflateAsync({ ...root, inflate }, given, settings);
  const draft = deflateChecked(type, part, settings);
  // The hooks run last, since they rely on the types, which deflating has checked.
  const run = new Run(settings);
  run.finish(runStep(() => checkAfterHooks(part, run), made, run));
  // Both are searched, since an instance of another class may mark other fields as secret.
  for (const value of [made, given])
    for (const secret of secretsInValue(value, root, settings)) secrets.push(secret);
  return draft;
}

/** Deflates a part of a request, which checks its types and refinements. */
function deflateChecked(type: TypeLike, part: RequestPart, settings: Settings): Draft {
  // `lossless` heeds only the options that `with` gives, since `during` is for one input.
  const mode = settings.mode.with({ isRequest: true }).during({ validates: true, sentOnly: true });
  const deflate = rootDeflater(rootOf(type, mode));
  // Check a lossless instance by an ordinary write first, since it is written from its source unchecked.
  if ([...part.givenObjects].some((each) => memory.get(each)?.original)) {
    const respell: Step = (value, run, depth) => {
      stage.set(run, 'respelled');
      return deflate(value, run, depth);
    };
    draftOf(respell, part.made, settings);
  }
  return draftOf(deflate, part.made, settings);
}
