import { bindingsOf } from '../fields/binding.js';
import { adopt, poke, READONLY, unset } from '../fields/managed.js';
import { given } from '../fields/state.js';
import { type Field, isComputed, type Plan, planOf } from '../metadata/plan.js';
import { DefinitionError, MappingError, mappingError } from '../support/errors.js';
import { excerpt } from '../support/excerpt.js';
import { type Class, classOf, type Dict, isPromise } from '../support/objects.js';
import type { Bytes } from '../text/decode.js';
import { stringifyExactly } from '../text/exact-numbers.js';
import { parseJSON } from '../text/parse.js';
import type { FieldInfo, Infer, TypeLike } from '../types/public.js';
import { resolveRoot } from '../types/resolve.js';
import { Run, type Settings } from '../types/run.js';
import { forceTree } from './force.js';
import { refuseUnmapped } from './inflate.js';
import { type JSONSchemaOptions, toJSONSchema } from './json-schema.js';
import { applyPatch } from './patch.js';
import {
  complete,
  deflaterFor,
  deflaterOf,
  inflaterOf,
  refuseAsync,
  type Root,
  rootOf,
  runStep,
  valueOf,
} from './root.js';
import { defaults, type MapperOptions, settingsOf } from './settings.js';
import type { StandardResult, StandardSchema } from './standard-schema.js';

export type Result<T> = { ok: true; value: T } | { ok: false; error: MappingError };

export interface ToJSONOptions extends MapperOptions {
  /** Needed unless the value is an instance or an array of instances. */
  type?: TypeLike;
}

/** An instance deflates to an object, and a list to a list. */
type Deflated<T> =
  unknown extends T ? unknown
  : T extends readonly (infer E)[] ? Deflated<E>[]
  : T extends object ? Record<string, unknown>
  : T; // prettier-ignore

export interface ClassInfo {
  name: string;
  fields: FieldInfo[];
}

function inflate<T>(root: Root, value: unknown, settings: Settings): T {
  const step = root.inflate ?? inflaterOf(root, settings.mode);
  if (root.asyncField) refuseAsync(root.asyncField);
  return complete(step, value, settings);
}

const deflaterOfCall = (value: unknown, type: unknown, { mode }: Settings) =>
  type ? deflaterOf(type, mode) : deflaterFor(value, mode);

/** As `inflate`, but gives a promise if there are asynchronous rules to wait for. */
function inflateAndWait<T>(
  root: Root,
  value: unknown,
  settings: Settings,
): StandardResult<T> | Promise<StandardResult<T>> {
  const run = new Run(settings);
  run.awaits = true;
  let result: unknown;
  const outcome = attempt(
    () => (result = runStep(root.inflate ?? inflaterOf(root, settings.mode), value, run)),
  );
  const finish = () => {
    const finished = outcome.ok ? attempt(() => run.finish<T>(result)) : outcome;
    return finished.ok ? { value: finished.value } : { issues: finished.error.issues };
  };
  const notes = run.notes.splice(0);
  const verdicts = notes.filter(isPromise) as Promise<Run['issues'][0] | undefined>[];
  for (const note of notes) if (!isPromise(note)) run.notes.push(note);
  if (verdicts.length === 0) return finish();
  return Promise.all(verdicts).then((issues) => {
    // After the depth limit the last issue must stay last, to be told from a cycle.
    for (const issue of run.trail ? [] : issues) if (issue) run.issues.push(issue);
    return finish();
  });
}

function attempt<T>(work: () => T): Result<T> {
  try {
    return { ok: true, value: work() };
  } catch (error) {
    if (error instanceof MappingError) return { ok: false, error };
    throw error;
  }
}

function planFor(instance: unknown): Plan {
  const target = typeof instance === 'object' && instance && classOf(instance);
  if (target && planOf(target).mapped) return planOf(target);
  throw new DefinitionError(
    `Expected an instance of a mapped class, got ${excerpt(instance)}. Make one with Mapper.fromJSON`,
  );
}

function fieldOf(plan: Plan, key: string): Field {
  const field = plan.byKey.get(key);
  if (field) return field;
  throw new DefinitionError(
    `${plan.name} has no field ${excerpt(key)}. Write one of ${[...plan.byKey.keys()].join(', ')}`,
  );
}

/** Turns JSON into instances and back. Every method is also static, with the default options. */
export class Mapper {
  /** Inflates plain values, or JSON text or bytes unless the type itself takes them. */
  declare static readonly fromJSON: Mapper['fromJSON'];
  /** As `fromJSON`, but returns a `MappingError` and does not throw it. */
  declare static readonly tryFromJSON: Mapper['tryFromJSON'];
  /** As `fromJSON`, and awaits asynchronous class-validator rules. */
  declare static readonly fromJSONAsync: Mapper['fromJSONAsync'];
  /** Inflates JSON text or bytes, with big integers exact. */
  declare static readonly parse: Mapper['parse'];
  /** As `fromJSON`, by property names, `input: false` fields included. */
  declare static readonly create: Mapper['create'];
  /** Deflates to plain JSON values. */
  declare static readonly toJSON: Mapper['toJSON'];
  /** Deflates to JSON text, with big integers exact. */
  declare static readonly stringify: Mapper['stringify'];
  /** Applies an RFC 7396 merge patch in place, all or nothing. */
  declare static readonly patch: Mapper['patch'];
  /** Was the field given or built? Forces nothing. */
  declare static readonly has: Mapper['has'];
  /** Unsets a field. A builder runs again on the next read. */
  declare static readonly clear: Mapper['clear'];
  /** Resolves every lazy field in a tree, and reports all issues together. */
  declare static readonly force: Mapper['force'];
  /** A class's fields, as the mapper sees them. */
  declare static readonly describe: Mapper['describe'];
  /** The type as a Standard Schema and a Standard JSON Schema. */
  declare static readonly schema: Mapper['schema'];
  /** The type as a JSON Schema. */
  declare static readonly toJSONSchema: Mapper['toJSONSchema'];

  private readonly settings: Settings;

  constructor(options?: MapperOptions) {
    this.settings = settingsOf(defaults, options);
  }

  fromJSON<S extends TypeLike>(type: S, input: unknown, options?: MapperOptions): Infer<S> {
    const settings = settingsOf(this.settings, options);
    const root = rootOf(type, settings.mode);
    return inflate(root, valueOf(input, root, settings), settings);
  }

  tryFromJSON<S extends TypeLike>(
    type: S,
    input: unknown,
    options?: MapperOptions,
  ): Result<Infer<S>> {
    return attempt(() => this.fromJSON(type, input, options));
  }

  async fromJSONAsync<S extends TypeLike>(
    type: S,
    input: unknown,
    options?: MapperOptions,
  ): Promise<Infer<S>> {
    const settings = settingsOf(this.settings, options);
    const root = rootOf(type, settings.mode);
    const result = await inflateAndWait<Infer<S>>(root, valueOf(input, root, settings), settings);
    if (result.issues) throw new MappingError([...result.issues]);
    return result.value;
  }

  parse<S extends TypeLike>(type: S, text: string | Bytes, options?: MapperOptions): Infer<S> {
    const settings = settingsOf(this.settings, options);
    return inflate(rootOf(type, settings.mode), parseJSON(text, settings), settings);
  }

  create<T extends object>(
    target: Class<T>,
    props: { [K in keyof NoInfer<T>]?: unknown } = {},
    options?: MapperOptions,
  ): T {
    const base = settingsOf(this.settings, options);
    const settings = { ...base, spare: undefined, mode: base.mode.with({ byKey: true }) };
    return inflate(rootOf(target, settings.mode), props, settings);
  }

  toJSON<T>(value: T, options?: MapperOptions & { type?: undefined }): Deflated<T>;
  toJSON(value: unknown, options?: ToJSONOptions): unknown;
  toJSON(value: unknown, options?: ToJSONOptions): unknown {
    const settings = settingsOf(this.settings, options, ' type');
    return complete(deflaterOfCall(value, options?.type, settings), value, settings);
  }

  stringify(value: unknown, options?: ToJSONOptions & { space?: number | string }): string {
    const run = new Run(settingsOf(this.settings, options, ' type space'));
    run.stage = 'text';
    const json = run.finish(
      runStep(deflaterOfCall(value, options?.type, run.settings), value, run),
    );
    return run.exact
      ? stringifyExactly(json, options?.space)
      : JSON.stringify(json, null, options?.space);
  }

  patch<T extends object>(instance: T, json: unknown, options?: MapperOptions): T {
    const settings = settingsOf(this.settings, options);
    const { target } = planFor(instance);
    applyPatch(
      instance as Dict,
      valueOf(json, rootOf(target, settings.mode), settings),
      new Run(settings),
    );
    return instance;
  }

  has<T extends object>(instance: T, key: keyof T & string): boolean {
    return given(instance as Dict, fieldOf(planFor(instance), key)) !== undefined;
  }

  clear<T extends object>(instance: T, key: keyof T & string): void {
    const plan = planFor(instance);
    const field = fieldOf(plan, key);
    // A readonly field with a builder is a cache, which is what clearing is for.
    if ((field.readonly && !field.builder) || isComputed(field.backing)) {
      throw mappingError('readonly', READONLY, [
        ...bindingsOf(plan, this.settings.mode)[field.index]!.names[0]!,
      ]);
    }
    if (field.managed) unset(adopt(instance as Dict, plan, field, this.settings), field);
    else poke(instance as Dict, plan, field, undefined, this.settings);
  }

  force<T>(value: T, options?: MapperOptions): T {
    const run = new Run(settingsOf(this.settings, options));
    forceTree(value, run);
    return run.finish(value);
  }

  describe(target: Class, options?: MapperOptions): ClassInfo {
    const plan = planOf(resolveRoot(target).target ?? target);
    const bindings = bindingsOf(plan, settingsOf(this.settings, options).mode);
    refuseUnmapped(plan);
    return {
      name: plan.name,
      fields: bindings.filter(({ field }) => field.mapped).map(({ info }) => ({ ...info })),
    };
  }

  schema<S extends TypeLike>(type: S, options?: MapperOptions): StandardSchema<Infer<S>> {
    const settings = settingsOf(this.settings, options);
    const write = (io: 'input' | 'output') => (given: { target: string }) =>
      toJSONSchema(resolveRoot(type), settings.mode, {
        io,
        target: given.target as JSONSchemaOptions['target'],
      });
    return {
      '~standard': {
        version: 1,
        vendor: 'embody',
        validate: (value) => inflateAndWait(rootOf(type, settings.mode), value, settings),
        jsonSchema: { input: write('input'), output: write('output') },
      },
    };
  }

  toJSONSchema(
    type: TypeLike,
    options: MapperOptions & JSONSchemaOptions = {},
  ): Record<string, unknown> {
    return toJSONSchema(
      resolveRoot(type),
      settingsOf(this.settings, options, ' target io').mode,
      options,
    );
  }
}

const standard = new Mapper() as unknown as Record<string, () => unknown>;
for (const name of Object.getOwnPropertyNames(Mapper.prototype)) {
  if (name !== 'constructor') (Mapper as unknown as Dict)[name] = standard[name]!.bind(standard);
}
