// The limit: code as a careful person would write it for one model, with a test for each value and
// no paths, options or metadata. It is printed from the shape, since a model has hundreds of fields.
import { declare, evaluate } from './shape.mjs';

const TESTS = {
  string: (x) => `typeof ${x} !== 'string'`,
  number: (x) => `!Number.isFinite(${x})`,
  boolean: (x) => `typeof ${x} !== 'boolean'`,
};

function print(shape, inward) {
  const functions = [];
  const define = (body) => `f${functions.push(`function f${functions.length}(v) { ${body} }`) - 1}`;

  /** Statements that check the variable `x` and convert it in place. */
  function convert(type, x) {
    let code = '';
    if (TESTS[type.kind]) code = `if (${TESTS[type.kind](x)}) throw new TypeError();`;
    else if (type.kind === 'class') code = `${x} = map${type.name}(${x});`;
    else if (type.kind === 'date') {
      code = inward
        ? `if (typeof ${x} !== 'string' || isNaN((${x} = new Date(${x})).getTime())) throw new TypeError();`
        : `${x} = ${x}.toISOString();`;
    } else if (type.kind === 'array') {
      code = `${x} = ${define(`if (!Array.isArray(v)) throw new TypeError();
        const out = new Array(v.length);
        for (let i = 0; i < v.length; i++) { let x = v[i]; ${convert(type.of, 'x')} out[i] = x; }
        return out;`)}(${x});`;
    } else if (type.kind === 'record') {
      code = `${x} = ${define(`if (typeof v !== 'object' || v === null || Array.isArray(v)) throw new TypeError();
        const out = {};
        for (const key of Object.keys(v)) { let x = v[key]; ${convert(type.of, 'x')} out[key] = x; }
        return out;`)}(${x});`;
    }
    if (type.nullable) code = `if (${x} !== null) { ${code} }`;
    return type.optional ? `if (${x} !== undefined) { ${code} }` : code;
  }

  const classes = shape.classes.map(({ name, fields }) => {
    const loads = fields.map(([key, type], i) => `let x${i} = v.${key}; ${convert(type, `x${i}`)}`);
    const store = ([key, { optional }], i) =>
      `${optional ? `if (x${i} !== undefined) ` : ''}out.${key} = x${i};`;
    const literal = fields.flatMap(([key, { optional }], i) => (optional ? [] : `${key}: x${i}`));
    const build = inward
      ? `const out = new ${name}(); ${fields.map(store).join(' ')}`
      : `const out = { ${literal} }; ${fields.map((field, i) => (field[1].optional ? store(field, i) : '')).join(' ')}`;
    return `function map${name}(v) {
      if (typeof v !== 'object' || v === null || Array.isArray(v)) throw new TypeError();
      ${loads.join('\n')} ${build} return out; }`;
  });
  const root = `return (x) => { ${convert(shape.root, 'x')} return x; };`;
  return [...classes, ...functions, root].join('\n');
}

export function straightLine(shape) {
  const classes = declare(shape);
  return {
    classes,
    inflate: evaluate(print(shape, true), classes),
    deflate: evaluate(print(shape, false)),
  };
}
