import { ClassTransformer, type ClassTransformOptions } from 'class-transformer';
import type { TransformDirection } from './models.js';
import { transform } from './transformer.js';

// Each of class-transformer's functions calls a method of its public class `ClassTransformer`. So a
// call can be taken over there, however and whenever its caller has imported the library.

/** What becomes of the models in a call that is taken over, each way. */
export interface Takeover {
  inward: TransformDirection;
  outward: TransformDirection;
  across?: TransformDirection;
  /** Sees each call, and may make it in another way. */
  around?(call: Call, proceed: () => unknown): unknown;
}

export interface Call {
  way: keyof Omit<Takeover, 'around'>;
  value: unknown;
  options?: ClassTransformOptions;
  type?: unknown;
  existing?: unknown;
}

type Options = Call['options'];

const CALLS = {
  plainToInstance: (type: unknown, value: unknown, options: Options): Call => ({
    way: 'inward',
    type,
    value,
    options,
  }),
  plainToClassFromExist: (existing: unknown, value: unknown, options: Options): Call => ({
    way: 'inward',
    existing,
    value,
    options,
  }),
  instanceToPlain: (value: unknown, options: Options): Call => ({ way: 'outward', value, options }),
  classToPlainFromExist: (value: unknown, existing: unknown, options: Options): Call => ({
    way: 'outward',
    value,
    existing,
    options,
  }),
  instanceToInstance: (value: unknown, options: Options): Call => ({
    way: 'across',
    value,
    options,
  }),
  classToClassFromExist: (value: unknown, existing: unknown, options: Options): Call => ({
    way: 'across',
    value,
    existing,
    options,
  }),
};

/** The calls that are given one of these very objects as their options are taken over. */
export const takeovers = new WeakMap<object, Takeover>();

let ofEveryCall: Takeover | undefined;

export function takeOverEveryCall(takeover: Takeover): void {
  ofEveryCall = takeover;
}

export function allowTakeovers(): void {
  const methods = ClassTransformer.prototype as unknown as Record<
    string,
    (...args: unknown[]) => unknown
  >;
  for (const [name, callOf] of Object.entries(CALLS)) {
    const original = methods[name]!;
    methods[name] = function (...args) {
      const call = (callOf as (...args: unknown[]) => Call)(...args);
      const { value, options, type, existing } = call;
      const takeover = (options && takeovers.get(options)) ?? ofEveryCall;
      const way = takeover?.[call.way];
      if (!way) return original.apply(this, args);
      const proceed = () => transform(way, value, options, type, existing);
      return takeover.around ? takeover.around(call, proceed) : proceed();
    };
  }
}
