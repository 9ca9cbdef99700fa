import type { Dict } from '../../support/objects.js';
import { memory } from '../memory.js';
import type { DeflateParts, WrittenField } from '../parts.js';
import type { Step } from '../step.js';
import type { DirectDeflater } from './direct-fields.js';
import { convertCode } from './flat.js';
import { failFieldCode, generateStep, quoted, TOO_DEEP } from './generate.js';
import { nestedResultCode } from './nested-results.js';
import { literalCode, createMakerLookup, MAX_OPTIONAL } from './object-makers.js';

/**
 * True if the field cannot be compiled. A name with an array index needs the walker's merging, and
 * `constructor` and `__proto__` have special meanings in the generated code.
 */
const needsWalker = ({ field: { key, names } }: WrittenField): boolean =>
  key === 'constructor' ||
  names[0]!.some((each) => each === '__proto__' || typeof each === 'number');

const quotedJSONKey = ({ field }: WrittenField) => quoted(field.names[0]![0]);

/** With fewer optional fields than this, a constructor sees few enough shapes to be quick. */
const MANY_OPTIONAL = 3;

/** Returns the code that loads a field's value into `x`. What a getter throws becomes an issue. */
function loadFieldCode({ field }: WrittenField, index: number): string {
  const load = `x = value[${quoted(field.key)}];`;
  if (!field.access.runsCode) return load;
  const inner = `run.enter(depth, ${quoted(field.names[0])})`;
  return `try { ${load} } catch (cause) { run.caught(${inner}, "coercion", cause); ${failFieldCode(index)} }`;
}

/**
 * Returns the code that deflates one field into `x`. That code sets `bit` in `present` if the field
 * is optional and set, or required and unset. Adds the values that the code needs to `values`.
 */
function deflateFieldCode(
  written: DirectDeflater,
  index: number,
  bit: number,
  values: Dict,
): string {
  const { field, shortcut, deflate } = written;
  const name = `step${index}`;
  values[name] = deflate;
  const keys = field.names[0]!.map((key) => quoted(key));
  // A getter must not be called twice. A data property may be, and that keeps the code short enough to inline.
  const step = shortcut && (shortcut.step ?? (field.access.runsCode && field.step('deflater')));
  const convert = step
    ? convertCode(step, name, keys, 'value', values)
    : `(x = ${name}(value, run, depth))`;
  const converts = `if (${convert} === FAIL) ${failFieldCode(index)}`;
  const note = `present |= ${bit};`;
  if (!shortcut) return `${converts} if (x ${field.optional ? '!==' : '==='} undefined) ${note}`;

  const load = loadFieldCode(written, index);
  const needsStep = `if (!(${shortcut.inline ?? false}))`;
  if (field.optional) return `${load} if (x !== undefined) { ${note} ${needsStep} ${converts} }`;
  return `${load} ${needsStep} { if (x === undefined) ${note} else ${converts} }`;
}

/** Returns the code that builds and returns the JSON object, leaving out undefined results. */
function resultCode(fields: DirectDeflater[], optional: number[], values: Dict): string {
  const names = fields.map(quotedJSONKey);
  const results = names.map((_, index) => `x${index}`);
  if (optional.length === 0) {
    return `if (present === 0) return ${literalCode(names, results)}; return new Plain(${results.join()});`;
  }
  if (optional.length < MANY_OPTIONAL || optional.length > MAX_OPTIONAL) {
    return `return new Plain(${results.join()});`;
  }
  // A primitive is written as it is, and loading it again costs less than holding on to it.
  const sources = fields.map(({ field, shortcut }, index) =>
    shortcut?.passes && !field.access.runsCode ? `value[${quoted(field.key)}]` : results[index]!,
  );
  const parameters = ['value', ...results.filter((result) => sources.includes(result))].join();
  values.makerFor = createMakerLookup({ names, sources, parameters }, optional);
  return `if (present < ${REQUIRED_UNSET_BIT} && (x = makerFor(present))) return x(${parameters});
    return new Plain(${sources.join()});`;
}

/** The bit of `present` that is set if any field is unset and not optional. */
const REQUIRED_UNSET_BIT = 1 << MAX_OPTIONAL;

/** The code that lets an instance's memory deflate it, if it has one. */
const FROM_MEMORY =
  'else if (value[MEMORY] && (x = value[MEMORY]())) return x.deflate(value, program, run, depth);';

/**
 * Compiles a class's deflater. Returns undefined if a field needs the walker, or code generation is
 * forbidden.
 */
export function compileDeflater(
  { fields, ...parts }: DeflateParts,
  walker: () => Step,
): Step | undefined {
  if (fields.some(needsWalker)) return undefined;
  const values: Dict = { ...parts, MEMORY: memory.key, walk: walker() };
  // Only the walker can work out a getter for a plain copy, which has lost it.
  const forOthers = fields.some(({ field }) => field.computed)
    ? 'return walk(value, run, depth);'
    : 'if ((x = bypass(value, run, depth)) !== undefined) return x;';
  const optional = [...fields.keys()].filter((index) => fields[index]!.field.optional);
  const code = fields.map((written, index) => {
    const bit = written.field.optional ? 1 << optional.indexOf(index) : REQUIRED_UNSET_BIT;
    return `${deflateFieldCode(written, index, bit, values)} const x${index} = x;`;
  });
  const isNested = fields.some(({ field }) => field.names[0]!.length !== 1);
  const result = isNested ? nestedResultCode(fields, values) : resultCode(fields, optional, values);
  const names = isNested ? [] : fields.map(quotedJSONKey);
  const stores = names.map((name, i) => `if (x${i} !== undefined) this[${name}] = x${i};`);
  return generateStep(
    values,
    `if (value?.constructor !== target || ${TOO_DEEP}) {
      ${forOthers}
    } ${parts.program.mode.options.asProps ? '' : FROM_MEMORY}
    let present = 0;
    fields: {
      ${code.join('\n')}
      ${result}
    }
    return resume(x, value, run, depth);`,
    // A constructor, unlike `{}`, makes room for every key at once.
    `function Plain(${names.map((_, i) => `x${i}`).join()}) { ${stores.join('')} }
    Plain.prototype = Object.prototype;`,
  );
}
