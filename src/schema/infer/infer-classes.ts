import { defineClass } from '../../features/define-class/define-class.js';
import { Mapper } from '../../mapper/mapper.js';
import { mappingError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { isArray } from '../../support/objects.js';
import type { Type, TypeLike } from '../../types/public.js';
import type { RuntimeClass } from '../names.js';
import { Inference } from './inference.js';
import type { TypeModel } from './model.js';
import { print } from './print.js';
import * as t from '../../types/t.js';

export interface Inferred<T = unknown> {
  /** The type of a whole sample. */
  type: Type<T>;
  classes: Record<string, RuntimeClass>;
  /** The same classes as a TypeScript module. */
  source: string;
}

/** Works out classes from an array of sample documents. */
export function inferClasses<T = unknown>(
  samples: readonly unknown[],
  { name = 'Root' }: { name?: string } = {},
): Inferred<T> {
  if (!isArray(samples) || samples.length === 0) {
    const got = isArray(samples) ? 'none' : excerpt(samples);
    throw mappingError('type', `expected an array of one or more samples, got ${got}`);
  }
  const inference = new Inference();
  // This refuses cycles and endless nesting.
  Mapper.fromJSON([t.unknown], samples, { maxDepth: 501 });
  for (const sample of samples) inference.add(sample);
  const model = inference.finish(name);

  const classes: Record<string, RuntimeClass> = {};
  function typeOf(type: TypeModel): TypeLike {
    if (type.kind === 'scalar') return type.scalar.type;
    if (type.kind === 'class') return classes[type.name] ?? (() => classes[type.name]!);
    if (type.kind === 'union') return t.union(...type.members.map(typeOf));
    return t[type.kind](typeOf(type.of));
  }
  for (const { name: className, naming, fields } of model.classes.values()) {
    const table = fields.map(
      ({ key, type, options }) => [key, { type: typeOf(type), ...options }] as const,
    );
    classes[className] = defineClass(className, Object.fromEntries(table), { naming });
  }
  return { type: typeOf(model.root) as Type<T>, classes, source: print(model, name) };
}
