import type { Class, Dict } from '../support/objects.js';
import { failedAt, generateStep, quoted, TOO_DEEP } from './generate.js';
import type { FieldInflater } from './inflate-field.js';
import type { Run } from './run.js';
import type { Step } from './step.js';

type Finish = (self: Dict, input: Dict, run: Run, depth: number, mark: number) => unknown;

/** The parts of a class's inflater, which the walker calls and the compiler writes around. */
export interface InflateParts {
  fields: FieldInflater[];
  /** The result for a value that is not to be filled in, such as an instance; else undefined. */
  bypass: Step;
  start(run: Run): Dict;
  /** Set where `start` is no more than `new` of this, with `refuseConstructor` for what that throws. */
  constructs?: Class;
  refuseConstructor(cause: unknown): never;
  finish?: Finish;
  /** Walks the rest of the object, once the field at this index has failed. */
  resume(failed: number): Finish;
}

/** The code for one field. It adds the values that it needs to `values`. */
function fieldCode(field: FieldInflater, index: number, values: Dict): string {
  const { direct } = field;
  const fill = `fields[${index}].fill(self, value, run, depth)`;
  if (!direct) return `if (!${fill}) ${failedAt(index)}`;

  const name = quoted(direct.name);
  const isSymbol = typeof direct.property === 'symbol';
  if (isSymbol) values[`key${index}`] = direct.property;
  const store = `self[${isSymbol ? `key${index}` : quoted(direct.property)}] = x;`;
  let code = `x = value[${name}];`;
  if (direct.inline) code += `if (${direct.inline}) ${store} else `;
  if (direct.skipsAbsent) code += 'if (x === undefined); else ';
  if (direct.passes) return `${code} if (!${fill}) ${failedAt(index)}`;

  values[`step${index}`] = direct.step;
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
