import type { Dict } from '../../support/objects.js';
import type { FieldInflater } from '../inflate-field.js';
import type { InflateParts } from '../parts.js';
import type { Step } from '../step.js';
import { DirectInflater } from './direct-fields.js';
import { failedAt, generateStep, quoted, TOO_DEEP } from './generate.js';

/** The code for one field. It adds the values that it needs to `values`. */
function fieldCode(field: FieldInflater, index: number, values: Dict): string {
  const fill = `fields[${index}].fill(self, value, run, depth)`;
  if (!(field instanceof DirectInflater)) return `if (!${fill}) ${failedAt(index)}`;

  const { inline, step } = field.shortcut;
  const name = quoted(field.name);
  const isSymbol = typeof field.property === 'symbol';
  if (isSymbol) values[`key${index}`] = field.property;
  const store = `self[${isSymbol ? `key${index}` : quoted(field.property)}] = x;`;
  let code = `x = value[${name}];`;
  if (inline) code += `if (${inline}) ${store} else `;
  if (field.skipsAbsent) code += 'if (x === undefined); else ';
  if (!step) return `${code} if (!${fill}) ${failedAt(index)}`;

  values[`step${index}`] = step;
  const convert = `path[depth] = ${name}, x = step${index}(x, run, depth + 1, self)`;
  return `${code} if (x && (${convert}) !== FAIL) ${store}
    else if (x === FAIL || !${fill}) ${failedAt(index)}`;
}

export function compileInflater(parts: InflateParts): Step | undefined {
  const values: Dict = { ...parts };
  const fields = parts.fields.map((field, index) => fieldCode(field, index, values));
  const start = parts.constructs
    ? 'try { self = new constructs(); } catch (cause) { refuseConstructor(cause); }'
    : 'self = start(run);';
  return generateStep(
    values,
    `if ((value?.constructor !== Object || ${TOO_DEEP}) && (x = bypass(value, run, depth)) !== undefined) return x;
    const mark = ${parts.finish ? 'run.issues.length' : 0};
    let self;
    ${start}
    fields: {
      ${fields.join('\n')}
      return ${parts.finish ? 'finish(self, value, run, depth, mark)' : 'self'};
    }
    return resume(x)(self, value, run, depth, mark);`,
  );
}
