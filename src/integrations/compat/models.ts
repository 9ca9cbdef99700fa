import type { ClassTransformOptions } from 'class-transformer';
import { deflate } from '../../calls/deflate.js';
import { inflateByKey } from '../../calls/inflate.js';
import { perform, resultOf } from '../../calls/perform.js';
import { rootInflater, rootOf } from '../../calls/root.js';
import { defaults, type Settings, settingsOf } from '../../calls/settings.js';
import type { Step } from '../../engine/step.js';
import { applyPatch } from '../../features/patch/patch.js';
import { rulesWait } from '../../features/rules/put-off.js';
import { declaredRules } from '../../features/rules/rules.js';
import { planOf } from '../../metadata/make-plan.js';
import type { MapperOptions } from '../../metadata/options.js';
import { allRecords } from '../../metadata/store.js';
import { entriesOf } from '../../support/entries.js';
import { type Issue, MappingError, type Path } from '../../support/errors.js';
import { type Class, type Dict, isObject } from '../../support/objects.js';
import { movedTo } from './issues.js';
import { modelBehind } from './mapped-types.js';

// A model is a class with embody's decorators. The mapper maps it, wherever it is met.

const known = new WeakMap<object, boolean>();

/** A mapped type of a model counts too, so that the mapper gets to refuse it. */
export function isModel(type: unknown): type is Class {
  if (typeof type !== 'function') return false;
  let answer = known.get(type);
  if (answer === undefined) {
    answer = allRecords(type as Class).length > 0 || !!modelBehind(type as Class);
    known.set(type, answer);
  }
  return answer;
}

/** What the mapper would go by: embody's decorators or any rule, only fields, or nothing at all. */
export function checksOf(type: Class): 'checks' | 'fields' | 'none' {
  const { mapped, fields } = planOf(type);
  if (!mapped) return 'none';
  return isModel(type) || fields.some((field) => declaredRules.get(field)) ? 'checks' : 'fields';
}

/** What becomes of a model's value in one direction. */
export type ModelMapping = (
  model: Class,
  value: Dict,
  options: ClassTransformOptions,
  existing?: unknown,
) => unknown;

function settingsFor(options: ClassTransformOptions, extra?: MapperOptions): Settings {
  const { groups, enableImplicitConversion: coerce } = options;
  if (!groups && !coerce && !extra) return defaults;
  return settingsOf(defaults, { groups, coerce, ...extra });
}

/** Checks types, and leaves rules to `validate`, which has their groups and can wait for them. */
export function inflateModel(
  model: Class,
  value: Dict,
  options: ClassTransformOptions,
  extra?: MapperOptions,
): unknown {
  const settings = settingsFor(options, extra);
  const inflate = rootInflater(rootOf(model, settings.mode));
  const withoutRules: Step = (json, run, depth) => {
    rulesWait.set(run, 'dropped');
    return inflate(json, run, depth);
  };
  return perform(withoutRules, value, settings);
}

export const modelToInstance: ModelMapping = (model, value, options, existing) =>
  existing instanceof model
    ? applyPatch(existing, value, settingsFor(options))
    : inflateModel(model, value, options);

export const modelToPlain: ModelMapping = (model, value, options, existing) => {
  const json = deflate(value, { type: model }, settingsFor(options));
  return existing ? Object.assign(existing, json) : json;
};

export const modelToCopy: ModelMapping = (model, value, options, existing) => {
  const copy = inflateByKey(model, { ...value }, settingsFor(options));
  return existing ? Object.assign(existing, copy) : copy;
};

/** The values that the mapper refused during one call. */
export class Refusals {
  private readonly issues = new Map<unknown, Issue[]>();

  /** A refused value leaves a gap, and the call goes on, to find the other issues too. */
  attempt(value: unknown, work: () => unknown): unknown {
    const result = resultOf(work);
    if (result.ok) return result.value;
    this.issues.set(value, result.error.issues);
    return undefined;
  }

  /** class-transformer keeps no path, so each value is looked for in the input. */
  throwIfAny(input: unknown): void {
    if (this.issues.size === 0) return;
    const paths = pathsOf(input, this.issues);
    const located = [...this.issues].flatMap(([value, issues]) =>
      issues.map((issue) => movedTo(paths.get(value) ?? [], issue)),
    );
    throw new MappingError(located);
  }
}

function pathsOf(root: unknown, wanted: Map<unknown, unknown>): Map<unknown, Path> {
  const paths = new Map<unknown, Path>();
  const seen = new Set<object>();
  const path: Path = [];

  function visit(value: unknown): void {
    if (!isObject(value) || seen.has(value) || ArrayBuffer.isView(value)) return;
    seen.add(value);
    if (wanted.has(value)) return void paths.set(value, [...path]);
    for (const [key, item] of entriesOf(value) ?? Object.entries(value)) {
      path.push(key);
      visit(item);
      path.pop();
    }
  }

  visit(root);
  return paths;
}
