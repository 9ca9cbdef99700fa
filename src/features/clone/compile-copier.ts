import { Constants, runGeneratedCode, mayCompile, quoted } from '../../engine/fast/generate.js';
import { literalCode } from '../../engine/fast/object-makers.js';
import { memory } from '../../engine/memory.js';
import { FAIL } from '../../engine/run.js';
import { argumentKeysOf } from '../../metadata/arguments.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import { type Dict, isBuiltInKey } from '../../support/objects.js';
import { haveEqualContents } from '../edits/alike.js';
import { type Copying, fillCopy } from '../edits/copy-instance.js';

// Compiles a fast copier for instances that have no properties but their fields. For any other, the
// code breaks out of the block `usual`, and `fillCopy` finishes the copy as it does uncompiled.

export type CopyInstance = (copying: Copying, self: Dict, depth: number) => unknown;

const fieldVariable = (index: number) => `x${index}`;

/**
 * True if plain loads and stores can copy the field. A hidden argument may have no property to
 * load.
 */
const isDirectlyCopyable = ({ key, access, isArgument, declared }: BoundField): boolean =>
  !access.takesOver && !isBuiltInKey(key) && !(isArgument && declared.output === false);

/** Returns the statements that copy a field's value into its variable. */
function copyValueCode({ key, type, names }: BoundField, index: number, code: Constants): string {
  const x = fieldVariable(index);
  const depth = `run.enter(depth, ${code.use(names[0])})`;
  return `let ${x} = self[${quoted(key)}];
    if (typeof ${x} === "object") ${x} = copying.copy(${code.use(type)}, ${x}, ${depth});`;
}

/**
 * Returns the statements that store a field's value on the copy, unless its constructor has done
 * so.
 */
function storeOnCopyCode({ key, isArgument, access }: BoundField, index: number): string {
  const [x, name] = [fieldVariable(index), quoted(key)];
  if (isArgument) return `if (!haveEqualContents(copy[${name}], ${x})) break usual;`;
  if (access.runsCode) return `if (!Object.is(copy[${name}], ${x})) copy[${name}] = ${x};`;
  return `if (${x} !== undefined) copy[${name}] = ${x};
    else if (copy[${name}] !== undefined || ${name} in copy !== ${name} in self) break usual;`;
}

/**
 * Returns the statements that construct the copy and copy the fields' values, in the same order as
 * `copyInstance`.
 */
function constructCopyCode(
  { plan, target, refuseConstructor }: BoundClass,
  fields: BoundField[],
  code: Constants,
) {
  const loads = `${fields.map((field, index) => copyValueCode(field, index, code)).join('\n')}
    if (run.issues.length > mark) return FAIL;`;
  if (!plan.options.args) {
    return `try { copy = new ${code.use(target)}(); } catch (cause) { ${code.use(refuseConstructor)}(cause); }
      copying.recordCopy(self, copy); ${loads}`;
  }
  const args = argumentKeysOf(plan.options).map((key) =>
    fieldVariable(fields.findIndex((field) => field.key === key)),
  );
  return `copying.recordCopy(self, FAIL); ${loads}
    try { copy = new ${code.use(target)}(${args.join()}); } catch (cause) { return run.caught(depth, "constraint", cause); }
    copying.recordCopy(self, copy);`;
}

/**
 * Compiles `copyInstance` for one class. Returns undefined if the class needs the general function.
 */
export function compileCopier(boundClass: BoundClass): CopyInstance | undefined {
  const { plan, mode } = boundClass;
  if (!mayCompile(mode) || plan.options.create || !boundClass.fields.every(isDirectlyCopyable))
    return undefined;
  const fields = boundClass.fields.filter(({ computed }) => !computed);
  const code = new Constants();
  const keys = fields.map(({ key }) => quoted(key));
  const contents = literalCode(
    keys,
    keys.map((_, index) => fieldVariable(index)),
  );
  const storesAny = fields.some(({ isArgument }) => !isArgument);
  const body = `return (function (copying, self, depth) {
    const { run } = copying, mark = run.issues.length;
    let copy;
    ${constructCopyCode(boundClass, fields, code)}
    usual: try {
      if (self[MEMORY] || ${storesAny} && !Object.isExtensible(copy)) break usual;
      for (const key in self) if (${keys.map((key) => `key !== ${key}`).join(' && ') || true}) break usual;
      ${fields.map(storeOnCopyCode).join('\n')}
      return copy;
    } catch (cause) { return run.caught(depth, "coercion", cause); }
    return fillCopy(copying, { boundClass, self, copy, contents: ${contents} }, depth);
  })`;
  return runGeneratedCode(
    { ...code.values, FAIL, MEMORY: memory.key, haveEqualContents, fillCopy, boundClass },
    body,
  );
}
