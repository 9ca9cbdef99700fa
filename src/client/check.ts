import { inflateAsync } from '../calls/awaiting.js';
import { runStep } from '../calls/perform.js';
import { modeFor, rootDeflater, rootInflater, rootOf } from '../calls/root.js';
import type { Settings } from '../calls/settings.js';
import type { Mode } from '../engine/converter.js';
import { memory, stage } from '../engine/memory.js';
import { Run } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { pickedObjects } from '../features/requests/other-instances.js';
import { type Draft, deflateForText } from '../features/text/calls.js';
import { isObject, isPlain } from '../support/objects.js';
import type { TypeLike } from '../types/public.js';
import {
  checkAfterHooks,
  checkFields,
  collectObjects,
  type RequestPart,
} from './given-instances.js';
import { secretsInValue } from './secrets.js';

/** The mode that reads a call's values by property name. An unknown key is an error, or it would be lost in silence. */
const BY_PROPERTY = { byKey: true, trusted: true, force: true, unknownKeys: 'error' } as const;

/** Derives the modes that read and write a request. They are cached, since each call needs them for each part. */
function requestModesOf(base: Mode): Record<'walking' | 'reading' | 'writing', Mode> {
  return base.cached(requestModesOf, () => {
    const walking = base.during({ isRequest: true });
    // `lossless` heeds only the options that `with` gives, since `during` is for one input.
    const writing = base.with({ isRequest: true }).during({ validates: true });
    return { walking, reading: walking.during(BY_PROPERTY), writing };
  });
}

/** The state that the parts of one request share while they are serialized. */
export interface Writing {
  settings: Settings;
  /** The lower-case names of the headers that the request has from its client or its `init`. */
  suppliedHeaders: string[];
  /** Collects the values of `secret` fields, so that no error shows them if the server echoes one. */
  secrets: string[];
}

/** True for a plain object with no object in it, as most parameters are. It has no instance to check. */
const holdsOnlyPrimitives = (given: unknown) =>
  isPlain(given) && !Object.values(given).some(isObject);

/** Validates a part of a request, and returns its JSON. `given` is an instance, or a plain object by property names. */
export async function validateAndDeflate(
  type: TypeLike,
  given: unknown,
  { settings, secrets }: Writing,
): Promise<Draft> {
  const { walking: mode, reading } = requestModesOf(settings.mode);
  const root = rootOf(type, reading);
  const create = rootInflater(root);
  let part!: RequestPart;
  const inflate: Step = (value, run, depth) => {
    pickedObjects.set(run, []);
    const made = create(value, run, depth);
    if (run.issues.length > 0) return made;
    const givenObjects =
      root.type.target && holdsOnlyPrimitives(given)
        ? new Set<object>()
        : collectObjects([given, ...pickedObjects.get(run)!], mode, run);
    part = { type: root.type, mode: modeFor(root.type, mode), made, givenObjects };
    if (givenObjects.size > 0) checkFields(part, run);
    return made;
  };
  const made = await inflateAsync({ ...root, inflate }, given, settings);
  const draft = deflateChecked(type, part, settings);
  // The hooks run last, since they rely on the types, which deflating has checked.
  if (part.givenObjects.size > 0) {
    const run = new Run(settings);
    run.finish(runStep(() => checkAfterHooks(part, run), made, run));
  }
  // Both are searched, since an instance of another class may mark other fields as secret.
  for (const value of [made, given])
    for (const secret of secretsInValue(value, root, settings)) secrets.push(secret);
  return draft;
}

/** Deflates a part of a request, which checks its types and refinements. */
function deflateChecked(type: TypeLike, part: RequestPart, settings: Settings): Draft {
  const deflate = rootDeflater(rootOf(type, requestModesOf(settings.mode).writing));
  // Check a lossless instance by an ordinary write first, since it is written from its source unchecked.
  if ([...part.givenObjects].some((each) => memory.get(each)?.original)) {
    const respell: Step = (value, run, depth) => {
      stage.set(run, 'respelled');
      return deflate(value, run, depth);
    };
    deflateForText(respell, part.made, settings);
  }
  return deflateForText(deflate, part.made, settings);
}
