import type { Dict } from '../support/objects.js';
import { FAIL, type Step } from '../types/converter.js';
import { memory } from '../types/memory.js';
import type { DeflateProgram, InflateProgram } from './program.js';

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
    return (value, run, depth, parent) => { const { path } = run; let x, ok = true; ${body} }`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the compiler
    return (new Function('scope', source) as (scope: Dict) => Step)(scope);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    allowed = false;
    return undefined;
  }
}

const FAILED = '{ if (run.stops(value, depth)) return FAIL; ok = false; }';
const TOO_DEEP = 'depth >= run.maxDepth';

export const compileLoop = (convert: Step, inline: string | undefined, walk: Step) =>
  generate(
    { convert, walk },
    `if (!Array.isArray(value) || ${TOO_DEEP}) return walk(value, run, depth, parent);
    const { length } = value, result = new Array(length);
    for (let i = 0; i < length; i++) {
      x = value[i];
      if (${inline ?? false}) result[i] = x;
      else if (path[depth] = i, (x = convert(x, run, depth + 1, parent)) !== FAIL) result[i] = x;
      else ${FAILED}
    }
    return ok ? result : FAIL;`,
  );

export function compileInflater({ slots, ...program }: InflateProgram): Step | undefined {
  const values: Dict = { ...program };
  const fields = slots.map((slot, i) => {
    const { direct, binding } = slot;
    values[`slot${i}`] = slot;
    if (!direct) return `if (!slot${i}.fill(self, value, run, depth)) ${FAILED}`;
    values[`inflate${i}`] = direct.inflate;
    const name = quoted(direct.name);
    const store = `self[${quoted(binding.field.key)}] = x;`;
    return `x = value[${name}];
      if (${binding.inline ?? false}) ${store}
      else if (x === undefined && ${direct.mayLack});
      else if (x && (path[depth] = ${name}, x = inflate${i}(x, run, depth + 1, self)) !== FAIL) ${store}
      else if (x === FAIL || !slot${i}.fill(self, value, run, depth)) ${FAILED}`;
  });
  return generate(
    values,
    `if ((value?.constructor !== Object || ${TOO_DEEP}) && (x = admit(value, run, depth)) !== undefined) return x;
    ${program.finish ? 'const mark = run.issues.length;' : ''}
    let self;
    ${program.constructs ? 'try { self = new constructs(); } catch (cause) { refuse(cause); }' : 'self = start(run);'}
    ${fields.join('\n')}
    return ${program.finish ? 'finish(self, value, ok, mark, run, depth)' : 'ok ? self : FAIL'};`,
  );
}

export function compileDeflater({ outlets, ...program }: DeflateProgram): Step | undefined {
  if (outlets.some(({ name }) => name.length > 1 || name[0] === '__proto__')) return undefined;
  const values: Dict = { ...program, MEMORY: memory.key };
  const names = outlets.map(({ name }) => quoted(name[0]));
  const fields = outlets.map((outlet, i) => {
    const { direct } = outlet;
    values[`step${i}`] = direct?.deflate ?? outlet.drain;
    const convert = direct
      ? `x = value[${quoted(outlet.key)}];
        if (!(${direct.inline ?? false}) && x !== undefined && (path[depth] = ${names[i]}, x = step${i}(x, run, depth + 1)) === FAIL)`
      : `if ((x = step${i}(value, run, depth)) === FAIL)`;
    return `${convert} ${FAILED} const x${i} = x;`;
  });
  const results = names.map((_, i) => `x${i}`).join();
  return generate(
    values,
    `if ((value?.constructor !== target || value[MEMORY] || ${TOO_DEEP}) && (x = divert(value, run, depth)) !== undefined) return x;
    ${fields.join('\n')}
    return ok ? new Plain(${results}) : FAIL;`,
    // A constructor, unlike `{}`, makes room for every key at once.
    `function Plain(${results}) { ${names.map((name, i) => `if (x${i} !== undefined) this[${name}] = x${i};`).join('')} }
    Plain.prototype = Object.prototype;`,
  );
}
