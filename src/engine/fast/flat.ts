import { type Dict, isObject } from '../../support/objects.js';
import { refuseIfFrozen } from '../frozen.js';
import { memory } from '../memory.js';
import { type ClassProgram, type FieldProgram, writtenKeyOf } from '../program.js';
import { deferred, type Direction, type Step } from '../step.js';
import type { Shortcut } from './direct-fields.js';
import { Constants, entriesCode, runGeneratedCode, quoted } from './generate.js';
import { plainLists } from './plain-lists.js';

// A class is flat if it holds only primitives, lists of them, and other flat classes. One
// function can then test a whole object first and build it after, with no path and no run, as code
// written by hand would. If any test fails it has done nothing yet, and the class's step takes over.

/** A flat class, as the code generator sees it. */
export interface FlatClass {
  program: ClassProgram;
  fields: FlatField[];
  /** Tests that the input must pass, which show that the class's checks can be skipped. */
  guards: ((input: Dict) => boolean)[];
  /** Keys that are written before the fields. */
  leading?: Dict;
}

export interface FlatField {
  key: string;
  /** The JSON key. Undefined for a flattened field, whose keys lie in its owner's object. */
  name: string | undefined;
  mayBeAbsent: boolean;
  /** Exactly one of these three is set: for a primitive, a list of primitives, or a flat class. */
  inline?: string;
  copyList?: Step['tryWithoutRun'];
  child?: FlatClass;
}

/** The size limit of a flat class. Its code is repeated in each class that holds it. */
const MAX_FIELDS = 40;

const flatClasses = new WeakMap<object, FlatClass>();

const flatClassOf = ({ tryWithoutRun }: Step) => tryWithoutRun && flatClasses.get(tryWithoutRun);

/** Returns the top-level keys of a flat class's JSON, including those of its flattened fields. */
const jsonKeysOfFlat = ({ fields }: FlatClass): string[] =>
  fields.flatMap(({ name, child }) => name ?? jsonKeysOfFlat(child!));

/** Counts the primitive and list fields of a flat class and of the classes within it. */
const countLeafFields = ({ fields }: FlatClass): number =>
  fields.reduce((sum, { child }) => sum + (child ? countLeafFields(child) : 1), 0);

/** Returns how many levels of objects a flat class has, counting its own. */
const nestingHeightOf = ({ fields }: FlatClass): number =>
  fields.reduce((most, { child }) => Math.max(most, child ? nestingHeightOf(child) + 1 : 1), 1);

/** Describes a field for a flat class, or returns undefined if the field is not flat. */
export function flatField(
  field: FieldProgram,
  shortcut: Shortcut | undefined,
  mayBeAbsent: boolean,
): FlatField | undefined {
  const { key, type } = field;
  const name = writtenKeyOf(field);
  if (!shortcut || name === undefined || field.access.storesTo !== key) return undefined;
  const isLiteral = (type.nonNull ?? type).values !== undefined;
  const { inline, passes } = shortcut;
  if (passes ?? isLiteral) return inline ? { key, name, mayBeAbsent, inline } : undefined;
  const { step } = shortcut;
  if (!step || mayBeAbsent || type.nonNull) return undefined;
  if (plainLists.has(step)) return { key, name, mayBeAbsent, copyList: step.tryWithoutRun };
  const child = flatClassOf(step);
  return child ? { key, name, mayBeAbsent, child } : undefined;
}

/** Describes a flattened field for a flat deflater, or returns undefined if its class is not flat. */
export function flatSpread({ key, type, access }: FieldProgram, shortcut: Shortcut | undefined) {
  const child = shortcut?.step && flatClassOf(shortcut.step);
  if (!child || type.nonNull || access.storesTo !== key) return undefined;
  return { key, name: undefined, mayBeAbsent: false, child };
}

/** Collects the test statements of one flat function, and the values that its code needs. */
class FlatCode extends Constants {
  readonly tests: string[] = [];

  /** Adds a statement that returns undefined unless `condition` holds. */
  require(condition: string): void {
    this.tests.push(`if (!(${condition})) return;`);
  }

  /**
   * Adds code that loads a property and, unless it is a child, tests it. Returns the constant's
   * name.
   */
  load(object: string, property: string, { inline, copyList, mayBeAbsent }: FlatField): string {
    const name = `x${this.tests.length}`;
    const load = `${object}[${quoted(property)}]`;
    const value = copyList ? `${this.use(copyList)}(${load}, levelsLeft)` : load;
    this.tests.push(`const ${name} = x = ${value};`);
    if (copyList) this.require('x !== undefined');
    if (inline) this.require(mayBeAbsent ? `x === undefined || ${inline}` : inline);
    return name;
  }
}

/**
 * Adds the tests of `input` to `code`, and returns the statements that build an instance in the
 * variable `${input}_`.
 */
function flatInflateCode(
  { program, fields, guards }: FlatClass,
  input: string,
  code: FlatCode,
): string {
  const self = `${input}_`;
  code.require(`${input}?.constructor === Object`);
  for (const guard of guards) code.require(`${code.use(guard)}(${input})`);
  const stores = fields.map((field) => {
    const x = code.load(input, field.name!, field);
    const property = `${self}[${quoted(field.key)}]`;
    if (field.child) return `${flatInflateCode(field.child, x, code)} ${property} = ${x}_;`;
    return `${field.mayBeAbsent ? `if (${x} !== undefined)` : ''} ${property} = ${x};`;
  });
  return `let ${self};
    try { ${self} = new ${code.use(program.target)}(); }
    catch (cause) { ${code.use(program.refuseConstructor)}(cause); }
    try { ${stores.join(' ')} }
    catch (cause) { throw ${code.use(refuseIfFrozen)}(cause, ${self}); }`;
}

/** Adds the tests of `self` to `code`, and returns the entries of the object literal for its JSON. */
function flatDeflateCode(
  { program, fields, leading }: FlatClass,
  self: string,
  code: FlatCode,
): string[] {
  code.require(`${self}?.constructor === ${code.use(program.target)} && !${self}[MEMORY]`);
  const entries = fields.flatMap((field) => {
    const x = code.load(self, field.key, field);
    const within = field.child && flatDeflateCode(field.child, x, code);
    if (field.name === undefined) return within!;
    return `${quoted(field.name)}: ${within ? `{ ${within.join()} }` : x}`;
  });
  return leading ? [entriesCode(leading), ...entries] : entries;
}

/** Compiles a flat class's `tryWithoutRun` for one direction. */
function compileFlat(flat: FlatClass, direction: Direction): Step['tryWithoutRun'] {
  const code = new FlatCode();
  const result =
    direction === 'inflater'
      ? `${flatInflateCode(flat, 'value', code)} return value_;`
      : `return { ${flatDeflateCode(flat, 'value', code).join()} };`;
  return runGeneratedCode(
    { ...code.values, MEMORY: memory.key },
    `return (function (value, levels) {
      const levelsLeft = levels - ${nestingHeightOf(flat)};
      if (levelsLeft < 0) return;
      let x; ${code.tests.join('\n')} ${result} })`,
  );
}

/**
 * Returns a `tryWithoutRun` that writes the `leading` keys before the class's own. Returns
 * undefined if `deflate` is not a flat class's deflater, or the keys need merging.
 */
export function compileFlatWithLeading(deflate: Step, leading: Dict): Step['tryWithoutRun'] {
  const flat = flatClassOf(deflate);
  if (!flat) return undefined;
  const entries = Object.entries(leading);
  const lacking = entries.filter(([key]) => !jsonKeysOfFlat(flat).includes(key));
  // Only the general step can merge leading keys into a field's own object.
  if (entries.some((entry) => isObject(entry[1]) && !lacking.includes(entry))) return undefined;
  if (lacking.length === 0) return deflate.tryWithoutRun;
  return compileFlat({ ...flat, leading: Object.fromEntries(lacking) }, 'deflater');
}

/**
 * Compiles the step of a flat class, or returns undefined if the class is not flat or is too large.
 * `general` builds the fallback for values that fail the tests.
 */
export function flatStep(
  { fields, ...rest }: Omit<FlatClass, 'fields'> & { fields: (FlatField | undefined)[] },
  direction: Direction,
  general: () => Step,
): Step | undefined {
  if (!fields.every((field) => !!field)) return undefined;
  const flat = { ...rest, fields };
  if (countLeafFields(flat) > MAX_FIELDS) return undefined;
  const tryWithoutRun = compileFlat(flat, direction);
  if (!tryWithoutRun) return undefined;
  const fallBack = deferred(general);
  const step: Step = (value, run, depth) =>
    tryWithoutRun(value, run.maxDepth - depth) ?? fallBack(value, run, depth);
  step.tryWithoutRun = tryWithoutRun;
  flatClasses.set(tryWithoutRun, flat);
  return step;
}

/**
 * Returns an expression that converts `x` with `step` and assigns the result to `x`. It tries
 * `tryWithoutRun` first, and puts `keys` on the path before it calls the step itself. Adds the step
 * to `values` as `name`.
 */
export function convertCode(
  step: Step,
  name: string,
  keys: string[],
  parent: string,
  values: Dict,
) {
  values[name] = step;
  const enter = keys.map((key, index) => `path[depth${index ? ` + ${index}` : ''}] = ${key}`);
  const general = `(${[...enter, `${name}(x, run, depth + ${keys.length}, ${parent})`].join()})`;
  if (!step.tryWithoutRun) return `(x = ${general})`;
  values[`${name}Quick`] = step.tryWithoutRun;
  return `(x = ${name}Quick(x, run.maxDepth - depth - ${keys.length}) ?? ${general})`;
}
