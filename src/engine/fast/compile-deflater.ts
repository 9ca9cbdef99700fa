import type { Dict } from '../../support/objects.js';
import { memory } from '../memory.js';
import type { DeflateParts, WrittenField } from '../parts.js';
import type { Step } from '../step.js';
import type { DirectDeflater } from './direct-fields.js';
import { failedAt, generateStep, quoted, TOO_DEEP } from './generate.js';

/** Nested names need the walker's merging, and these two keys mean something else in the code. */
function needsWalker({ field: { key, names } }: WrittenField): boolean {
  const name = names[0]!;
  return name.length !== 1 || name[0] === '__proto__' || key === 'constructor';
}

const nameOf = ({ field }: WrittenField) => quoted(field.names[0]![0]);

/** The code that leaves one field's JSON in `x`. It adds the values that it needs to `values`. */
function fieldCode(written: DirectDeflater, index: number, values: Dict): string {
  const { field, shortcut, deflate } = written;
  values[`step${index}`] = shortcut?.step ?? deflate;
  const fails = shortcut?.step
    ? `x !== undefined && (path[depth] = ${nameOf(written)}, x = step${index}(x, run, depth + 1)) === FAIL`
    : `(x = step${index}(value, run, depth)) === FAIL`;
  if (!shortcut) return `if (${fails}) ${failedAt(index)}`;
  return `x = value[${quoted(field.key)}];
    if (!(${shortcut.inline ?? false}) && ${fails}) ${failedAt(index)}`;
}

export function compileDeflater({ fields, ...parts }: DeflateParts): Step | undefined {
  if (fields.some(needsWalker)) return undefined;
  const values: Dict = { ...parts, MEMORY: memory.key };
  const names = fields.map(nameOf);
  const results = fields.map((_, index) => `x${index}`);
  const code = fields.map((each, i) => `${fieldCode(each, i, values)} const x${i} = x;`);
  const isWhole = fields.some(({ field }) => field.optional)
    ? ''
    : results.map((result) => `${result} !== undefined`).join(' && ');
  const literal = `{ ${names.map((name, i) => `${name}: x${i}`).join()} }`;
  const stores = names.map((name, i) => `if (x${i} !== undefined) this[${name}] = x${i};`);
  return generateStep(
    values,
    `if ((value?.constructor !== target || value[MEMORY] || ${TOO_DEEP}) && (x = bypass(value, run, depth)) !== undefined) return x;
    fields: {
      ${code.join('\n')}
      return ${isWhole || false} ? ${literal} : new Plain(${results.join()});
    }
    return resume(x, value, run, depth);`,
    // A constructor, unlike `{}`, makes room for every key at once.
    `function Plain(${results.join()}) { ${stores.join('')} }
    Plain.prototype = Object.prototype;`,
  );
}
