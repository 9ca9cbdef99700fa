import type { Dict } from '../../support/objects.js';
import type { FieldInflater } from '../inflate-field.js';
import type { InflateParts } from '../parts.js';
import type { FieldAccess } from '../program.js';
import type { Step } from '../step.js';
import { DirectInflater } from './direct-fields.js';
import { convertCode } from './flat.js';
import { failedAt, generateStep, quoted, TOO_DEEP } from './generate.js';

function storeCode({ storesTo, store }: FieldAccess, index: number, values: Dict): string {
  if (typeof storesTo === 'string') return `self[${quoted(storesTo)}] = x;`;
  values[`store${index}`] = storesTo ?? store;
  return storesTo ? `self[store${index}] = x;` : `store${index}(self, x, run.settings);`;
}

/** The code for one field. It adds the values that it needs to `values`. */
function fieldCode(field: FieldInflater, index: number, values: Dict): string {
  const fill = `fields[${index}].fill(self, value, run, depth)`;
  if (!(field instanceof DirectInflater)) return `if (!${fill}) ${failedAt(index)}`;

  const { inline, step } = field.shortcut;
  const name = quoted(field.name);
  const store = storeCode(field.field.access, index, values);
  let code = `x = value[${name}];`;
  if (inline) code += `if (${inline}) ${store} else `;
  if (field.skipsAbsent) code += 'if (x === undefined); else ';
  if (!step) return `${code} if (!${fill}) ${failedAt(index)}`;

  const convert = convertCode(step, `step${index}`, name, 'self', values);
  return `${code} if (x && ${convert} !== FAIL) ${store}
    else if (x === FAIL || !${fill}) ${failedAt(index)}`;
}

/** Is an object started by no more than `new`? */
export const onlyConstructs = ({ receiver, inflation }: InflateParts): boolean =>
  receiver === 'instance' && !inflation.construct;

/** Tests on the input that together spare `finish`, if there are such. */
export function guardsOf({ fields, inflation }: InflateParts) {
  const { fromDraft, checks, completions } = inflation;
  if (fromDraft || completions.length > 0 || fields.some(({ hasDefault }) => hasDefault))
    return undefined;
  const guards = checks.map(({ isNeedless }) => isNeedless);
  return guards.every((guard) => !!guard) ? guards : undefined;
}

function finishCode(parts: InflateParts, values: Dict): string {
  const guards = guardsOf(parts);
  const call = 'finish(self, value, run, depth, mark)';
  if (!parts.finish) return 'self';
  if (!guards) return call;
  const tests = guards.map((guard, index) => {
    values[`guard${index}`] = guard;
    return `guard${index}(value)`;
  });
  return `run.issues.length === mark && ${tests.join(' && ')} ? self : ${call}`;
}

export function compileInflater(parts: InflateParts): Step | undefined {
  const { target, refuseConstructor } = parts.program;
  const values: Dict = { ...parts, target, refuseConstructor };
  const finish = finishCode(parts, values);
  const fields = parts.fields.map((field, index) => fieldCode(field, index, values));
  const start = onlyConstructs(parts)
    ? 'try { self = new target(); } catch (cause) { refuseConstructor(cause); }'
    : 'self = start(run);';
  return generateStep(
    values,
    `if ((value?.constructor !== Object || ${TOO_DEEP}) && (x = bypass(value, run, depth)) !== undefined) return x;
    const mark = ${parts.finish ? 'run.issues.length' : 0};
    let self;
    ${start}
    fields: {
      ${fields.join('\n')}
      return ${finish};
    }
    return resume(x)(self, value, run, depth, mark);`,
  );
}
