import { defineClass } from '../../features/define-class/define-class.js';
import { Mapper } from '../../mapper/mapper.js';
import { typeError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { isArray } from '../../support/objects.js';
import type { Type, TypeLike } from '../../types/public.js';
import * as t from '../../mapper/t.js';
import type { RuntimeClass } from '../names.js';
import type { ClassNode, TypeNode } from '../source/nodes.js';
import { Inference } from './inference.js';
import type { InferredTypes } from './inferred-types.js';

/** What `inferClasses` gives. */
export interface Inferred<T = unknown> {
  /** The type of a whole sample. */
  type: Type<T>;
  /** Every class, by its name. */
  classes: Record<string, RuntimeClass>;
  /** The same classes as a TypeScript module. */
  source: string;
}

/** Works out classes from an array of sample documents. */
export function inferClasses<T = unknown>(
  samples: readonly unknown[],
  {
    name = 'Root',
  }: {
    /** The name for a whole sample. The default is `'Root'`. */
    name?: string;
  } = {},
): Inferred<T> {
  if (!isArray(samples) || samples.length === 0) {
    const got = isArray(samples) ? 'none' : excerpt(samples);
    throw typeError(`expected an array of one or more samples, got ${got}`, 'array', samples);
  }
  const inference = new Inference();
  // This refuses cycles and endless nesting.
  Mapper.fromJSON([t.unknown], samples, { maxDepth: 501 });
  for (const sample of samples) inference.add(sample);
  const inferred = inference.finish(name);
  return { ...realize<T>(inferred), source: inferred.source };
}

/** The classes that the printed source would define. */
function realize<T>(inferred: InferredTypes): Omit<Inferred<T>, 'source'> {
  const classes: Record<string, RuntimeClass> = {};
  const classOf = ({ name }: ClassNode) => classes[name] ?? (() => classes[name]!);

  function typeOf(type: TypeNode): TypeLike {
    switch (type.kind) {
      case 'scalar':
        return type.scalar.type;
      case 'class':
        return classOf(type);
      case 'alias':
        return typeOf(type.type);
      case 'enum':
        return t.enum(type.values, { open: type.open });
      case 'tagged':
        return t.tagged(
          type.key,
          type.cases.map(([tag, target]) => [tag, typeOf(target) as RuntimeClass] as const),
        );
      case 'union':
        return t.union(...type.members.map(typeOf));
      case 'array':
      case 'record':
      case 'nullable':
        return t[type.kind](typeOf(type.of));
      default:
        throw new Error(`inference makes no ${type.kind} types`);
    }
  }

  for (const { name, options, fields } of inferred.classes) {
    const table = fields.map(
      (field) => [field.key, { type: typeOf(field.type), ...field.options }] as const,
    );
    classes[name] = defineClass(name, Object.fromEntries(table), options);
  }
  return { type: typeOf(inferred.root) as Type<T>, classes };
}
