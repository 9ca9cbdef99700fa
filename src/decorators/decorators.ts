import { problemsAt } from '../catalog/check-options.js';
import type { Declaration } from '../metadata/store.js';
import { isPlain } from '../support/objects.js';
import { isType } from '../types/resolve.js';
import { type Effect, flexible } from './dialects.js';
import type { AttrDecorator, TransientDecorator } from './signatures.js';

export const isOptions = (value: unknown): value is object => isPlain(value) && !isType(value);

export function setType(field: Declaration, type: unknown): void {
  if ('type' in field && field.type !== type && !Array.isArray(type)) {
    field.problems.push('it is given two types. Keep the one in @Attr, and write a bare @Coerce');
  }
  field.type = type;
}

function attr(name: string, args: unknown[]): Effect {
  const hasType = args.length > 0 && !isOptions(args[0]);
  const options = (hasType ? args[1] : args[0]) ?? {};
  return {
    name,
    field(field) {
      if (hasType) setType(field, args[0]);
      field.problems.push(...problemsAt('field', options));
      Object.assign(field, options, { mapped: true, hasAttr: true });
    },
  };
}

/** Declares a field: `@Attr(type?, options?)`. */
export const Attr = /* @__PURE__ */ flexible((...args) => attr('Attr', args)) as AttrDecorator;

/** As `@Attr`, for a field whose type is or contains a class. */
export const Obj = /* @__PURE__ */ flexible((...args) => attr('Obj', args)) as AttrDecorator;

/** A field that is never read from JSON and never written to it. */
export const Transient = /* @__PURE__ */ flexible(() => ({
  name: 'Transient',
  field(field) {
    Object.assign(field, {
      input: false,
      output: false,
      transient: true,
      mapped: true,
      hasAttr: true,
    });
  },
})) as TransientDecorator;
