import { Constants, generate, mayCompile, quoted } from '../../engine/fast/generate.js';
import { literalCode } from '../../engine/fast/object-makers.js';
import { memory } from '../../engine/memory.js';
import { FAIL } from '../../engine/run.js';
import { argumentKeysOf } from '../../metadata/arguments.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import { type Dict, isBuiltInKey } from '../../support/objects.js';
import { areAlike } from '../edits/alike.js';
import { type Copying, fillCopy } from '../edits/copy-instance.js';

// The quick way to copy an instance that has only its fields. Any other leaves the block `usual`, and
// is finished by `fillCopy`, as under the walker.

export type CopyInstance = (copying: Copying, self: Dict, depth: number) => unknown;

const variable = (index: number) => `x${index}`;

/** True if plain loads and stores are enough for the field. A hidden argument may be gone. */
const isPlainField = ({ key, access, isArgument, declared }: BoundField): boolean =>
  !access.takesOver && !isBuiltInKey(key) && !(isArgument && declared.output === false);

/** The statements that copy a field's value into its variable. */
function loadCode({ key, type, names }: BoundField, index: number, code: Constants): string {
  const x = variable(index);
  const depth = `run.enter(depth, ${code.use(names[0])})`;
  return `let ${x} = self[${quoted(key)}];
    if (typeof ${x} === "object") ${x} = copying.copy(${code.use(type)}, ${x}, ${depth});`;
}

/** The statements that give the copy a field's value, unless its constructor has. */
function storeCode({ key, isArgument, access }: BoundField, index: number): string {
  const [x, name] = [variable(index), quoted(key)];
  if (isArgument) return `if (!areAlike(copy[${name}], ${x})) break usual;`;
  if (access.runsCode) return `if (!Object.is(copy[${name}], ${x})) copy[${name}] = ${x};`;
  return `if (${x} !== undefined) copy[${name}] = ${x};
    else if (copy[${name}] !== undefined || ${name} in copy !== ${name} in self) break usual;`;
}

/** The statements that make the copy, and that copy the fields before or after it, as `copyInstance` does. */
function makeCode(
  { plan, target, refuseConstructor }: BoundClass,
  fields: BoundField[],
  code: Constants,
) {
  const loads = `${fields.map((field, index) => loadCode(field, index, code)).join('\n')}
    if (run.issues.length > mark) return FAIL;`;
  if (!plan.options.args) {
    return `try { copy = new ${code.use(target)}(); } catch (cause) { ${code.use(refuseConstructor)}(cause); }
      copying.note(self, copy); ${loads}`;
  }
  const args = argumentKeysOf(plan.options).map((key) =>
    variable(fields.findIndex((field) => field.key === key)),
  );
  return `copying.note(self, FAIL); ${loads}
    try { copy = new ${code.use(target)}(${args.join()}); } catch (cause) { return run.caught(depth, "constraint", cause); }
    copying.note(self, copy);`;
}

/** Generates what `copyInstance` does for one class. Undefined if the class needs more care. */
export function compileCopier(boundClass: BoundClass): CopyInstance | undefined {
  const { plan, mode } = boundClass;
  if (!mayCompile(mode) || plan.options.create || !boundClass.fields.every(isPlainField))
    return undefined;
  const fields = boundClass.fields.filter(({ computed }) => !computed);
  const code = new Constants();
  const keys = fields.map(({ key }) => quoted(key));
  const contents = literalCode(
    keys,
    keys.map((_, index) => variable(index)),
  );
  const storesAny = fields.some(({ isArgument }) => !isArgument);
  const body = `return (function (copying, self, depth) {
    const { run } = copying, mark = run.issues.length;
    let copy;
    ${makeCode(boundClass, fields, code)}
    usual: try {
      if (self[MEMORY] || ${storesAny} && !Object.isExtensible(copy)) break usual;
      for (const key in self) if (${keys.map((key) => `key !== ${key}`).join(' && ') || true}) break usual;
      ${fields.map(storeCode).join('\n')}
      return copy;
    } catch (cause) { return run.caught(depth, "coercion", cause); }
    return fillCopy(copying, { boundClass, self, copy, contents: ${contents} }, depth);
  })`;
  return generate(
    { ...code.values, FAIL, MEMORY: memory.key, areAlike, fillCopy, boundClass },
    body,
  );
}
