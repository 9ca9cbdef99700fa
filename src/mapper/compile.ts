import type { Dict } from '../support/objects.js';
import { FAIL, type Step } from '../types/converter.js';
import { memory } from '../types/memory.js';
import type { DeflateProgram, InflateProgram, Outlet } from './program.js';

// Generated code gives each class its own inline caches, which is where the speed comes from.
// Names enter it only through `quoted`, and live values only as arguments.

const quoted = JSON.stringify;

let allowed = true;
let serial = 0;

/** Undefined where code generation is forbidden, as under a Content-Security-Policy. */
function generate(values: Dict, body: string, prelude = ''): Step | undefined {
  if (!allowed) return undefined;
  const scope = { FAIL, ...values };
  // The serial number stops the engine from sharing one function's caches between equal sources.
  const source = `"use strict"; // ${serial++}
    const { ${Object.keys(scope).join()} } = scope; ${prelude}
    return (value, run, depth, parent) => { const { path } = run; let x; ${body} }`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the compiler
    return (new Function('scope', source) as (scope: Dict) => Step)(scope);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    allowed = false;
    return undefined;
  }
}

const TOO_DEEP = 'depth >= run.maxDepth';

export const compileLoop = (convert: Step, inline: string | undefined, walk: Step) =>
  generate(
    { convert, walk },
    `if (!Array.isArray(value) || ${TOO_DEEP}) return walk(value, run, depth, parent);
    const { length } = value, result = new Array(length);
    let ok = true;
    for (let i = 0; i < length; i++) {
      x = value[i];
      if (${inline ?? false}) result[i] = x;
      else if (path[depth] = i, (x = convert(x, run, depth + 1, parent)) !== FAIL) result[i] = x;
      else if (run.stops(value, depth)) return FAIL;
      else ok = false;
    }
    return ok ? result : FAIL;`,
  );

/** After a field fails, the walker takes over. That keeps the code short enough to be inlined. */
const failedAt = (index: number) => `{ x = ${index}; break fields; }`;

export function compileInflater({ slots, ...program }: InflateProgram): Step | undefined {
  const values: Dict = { ...program };
  const fields = slots.map(({ direct, binding, fill }, i) => {
    values[`fill${i}`] = fill;
    const fills = `fill${i}(self, value, run, depth)`;
    if (!direct) return `if (!${fills}) ${failedAt(i)}`;
    values[`inflate${i}`] = direct.inflate;
    const name = quoted(direct.name);
    const store = `self[${quoted(binding.field.key)}] = x;`;
    const converts = `(path[depth] = ${name}, x = inflate${i}(x, run, depth + 1, self)) !== FAIL`;
    return [
      `x = value[${name}];`,
      binding.inline && `if (${binding.inline}) ${store} else`,
      direct.mayLack && 'if (x === undefined); else',
      binding.passes
        ? `if (!${fills})`
        : `if (x && ${converts}) ${store} else if (x === FAIL || !${fills})`,
      failedAt(i),
    ]
      .filter(Boolean)
      .join(' ');
  });
  return generate(
    values,
    `if ((value?.constructor !== Object || ${TOO_DEEP}) && (x = admit(value, run, depth)) !== undefined) return x;
    const mark = ${program.finish ? 'run.issues.length' : 0};
    let self;
    ${program.constructs ? 'try { self = new constructs(); } catch (cause) { refuse(cause); }' : 'self = start(run);'}
    fields: {
      ${fields.join('\n')}
      return ${program.finish ? 'finish(self, value, true, mark, run, depth)' : 'self'};
    }
    return resume(x, self, value, mark, run, depth);`,
  );
}

export function compileDeflater({ outlets, ...program }: DeflateProgram): Step | undefined {
  // Nested names need the walker's merging, and these two keys mean something else in the code below.
  const isOdd = ({ name, binding }: Outlet) =>
    name.length > 1 || name[0] === '__proto__' || binding.field.key === 'constructor';
  if (outlets.some(isOdd)) return undefined;
  const values: Dict = { ...program, MEMORY: memory.key };
  const names = outlets.map(({ name }) => quoted(name[0]));
  const fields = outlets.map(({ direct, drain, binding: { field, type, passes } }, i) => {
    const converts = direct && !passes;
    values[`step${i}`] = converts ? direct : drain;
    const step = converts
      ? `x !== undefined && (path[depth] = ${names[i]}, x = step${i}(x, run, depth + 1))`
      : `(x = step${i}(value, run, depth))`;
    const test = direct
      ? `x = value[${quoted(field.key)}]; if (!(${type.inline ?? false}) &&`
      : 'if (';
    return `${test} ${step} === FAIL) ${failedAt(i)} const x${i} = x;`;
  });
  const results = names.map((_, i) => `x${i}`).join();
  const isWhole =
    outlets.every(({ binding }) => !binding.field.optional) &&
    names.map((_, i) => `x${i} !== undefined`).join(' && ');
  return generate(
    values,
    `if ((value?.constructor !== target || value[MEMORY] || ${TOO_DEEP}) && (x = divert(value, run, depth)) !== undefined) return x;
    fields: {
      ${fields.join('\n')}
      return ${isWhole || false} ? { ${names.map((name, i) => `${name}: x${i}`).join()} } : new Plain(${results});
    }
    return resume(x, value, run, depth);`,
    // A constructor, unlike `{}`, makes room for every key at once.
    `function Plain(${results}) { ${names.map((name, i) => `if (x${i} !== undefined) this[${name}] = x${i};`).join('')} }
    Plain.prototype = Object.prototype;`,
  );
}
