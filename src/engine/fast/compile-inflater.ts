import type { KeyPath } from '../../support/key-paths.js';
import type { Dict } from '../../support/objects.js';
import { unlessFrozen } from '../frozen.js';
import type { InflateParts } from '../parts.js';
import type { Step } from '../step.js';
import { DirectInflater, isLeftAlone } from './direct-fields.js';
import { convertCode } from './flat.js';
import { failedAt, generateStep, loadCode, quoted, TOO_DEEP } from './generate.js';
import { plainLists } from './plain-lists.js';

function storeCode({ storesTo, field }: DirectInflater, index: number, values: Dict): string {
  const { store, storeIsSafe, callsSetter } = field.access;
  if (typeof storesTo === 'string') return `self[${quoted(storesTo)}] = x;`;
  values[`store${index}`] = storesTo ?? store;
  if (storesTo) return `self[store${index}] = x;`;
  const call = callsSetter
    ? `self[${quoted(callsSetter)}] = x;`
    : `store${index}(self, x, run.settings);`;
  if (storeIsSafe) return call;
  return `try { ${call} }
    catch (cause) { fields[${index}].reportSetter(cause, self, run, depth); ${failedAt(index)} }`;
}

/** Is it a data property of an instance, with one key in JSON or several? */
const isPlainField = ({ field }: DirectInflater, { receiver }: InflateParts) =>
  receiver === 'instance' &&
  field.access.storesTo === field.key &&
  !field.access.takesOver &&
  field.names[0]!.length === 1;

/** The branch for an absent key, where that needs no call. */
function absentCode(inflater: DirectInflater, parts: InflateParts): string {
  const { field, skipsAbsent, hasDefault } = inflater;
  if (skipsAbsent && field.names[0]!.length === 1) return 'if (x === undefined); else';
  if (!isPlainField(inflater, parts) || field.mustBeSent) return '';
  const property = `self[${quoted(field.key)}]`;
  return hasDefault
    ? `if (x === undefined) ${property} = x; else`
    : `if (x === undefined && ${property} !== undefined); else`;
}

/** The code for one field. It adds the values that it needs to `values`. */
function fieldCode(parts: InflateParts, index: number, values: Dict): string {
  const inflater = parts.fields[index]!;
  const fill = `fields[${index}].fill(self, value, run, depth)`;
  if (isLeftAlone(inflater)) return '';
  if (!(inflater instanceof DirectInflater)) return `if (!${fill}) ${failedAt(index)}`;

  const { inline, step } = inflater.shortcut;
  const { names } = inflater.field;
  const store = storeCode(inflater, index, values);

  function codeFor(keys: KeyPath, absent: string): string {
    const start = `${inline ? `if (${inline}) ${store} else` : ''} ${absent}`;
    if (!step) return `${start} if (!${fill}) ${failedAt(index)}`;
    const path = keys.map((key) => quoted(key));
    const convert = convertCode(step, `step${index}`, path, 'self', values);
    return `${start} if (x && ${convert} !== FAIL) ${store}
      else if (x === FAIL || !${fill}) ${failedAt(index)}`;
  }

  const last = names.at(-1)!;
  const earlier = names
    .slice(0, -1)
    .map((keys) => `if ((x = ${loadCode(keys)}) !== undefined) { ${codeFor(keys, '')} } else`);
  if (inflater.load) values[`load${index}`] = inflater.load;
  const load = inflater.load ? `load${index}(value)` : loadCode(last);
  return `${earlier.join(' ')} { x = ${load}; ${codeFor(last, absentCode(inflater, parts))} }`;
}

/** The code that gives a field its default, if it has yet to get a value. */
function defaultCode(parts: InflateParts, index: number, values: Dict): string {
  const inflater = parts.fields[index]!;
  const failed = failedAt(parts.fields.length - 1);
  if (!(inflater instanceof DirectInflater) || !isPlainField(inflater, parts) || !inflater.name) {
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

/** Tests on the input that together spare the class's checks, if there are such. */
export function guardsOf({ inflation }: InflateParts) {
  const guards = inflation.checks.map(({ isNeedless }) => isNeedless);
  return guards.every((guard) => !!guard) ? guards : undefined;
}

/** The code for `afterDefaults`. It calls each step from a place of its own, so that it can be inlined. */
function finishCode(parts: InflateParts, values: Dict): string {
  const { fromDraft, completions } = parts.inflation;
  const guards = guardsOf(parts);
  const general = 'return afterDefaults(self, value, run, depth, mark);';
  if (!parts.finish) return 'return self;';
  if (!guards) return general;
  const named = (prefix: string) => (step: unknown, index: number) => {
    values[prefix + index] = step;
    return prefix + index;
  };
  const tests = guards.map(named('guard')).map((guard) => `${guard}(value)`);
  const completes = completions
    .map(named('complete'))
    .map((step) => `${step}(x, value, run, depth, mark)`);
  values.fromDraft = fromDraft;
  return `if (!(${['run.issues.length === mark', ...tests].join(' && ')})) ${general}
    ${fromDraft ? 'if ((x = fromDraft(self, value, run, depth)) === FAIL) return x;' : 'x = self;'}
    return ${completes.join(' && ') || true} ? x : FAIL;`;
}

function startCode(parts: InflateParts): string {
  if (parts.inflation.construct) return 'self = start(run);';
  if (parts.receiver !== 'instance') return 'self = {};';
  return 'try { self = new target(); } catch (cause) { refuseConstructor(cause); }';
}

export function compileInflater(parts: InflateParts): Step | undefined {
  const { target, refuseConstructor } = parts.program;
  const values: Dict = { ...parts, target, refuseConstructor, unlessFrozen };
  const finish = finishCode(parts, values);
  const fields = parts.fields.map((_, index) => fieldCode(parts, index, values));
  const defaults = parts.defaults.map((each) =>
    defaultCode(parts, parts.fields.indexOf(each), values),
  );
  return generateStep(
    values,
    `if ((value?.constructor !== Object || ${TOO_DEEP}) && (x = bypass(value, run, depth)) !== undefined) return x;
    const mark = ${parts.finish ? 'run.issues.length' : 0};
    let self;
    ${startCode(parts)}
    try {
      fields: {
        ${fields.join('\n')}
        ${defaults.join('')}
        ${finish}
      }
      return resume(x)(self, value, run, depth, mark);
    } catch (cause) { throw unlessFrozen(cause, self); }`,
  );
}
