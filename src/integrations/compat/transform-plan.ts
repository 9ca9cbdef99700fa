import { type ClassTransformOptions, TransformationType } from 'class-transformer';
import { cached } from '../../support/cache.js';
import { type Class, type Dict, isArray, tagOf } from '../../support/objects.js';
import { clearOnChange, RecentLists } from './caches.js';
import { transformerBuild } from './live-builds.js';
import type { TransformExecutor } from './originals.js';
import { isTakenOn, type Move, Shape } from './shape.js';

const { storage } = transformerBuild;

/** Input chooses the keys, so what is kept of them is bounded. */
const MAX_KEYS = 500;

/** How to map the objects of one class, or of none, in one direction under one set of options. */
export class TransformPlan {
  private readonly byKey = new Map<string, Move>();
  private readonly byShape = new RecentLists<Shape | null>();

  constructor(readonly target: Class | undefined) {}

  /** Null if the object is left to the original. */
  shapeOf(object: Dict, executor: TransformExecutor): Shape | null {
    const keys = Object.keys(object);
    let shape = this.byShape.get(keys);
    if (shape === undefined) {
      shape = this.makeShape(object, executor);
      if (keys.length <= MAX_KEYS) this.byShape.set(keys, shape);
    }
    return shape;
  }

  private makeShape(object: Dict, executor: TransformExecutor): Shape | null {
    const { target, byKey } = this;
    const moves = executor
      .getKeys(target, object, false)
      .filter((key) => !isUnsafeKey(key))
      .map((key) => cached(byKey, key, () => moveOf(key, target, executor)));
    if (byKey.size > MAX_KEYS) byKey.clear();
    const isRare = ({ to, declared }: Move) => isUnsafeKey(to) || declared?.options?.discriminator;
    return moves.some(isRare) ? null : new Shape(moves);
  }
}

const isUnsafeKey = (key: string) => key === '__proto__' || key === 'constructor';

function moveOf(from: string, target: Class | undefined, executor: TransformExecutor): Move {
  const { transformationType: direction, options } = executor;
  const isInward = direction === TransformationType.PLAIN_TO_CLASS;
  const to = target && !options.ignoreDecorators ? renamed(from, target, isInward) : from;
  const property = isInward ? to : from;
  const prototype = (target ?? Object).prototype as object;
  const isImplied = target && isInward && options.enableImplicitConversion;
  return {
    target,
    from,
    to,
    property,
    declared: target && storage.findTypeMetadata(target, property),
    implied: (isImplied && Reflect.getMetadata('design:type', prototype, property)) || undefined,
    hasTransforms: storage.findTransformMetadatas(target, property, direction).length > 0,
    isTaken: isTakenOn(prototype, to),
  };
}

function renamed(key: string, target: Class, isInward: boolean): string {
  if (isInward) return storage.findExposeMetadataByCustomName(target, key)?.propertyName ?? key;
  return storage.findExposeMetadata(target, key)?.options?.name || key;
}

/** Types that convert a value, and do not copy its keys. */
export const isScalarType = (type: unknown) =>
  type === String || type === Number || type === Boolean || type === Date;

/** Not Array, Map, Buffer and the like, which the original treats in ways of their own. */
export const isOrdinaryClass = (type: Class) =>
  !!type.prototype && tagOf(type.prototype) === 'Object' && type !== globalThis.Buffer;

/** The plans for one direction and set of options. */
export type Plans = WeakMap<object, TransformPlan | null>;

const plansByOptions = new RecentLists<Plans>();
clearOnChange(storage, plansByOptions);

const NONE: string[] = [];

/** Undefined under the options that only the original knows. */
export function plansFor(direction: TransformationType, options: ClassTransformOptions) {
  const groups = options.groups ?? NONE;
  const prefixes = options.excludePrefixes ?? NONE;
  if (options.enableCircularCheck || options.targetMaps) return undefined;
  if (!isArray(groups) || !isArray(prefixes)) return undefined;
  const key: unknown[] = [
    direction,
    options.strategy,
    options.excludeExtraneousValues,
    options.ignoreDecorators,
    options.enableImplicitConversion,
    options.version,
    groups.length,
  ];
  if (groups.length + prefixes.length > 0) key.push(...groups, ...prefixes);
  return cached(plansByOptions, key, (): Plans => new WeakMap());
}
