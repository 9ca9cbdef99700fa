import type { KeyPath } from '../../support/key-paths.js';
import type { Dict } from '../../support/objects.js';
import { refuseIfFrozen } from '../frozen.js';
import type { InflateParts } from '../parts.js';
import type { Step } from '../step.js';
import { DirectInflater, needsNoFilling } from './direct-fields.js';
import { convertCode } from './flat.js';
import { failFieldCode, generateStep, loadPathCode, quoted, TOO_DEEP } from './generate.js';
import { plainLists } from './plain-lists.js';

/** Returns the code that stores `x` in the field. What a setter throws becomes an issue. */
function storeFieldCode({ storesTo, field }: DirectInflater, index: number, values: Dict): string {
  const { store, storeIsSafe, callsSetter } = field.access;
  if (typeof storesTo === 'string') return `self[${quoted(storesTo)}] = x;`;
  values[`store${index}`] = storesTo ?? store;
  if (storesTo) return `self[store${index}] = x;`;
  const call = callsSetter
    ? `self[${quoted(callsSetter)}] = x;`
    : `store${index}(self, x, run.settings);`;
  if (storeIsSafe) return call;
  return `try { ${call} }
    catch (cause) { fields[${index}].reportSetter(cause, self, run, depth); ${failFieldCode(index)} }`;
}

/** True if the field is a data property of an instance, and its JSON name is not nested. */
const isDataProperty = ({ field }: DirectInflater, { receiver }: InflateParts) =>
  receiver === 'instance' &&
  field.access.storesTo === field.key &&
  !field.access.takesOver &&
  field.names[0]!.length === 1;

/**
 * Returns the `if … else` that handles an absent key inline, or '' if that needs a call to `fill`.
 */
function absentCode(inflater: DirectInflater, parts: InflateParts): string {
  const { field, skipsAbsent, hasDefault } = inflater;
  if (skipsAbsent && field.names[0]!.length === 1) return 'if (x === undefined); else';
  if (!isDataProperty(inflater, parts) || field.mustBeSent) return '';
  const property = `self[${quoted(field.key)}]`;
  return hasDefault
    ? `if (x === undefined) ${property} = x; else`
    : `if (x === undefined && ${property} !== undefined); else`;
}

/** Returns the code that loads, converts and stores one field. Adds what it needs to `values`. */
function inflateFieldCode(parts: InflateParts, index: number, values: Dict): string {
  const inflater = parts.fields[index]!;
  const fill = `fields[${index}].fill(self, value, run, depth)`;
  if (needsNoFilling(inflater)) return '';
  if (!(inflater instanceof DirectInflater)) return `if (!${fill}) ${failFieldCode(index)}`;

  const { inline, step } = inflater.shortcut;
  const { names } = inflater.field;
  const store = storeFieldCode(inflater, index, values);

  function convertAndStoreCode(keys: KeyPath, absent: string): string {
    const start = `${inline ? `if (${inline}) ${store} else` : ''} ${absent}`;
    if (!step) return `${start} if (!${fill}) ${failFieldCode(index)}`;
    const path = keys.map((key) => quoted(key));
    const convert = convertCode(step, `step${index}`, path, 'self', values);
    return `${start} if (x && ${convert} !== FAIL) ${store}
      else if (x === FAIL || !${fill}) ${failFieldCode(index)}`;
  }

  const last = names.at(-1)!;
  const earlier = names
    .slice(0, -1)
    .map(
      (keys) =>
        `if ((x = ${loadPathCode(keys)}) !== undefined) { ${convertAndStoreCode(keys, '')} } else`,
    );
  if (inflater.load) values[`load${index}`] = inflater.load;
  const load = inflater.load ? `load${index}(value)` : loadPathCode(last);
  return `${earlier.join(' ')} { x = ${load}; ${convertAndStoreCode(last, absentCode(inflater, parts))} }`;
}

/** Returns the code that gives a field its default, if the input gave it no value. */
function defaultCode(parts: InflateParts, index: number, values: Dict): string {
  const inflater = parts.fields[index]!;
  const failed = failFieldCode(parts.fields.length - 1);
  if (!(inflater instanceof DirectInflater) || !isDataProperty(inflater, parts) || !inflater.name) {
    return `if (!fields[${index}].fillDefault(self, value, run, depth)) ${failed}`;
  }
  const { field, shortcut } = inflater;
  const [name, property] = [quoted(inflater.name), `self[${quoted(field.key)}]`];
  values[`default${index}`] = field.defaultFor;
  values[`copy${index}`] =
    shortcut.step && plainLists.has(shortcut.step) && shortcut.step.tryWithoutRun;
  const copies = values[`copy${index}`]
    ? `if ((copy = copy${index}(x, run.maxDepth - depth - 1))) ${property} = copy; else`
    : '';
  return `if (value[${name}] === undefined || ${property} === undefined) {
    let copy;
    try { x = default${index}(self); }
    catch (cause) { x = run.caught(run.enter(depth, [${name}]), "coercion", cause); }
    if (${shortcut.inline ?? false}) ${property} = x;
    else ${copies} if (!fields[${index}].fillWithRaw(self, x, run, depth, value)) ${failed}
  }`;
}

/**
 * Returns the `isNeedless` test of each of the class's checks, or undefined if a check has none. An
 * input that passes them all can skip the checks.
 */
export function checkGuardsOf({ inflation }: InflateParts) {
  const guards = inflation.checks.map(({ isNeedless }) => isNeedless);
  return guards.every((guard) => !!guard) ? guards : undefined;
}

/**
 * Returns the code that does the work of `afterDefaults`. Each step gets its own call site, so that
 * V8 can inline it.
 */
function finishCode(parts: InflateParts, values: Dict): string {
  const { fromDraft, completions } = parts.inflation;
  const guards = checkGuardsOf(parts);
  const general = 'return afterDefaults(self, value, run, depth, mark);';
  if (!parts.finish) return 'return self;';
  if (!guards) return general;
  const bindWithPrefix = (prefix: string) => (step: unknown, index: number) => {
    values[prefix + index] = step;
    return prefix + index;
  };
  const tests = guards.map(bindWithPrefix('guard')).map((guard) => `${guard}(value)`);
  const completes = completions
    .map(bindWithPrefix('complete'))
    .map((step) => `${step}(x, value, run, depth, mark)`);
  values.fromDraft = fromDraft;
  return `if (!(${['run.issues.length === mark', ...tests].join(' && ')})) ${general}
    ${fromDraft ? 'if ((x = fromDraft(self, value, run, depth)) === FAIL) return x;' : 'x = self;'}
    return ${completes.join(' && ') || true} ? x : FAIL;`;
}

/**
 * Returns the code that creates the receiver in `self`, and then runs `fill`. The constructor shares
 * a `try` block with the fields, since a second block stops V8 from inlining a small class.
 */
function createAndFillCode(parts: InflateParts, fill: string, values: Dict): string {
  const { target, refuseConstructor } = parts.program;
  const explained = (code: string) =>
    `try { ${code} } catch (cause) { throw explain(cause, self); }`;
  values.target = target;
  values.explain = (cause: unknown, self?: Dict) =>
    self ? refuseIfFrozen(cause, self) : refuseConstructor(cause);
  if (parts.inflation.construct) return `self = start(run); ${explained(fill)}`;
  if (parts.receiver !== 'instance') return `self = {}; ${fill}`;
  return explained(`self = new target(); ${fill}`);
}

/** Compiles a class's inflater. Returns undefined where code generation is forbidden. */
export function compileInflater(parts: InflateParts): Step | undefined {
  const values: Dict = { ...parts };
  const finish = finishCode(parts, values);
  const fields = parts.fields.map((_, index) => inflateFieldCode(parts, index, values));
  const defaults = parts.defaults.map((each) =>
    defaultCode(parts, parts.fields.indexOf(each), values),
  );
  const fill = `fields: {
      ${fields.join('\n')}
      ${defaults.join('')}
      ${finish}
    }
    return resume(x)(self, value, run, depth, mark);`;
  return generateStep(
    values,
    `if ((value?.constructor !== Object || ${TOO_DEEP}) && (x = bypass(value, run, depth)) !== undefined) return x;
    const mark = ${parts.finish ? 'run.issues.length' : 0};
    let self;
    ${createAndFillCode(parts, fill, values)}`,
  );
}
