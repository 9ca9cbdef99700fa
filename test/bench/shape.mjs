// Every contender builds its model of a document from one shape, so that all do the same work.

const kindOf = (value) => {
  if (typeof value === 'string' && /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(value)) return 'date';
  if (Array.isArray(value)) return 'array';
  return typeof value;
};

/** The shape of a document, and its classes. Objects with the same keys share a class. */
export function shapeOf(document) {
  const classes = new Map();

  function describe(samples) {
    const values = samples.filter((value) => value != null);
    const flags = { optional: samples.includes(undefined), nullable: samples.includes(null) };
    const [kind = 'string', other] = new Set(values.map(kindOf));
    if (other) return { ...flags, kind: 'unknown' };
    if (kind === 'array') return { ...flags, kind, of: describe(values.flat()) };
    if (kind !== 'object') return { ...flags, kind };

    const keys = [...new Set(values.flatMap(Object.keys))];
    if (!keys.every((key) => /^[a-z_]\w*$/i.test(key))) {
      return { ...flags, kind: 'record', of: describe(values.flatMap(Object.values)) };
    }
    // An object's `parent` is of its own class.
    if (values.every(({ parent }) => parent !== undefined))
      return { ...flags, ...recursive(values) };
    const fields = keys.map((key) => [key, describe(values.map((value) => value[key]))]);
    const signature = JSON.stringify(fields);
    if (!classes.has(signature)) classes.set(signature, { name: `C${classes.size}`, fields });
    return { ...flags, kind: 'class', name: classes.get(signature).name };
  }

  function recursive(values) {
    const withAncestors = (value) => (value ? [value, ...withAncestors(value.parent)] : []);
    const own = (value) => Object.entries(value).filter(([key]) => key !== 'parent');
    const { kind, name } = describe(values.flatMap(withAncestors).map(own).map(Object.fromEntries));
    const { fields } = [...classes.values()].find((each) => each.name === name);
    fields.push(['parent', { kind, name, optional: false, nullable: true }]);
    return { kind, name };
  }

  const root = describe([document]);
  return { root, classes: [...classes.values()] };
}

let serial = 0;

/** Evaluates source with caches of its own, as if it stood in a file of its own. */
export const evaluate = (source, values = {}) =>
  new Function(...Object.keys(values), `'use strict'; // ${serial++}\n${source}`)(
    ...Object.values(values),
  );

/** New classes, as TypeScript emits them for `name!: T`. */
export const declare = ({ classes }) =>
  evaluate(
    `return { ${classes.map(({ name, fields }) => `${name}: class { ${fields.map(([key]) => `${key};`).join(' ')} }`)} }`,
  );
