import { Validator } from 'class-validator';
import { runningTransforms } from '../class-transformer/call-transform.js';
import { ACROSS } from './copy-model.js';
import { validate, validateOrReject, validateSync } from './functions.js';
import { INWARD, inwardToValidate, isModel, OUTWARD } from './models.js';
import { replyToPlain } from './replies.js';
import { type Call, takeOverEveryCall } from './takeover.js';
import { transform } from './transformer.js';

/** The instance that was just made, and what from. It is forgotten before the caller's next turn. */
let lastMade: { instance: unknown; call: Call } | undefined;

function remember(instance: unknown, call: Call): unknown {
  if (!lastMade) queueMicrotask(() => (lastMade = undefined));
  lastMade = { instance, call };
  return instance;
}

/**
 * NestJS's serializer makes an instance of its `type` from a row, and writes that at once. A row is
 * no JSON, and reading it as such would lose its `input: false` fields. So the row itself is written.
 */
function rowBehind({ value, options }: Call): unknown {
  const { type } = (options ?? {}) as { type?: unknown };
  return lastMade && lastMade.instance === value && lastMade.call.type === type
    ? lastMade.call.value
    : undefined;
}

function around(call: Call, proceed: () => unknown): unknown {
  const { way, value, options, type, existing } = call;
  if (way === 'outward') {
    const row = rowBehind(call);
    return row ? replyToPlain(row, options!, options) : proceed();
  }
  if (way !== 'inward') return proceed();
  // A patch has no `validate` to come, and what a `@Transform` throws is reported at its property.
  if (existing || runningTransforms > 0) return transform(INWARD, value, options, type, existing);
  return isModel(type) ? remember(proceed(), call) : proceed();
}

/** Makes both libraries' own functions those of `embody/compat`. */
export function register(): void {
  takeOverEveryCall({ inward: inwardToValidate(), outward: OUTWARD, across: ACROSS, around });
  // Each of class-validator's functions calls the method of its name.
  Object.assign(Validator.prototype, { validate, validateSync, validateOrReject });
}
