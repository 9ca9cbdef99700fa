import type { Converter } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import type { Step } from '../engine/step.js';

const asItIs: Step = (value) => value;

/** The type of a field that never meets JSON, and so is not even walked. Others build on it. */
export const opaque: Converter = {
  kind: 'unknown',
  anything: true,
  expected: 'a value',
  inline: 'x === null || typeof x === "string" || typeof x === "number" || typeof x === "boolean"',
  is: () => true,
  forms: () => Form.any,
  inflater: () => asItIs,
  deflater: () => asItIs,
};

/** A mistake is kept in the type, so that its class can list it with all the others. */
export const invalid = (problem: string): Converter => ({ ...opaque, anything: false, problem });
