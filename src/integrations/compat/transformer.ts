import {
  type ClassTransformOptions,
  TransformationType,
  type TypeMetadata,
} from 'class-transformer';
import { defaultOptions } from 'class-transformer/cjs/constants/default-options.constant.js';
import { defaults } from '../../calls/settings.js';
import { planOf } from '../../metadata/make-plan.js';
import { MappingError } from '../../support/errors.js';
import { type Class, type Dict, isArray, isObject } from '../../support/objects.js';
import { whileTransforming } from '../class-transformer/call-transform.js';
import { transformerMetadata } from '../class-transformer/transformer-metadata.js';
import { isNarrowing } from './exposure.js';
import { hidingModelOf } from './fail-safe.js';
import { transformerBuild } from './live-builds.js';
import { isModel, type TransformDirection } from './models.js';
import { Refusals } from './refusals.js';
import type { Move, Mover, Shape } from './shape.js';
import {
  isOrdinaryClass,
  isScalarType,
  type Plans,
  plansFor,
  TransformPlan,
} from './transform-plan.js';

const { PLAIN_TO_CLASS, CLASS_TO_PLAIN } = TransformationType;

/** Stands for no class in a table of classes. */
const UNTYPED = {};

/**
 * class-transformer's executor, with a planned loop over an object's keys. Any other value goes to
 * the original, which comes back here for each value within it.
 */
class Transformer extends transformerBuild.Executor implements Mover {
  refusals: Refusals | undefined;
  private readonly plans: Plans | undefined;
  /** How many lists of models lie around the value. The mapper counts only from each model down. */
  private listDepth = 0;

  constructor(
    private readonly way: TransformDirection,
    options: ClassTransformOptions,
  ) {
    super(way.direction, options);
    this.plans = plansFor(way.direction, options);
  }

  private get refused(): Refusals {
    return (this.refusals ??= new Refusals(!!this.way.isValidatedLater));
  }

  override transform(
    existing: unknown,
    value: unknown,
    type?: unknown,
    arrayType?: unknown,
    isMap?: boolean,
  ): unknown {
    if (isArray(value)) {
      if (!isModel(type)) return this.array(existing, value, type, arrayType, isMap);
      if (this.listDepth >= defaults.maxDepth) return this.refused.tooDeep(value);
      this.listDepth++;
      const list = this.array(existing, value, type, arrayType, isMap);
      this.listDepth--;
      return list;
    }
    if (isObject(value) && (isMap || !isScalarType(type)) && hasKeysToCopy(value)) {
      const target = type || guessedType(value);
      const expected = target ?? (existing as object | undefined)?.constructor;
      // The type of a Map is that of its values.
      const model = this.modelOf(value, isMap ? undefined : expected);
      if (model) return this.model(model, value, existing);
      // The original's loop leaves out what a model hides, and a plan would not.
      const plan = existing || isMap || hidingModelOf(value) ? undefined : this.planOf(target);
      const shape = plan?.shapeOf(value, this);
      if (plan && shape) return this.object(value, plan.target, shape);
    }
    return super.transform(existing, value, type, arrayType, isMap);
  }

  /** The class with embody's decorators, if any, that maps this value. */
  private modelOf(value: Dict, target: unknown): Class | undefined {
    const actual = value.constructor;
    if (this.transformationType === PLAIN_TO_CLASS || actual === target || !isModel(actual)) {
      return isModel(target) ? target : undefined;
    }
    // Whichever class writes an instance of a model, that model's hidden fields stay out.
    if (this.transformationType !== CLASS_TO_PLAIN) return actual;
    if (isModel(target)) return target;
    return hasSayIn(value, target, this.options) ? undefined : actual;
  }

  private model(model: Class, value: Dict, existing: unknown): unknown {
    return this.refused.attempt(value, () =>
      this.way.mapModel(model, value, this.options, existing),
    );
  }

  /** A model that is written by a plain class gives no undecorated property that the class does not name. */
  override getKeys(target: Class | undefined, object: object, isMap: boolean): string[] {
    const keys = super.getKeys(target, object, isMap);
    const actual = object.constructor;
    if (this.transformationType !== CLASS_TO_PLAIN || !target || !isModel(actual)) return keys;
    const exposed = transformerBuild.storage.getExposedProperties(target, CLASS_TO_PLAIN);
    return keys.filter((key) => planOf(actual).byKey.get(key)?.mapped ?? exposed.includes(key));
  }

  /** A `@Transform` may map its value itself. What that refuses is an issue at its property. */
  override applyCustomTransformations(
    value: unknown,
    target: Class | undefined,
    key: string,
    owner: object,
    direction: TransformationType,
  ): unknown {
    try {
      return whileTransforming(() =>
        super.applyCustomTransformations(value, target, key, owner, direction),
      );
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
      return this.refused.add({ value: owner, key, issues: error.issues });
    }
  }

  private planOf(target: unknown): TransformPlan | null | undefined {
    if (!this.plans || (target !== undefined && typeof target !== 'function')) return undefined;
    const type = target as Class | undefined;
    let plan = this.plans.get(type ?? UNTYPED);
    if (plan === undefined) {
      plan = !type || isOrdinaryClass(type) ? new TransformPlan(type) : null;
      this.plans.set(type ?? UNTYPED, plan);
    }
    return plan;
  }

  private array(
    existing: unknown,
    items: unknown[],
    type: unknown,
    arrayType: unknown,
    isMap?: boolean,
  ): unknown {
    // In place of a class, `type` may be the metadata of a discriminator.
    const isPlainList = !existing && !isObject(type) && (!arrayType || arrayType === Array);
    if (!isPlainList || !this.plans)
      return super.transform(existing, items, type, arrayType, isMap);
    const list: unknown[] = [];
    items.forEach((item) => list.push(this.convert(item, type)));
    return list;
  }

  private object(source: Dict, target: Class | undefined, shape: Shape): Dict {
    const isPlain = !target || this.transformationType === CLASS_TO_PLAIN;
    const result = isPlain ? {} : new (target as new () => Dict)();
    // A constructor may return an object of another class, whose prototype the plan has not seen.
    if (isPlain || result.constructor === target) shape.copy.run(this, source, result);
    else shape.over(result.constructor.prototype as object).copy.run(this, source, result);
    return result;
  }

  move(move: Move, given: unknown, source: Dict, result: Dict): void {
    const direction = this.transformationType;
    const isMethod = direction !== PLAIN_TO_CLASS && given instanceof Function;
    let value = isMethod ? (given as () => unknown).call(source) : given;
    const type = targetTypeOf(move, source, result);
    if (direction === CLASS_TO_PLAIN) {
      value = this.convert(
        this.beforeWriting(value, move, source),
        type,
        move.declared,
        value instanceof Map,
      );
    } else if (move.isTaken || result[move.to] instanceof Function) {
      return;
    } else if (value === undefined && this.options.exposeDefaultValues) {
      value = result[move.to];
    } else {
      value = this.applyTransforms(this.convert(value, type, move.declared), move, source);
    }
    if (value !== undefined || this.options.exposeUnsetFields) result[move.to] = value;
  }

  /** On the way out `@Transform` comes first, and is given a method itself, and not its result. */
  private beforeWriting(value: unknown, move: Move, source: Dict): unknown {
    if (!move.hasTransforms) return value;
    const changed = this.applyTransforms(source[move.from], move, source);
    return changed === source[move.from] ? value : changed;
  }

  /** `isMap` tells of the value before any `@Transform`, which is what the original goes by. */
  private convert(
    value: unknown,
    type: unknown,
    declared?: TypeMetadata,
    isMap = value instanceof Map,
  ): unknown {
    if (type === undefined && typeof value !== 'object') return value;
    const emitted: unknown = declared?.reflectedType;
    return this.transform(
      undefined,
      value,
      type,
      isArray(value) ? emitted : undefined,
      isMap || emitted === Map,
    );
  }

  private applyTransforms(value: unknown, move: Move, source: Dict): unknown {
    if (!move.hasTransforms) return value;
    const direction = this.transformationType;
    return this.applyCustomTransformations(value, move.target, move.property, source, direction);
  }
}

/** Does a plain class, as the declared type of a model's instance, bear on what is written of it? */
function hasSayIn(instance: Dict, type: unknown, options: ClassTransformOptions): boolean {
  if (typeof type !== 'function' || type === Object || !isOrdinaryClass(type as Class))
    return false;
  const { properties, exposedOnly } = transformerMetadata(type as Class);
  // A model has the decorators of the classes that it extends, but for those on the class itself.
  return (
    exposedOnly || isNarrowing(options) || (properties.size > 0 && !(instance instanceof type))
  );
}

const guessedType = ({ constructor }: Dict) => (constructor === Object ? undefined : constructor);

const hasKeysToCopy = (value: Dict) =>
  typeof value.then !== 'function' &&
  !(value instanceof Date || value instanceof Set || value instanceof Map) &&
  !ArrayBuffer.isView(value);

/** The function of `@Type` is called for each value, since it may look at the object. */
function targetTypeOf(
  { declared, implied, property }: Move,
  object: Dict,
  newObject: Dict,
): unknown {
  if (!declared) return implied;
  if (!declared.typeFunction) return declared.reflectedType;
  return declared.typeFunction({ newObject, object, property });
}

/** One call of class-transformer. */
export function transform(
  way: TransformDirection,
  value: unknown,
  options: ClassTransformOptions | undefined,
  type?: unknown,
  existing?: unknown,
): unknown {
  // V8 copies one spread quickly, and a second one slowly.
  const allOptions = Object.assign({ ...defaultOptions }, options);
  const transformer = new Transformer(way, allOptions);
  let result: unknown;
  try {
    return (result = transformer.transform(existing, value, type));
  } finally {
    // These come before what a `@Transform` threw for lack of the refused value.
    transformer.refusals?.settle(value, result);
  }
}
