import { perform, resultOf, runStep } from '../../calls/perform.js';
import { rootInflater, rootOf } from '../../calls/root.js';
import type { Settings } from '../../calls/settings.js';
import { cachedByType } from '../../engine/converter.js';
import { FieldInflater } from '../../engine/inflate-field.js';
import { Pending } from '../../engine/pending.js';
import { FAIL, Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { ruleTiming } from '../../features/rules/deferred.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { sampleOf } from '../../metadata/construct.js';
import { findField } from '../../metadata/find-field.js';
import { deepCopy } from '../../support/clone.js';
import type { Issue, MappingError } from '../../support/errors.js';
import { type Class, define, type Dict, get } from '../../support/objects.js';
import { resolve } from '../../types/resolve.js';

/** What a model's instance was made from, for a `validate` or a pipe that comes to it later. */
export interface Origin {
  readonly model: Class;
  readonly json: Dict;
  readonly settings: Settings;
  /** What `forbidNonWhitelisted` would refuse. */
  readonly unknownKeys: Issue[];
  /** Set while the instance only stands in for JSON that was refused. */
  refusal?: MappingError;
}

export const origins = new WeakMap<object, Origin>();

/** Checks types, and leaves rules to `validate`, which has their groups and can wait for them. */
export function inflateWithoutRules(model: Class, json: Dict, settings: Settings): Dict {
  const inflate = rootInflater(rootOf(model, settings.mode));
  return perform(withoutRules(inflate), json, settings);
}

const withoutRules =
  (step: Step): Step =>
  (json, run, depth) => {
    ruleTiming.set(run, 'dropped');
    return step(json, run, depth);
  };

/** As `inflateWithoutRules`, but bad JSON gives a stand-in, and its issues wait for `validate`. */
export function inflateForValidation(model: Class, json: Dict, settings: Settings): Dict {
  const origin: Origin = { model, json, settings, unknownKeys: [] };
  const result = resultOf(() => inflateWithoutRules(model, json, notingUnknownKeys(origin)));
  const instance = result.ok ? result.value : standInFor(origin, result.error);
  origins.set(instance, origin);
  return instance;
}

/** Whether unknown keys are refused is an option of `validate`, which has yet to be called. */
function notingUnknownKeys({ model, settings, unknownKeys }: Origin): Settings {
  if (settings.mode.options.unknownKeys) return settings;
  const mode = warningMode(resolve(model), settings.mode);
  const isAsked = hasClassThatWarns(resolve(model), mode);
  function onWarning(issue: Issue): void {
    unknownKeys.push(issue);
    if (isAsked) settings.onWarning(issue);
  }
  return { ...settings, mode, onWarning, spare: undefined, extras: undefined };
}

const warningMode = cachedByType((_, mode) => mode.during({ unknownKeys: 'warn' }));

const hasClassThatWarns = cachedByType(
  (type, mode) => !!findField(type, mode, ({ plan }) => plan.options.unknownKeys === 'warn'),
);

/**
 * An instance for JSON that was refused. Its good fields have their values, and reading a bad one
 * throws, so that a program which never validates it still cannot use it.
 */
export function standInFor(origin: Origin, refusal: MappingError): Dict {
  const { fields, plan } = bindClass(origin.model, origin.settings.mode);
  const standIn = Object.create(plan.target.prototype as object) as Dict;
  const stored = fields.filter(({ mapped, computed }) => mapped && !computed);
  const values = new Map(stored.map((field) => [field.key, valueIn(origin, field)]));
  const failed = [...values.keys()].filter((key) => values.get(key) === FAIL);
  // An issue with the object as a whole leaves no field to be trusted.
  const bad = new Set(failed.length > 0 ? failed : values.keys());

  function assign(key: string, value: unknown): void {
    define(standIn, key, value, true);
    if (!bad.delete(key) || bad.size > 0) return;
    origin.refusal = undefined;
    delete standIn.toJSON;
  }

  function refuseToRead(): never {
    throw refusal;
  }

  for (const [key, value] of values) {
    const set = (other: unknown) => assign(key, other);
    if (bad.has(key))
      Object.defineProperty(standIn, key, { get: refuseToRead, set, configurable: true });
    else if (value !== undefined) define(standIn, key, value, true);
  }
  // A reply may hold it, as the `value` of its owner's error.
  define(standIn, 'toJSON', () => ({}));
  origin.refusal = refusal;
  return standIn;
}

/** The value that one field would have had, or `FAIL`. */
function valueIn({ json, settings }: Origin, field: BoundField): unknown {
  const run = new Run(settings);
  const draft: Dict = {};
  const fill: Step = () => new FieldInflater(field, 'draft').fill(draft, json, run, 0);
  runStep(withoutRules(fill), json, run);
  const content =
    get(draft, field.key) === undefined && field.isSettable
      ? deepCopy(field.access.given(sampleOf(field.plan)))
      : draft[field.key];
  if (run.issues.length > 0) return FAIL;
  return content instanceof Pending ? undefined : content;
}
