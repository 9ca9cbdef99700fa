import type { KeyPath } from '../../support/key-paths.js';
import type { Dict } from '../../support/objects.js';
import { unlessFrozen } from '../frozen.js';
import type { InflateParts } from '../parts.js';
import type { FieldAccess } from '../program.js';
import type { Step } from '../step.js';
import { DirectInflater, isLeftAlone } from './direct-fields.js';
import { convertCode } from './flat.js';
import { failedAt, generateStep, loadCode, quoted, TOO_DEEP } from './generate.js';
import { plainLists } from './plain-lists.js';

function storeCode({ storesTo, store }: FieldAccess, index: number, values: Dict): string {
  if (typeof storesTo === 'string') return `self[${quoted(storesTo)}] = x;`;
  values[`store${index}`] = storesTo ?? store;
  return storesTo ? `self[store${index}] = x;` : `store${index}(self, x, run.settings);`;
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
  const { access, names } = inflater.field;
  const store = storeCode(access, index, values);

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
  return `${earlier.join(' ')} { x = ${loadCode(last)}; ${codeFor(last, absentCode(inflater, parts))} }`;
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

/** Is an object started by no more than `new`? */
export const onlyConstructs = ({ receiver, inflation }: InflateParts): boolean =>
  receiver === 'instance' && !inflation.construct;

/** Tests on the input that together spare `afterDefaults`, if there are such. */
export function guardsOf({ inflation }: InflateParts) {
  const { fromDraft, checks, completions } = inflation;
  if (fromDraft || completions.length > 0) return undefined;
  const guards = checks.map(({ isNeedless }) => isNeedless);
  return guards.every((guard) => !!guard) ? guards : undefined;
}

function finishCode(parts: InflateParts, values: Dict): string {
  const guards = guardsOf(parts);
  const call = 'afterDefaults(self, value, run, depth, mark)';
  if (!parts.finish) return 'self';
  if (!guards) return call;
  const tests = guards.map((guard, index) => {
    values[`guard${index}`] = guard;
    return `guard${index}(value)`;
  });
  return `${['run.issues.length === mark', ...tests].join(' && ')} ? self : ${call}`;
}

export function compileInflater(parts: InflateParts): Step | undefined {
  const { target, refuseConstructor } = parts.program;
  const values: Dict = { ...parts, target, refuseConstructor, unlessFrozen };
  const finish = finishCode(parts, values);
  const fields = parts.fields.map((_, index) => fieldCode(parts, index, values));
  const defaults = parts.defaults.map((each) =>
    defaultCode(parts, parts.fields.indexOf(each), values),
  );
  const start = onlyConstructs(parts)
    ? 'try { self = new target(); } catch (cause) { refuseConstructor(cause); }'
    : 'self = start(run);';
  return generateStep(
    values,
    `if ((value?.constructor !== Object || ${TOO_DEEP}) && (x = bypass(value, run, depth)) !== undefined) return x;
    const mark = ${parts.finish ? 'run.issues.length' : 0};
    let self;
    ${start}
    try {
      fields: {
        ${fields.join('\n')}
        ${defaults.join('')}
        return ${finish};
      }
      return resume(x)(self, value, run, depth, mark);
    } catch (cause) { throw unlessFrozen(cause, self); }`,
  );
}
