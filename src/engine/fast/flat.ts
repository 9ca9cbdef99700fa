import { type Dict, isObject } from '../../support/objects.js';
import { unlessFrozen } from '../frozen.js';
import { memory } from '../memory.js';
import { type ClassProgram, type FieldProgram, writtenKeyOf } from '../program.js';
import { deferred, type Direction, type Step } from '../step.js';
import type { Shortcut } from './direct-fields.js';
import { Constants, entriesCode, generate, quoted } from './generate.js';
import { plainLists } from './plain-lists.js';

// A class is flat if it holds only primitives, lists of them, and other flat classes. One
// function can then test a whole object first and build it after, with no path and no run, as code
// written by hand would. If any test fails it has done nothing yet, and the class's step takes over.

export interface FlatClass {
  program: ClassProgram;
  fields: FlatField[];
  /** Tests on the input that spare the class's checks. */
  guards: ((input: Dict) => boolean)[];
  /** Keys that are written before the fields. */
  leading?: Dict;
}

export interface FlatField {
  key: string;
  /** Undefined for a child whose keys lie in its owner's object. */
  name: string | undefined;
  mayBeAbsent: boolean;
  /** One of these three is set. */
  inline?: string;
  copyList?: Step['tryWithoutRun'];
  child?: FlatClass;
}

/** Flat classes are written out in each that holds them, so a large one is not worth it. */
const MAX_FIELDS = 40;

const flatClasses = new WeakMap<object, FlatClass>();

const flatClassOf = ({ tryWithoutRun }: Step) => tryWithoutRun && flatClasses.get(tryWithoutRun);

/** The keys of a flat class's JSON. */
const namesOf = ({ fields }: FlatClass): string[] =>
  fields.flatMap(({ name, child }) => name ?? namesOf(child!));

const sizeOf = ({ fields }: FlatClass): number =>
  fields.reduce((sum, { child }) => sum + (child ? sizeOf(child) : 1), 0);

const heightOf = ({ fields }: FlatClass): number =>
  fields.reduce((most, { child }) => Math.max(most, child ? heightOf(child) + 1 : 1), 1);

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

/** For a deflater: a flattened field whose class is flat. */
export function flatSpread({ key, type, access }: FieldProgram, shortcut: Shortcut | undefined) {
  const child = shortcut?.step && flatClassOf(shortcut.step);
  if (!child || type.nonNull || access.storesTo !== key) return undefined;
  return { key, name: undefined, mayBeAbsent: false, child };
}

/** The code of one function, as it grows: all its tests, and the values that it needs. */
class FlatCode extends Constants {
  readonly tests: string[] = [];

  require(condition: string): void {
    this.tests.push(`if (!(${condition})) return;`);
  }

  /** Loads a property into a constant, and tests it unless it is a child. */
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

/** Gives the statements that build an instance in the variable `${input}_`. */
function inflateCode(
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
    if (field.child) return `${inflateCode(field.child, x, code)} ${property} = ${x}_;`;
    return `${field.mayBeAbsent ? `if (${x} !== undefined)` : ''} ${property} = ${x};`;
  });
  return `let ${self};
    try { ${self} = new ${code.use(program.target)}(); }
    catch (cause) { ${code.use(program.refuseConstructor)}(cause); }
    try { ${stores.join(' ')} }
    catch (cause) { throw ${code.use(unlessFrozen)}(cause, ${self}); }`;
}

/** Gives the entries of the object literal for an instance's JSON. */
function deflateCode(
  { program, fields, leading }: FlatClass,
  self: string,
  code: FlatCode,
): string[] {
  code.require(`${self}?.constructor === ${code.use(program.target)} && !${self}[MEMORY]`);
  const entries = fields.flatMap((field) => {
    const x = code.load(self, field.key, field);
    const within = field.child && deflateCode(field.child, x, code);
    if (field.name === undefined) return within!;
    return `${quoted(field.name)}: ${within ? `{ ${within.join()} }` : x}`;
  });
  return leading ? [entriesCode(leading), ...entries] : entries;
}

function compileFlat(flat: FlatClass, direction: Direction): Step['tryWithoutRun'] {
  const code = new FlatCode();
  const result =
    direction === 'inflater'
      ? `${inflateCode(flat, 'value', code)} return value_;`
      : `return { ${deflateCode(flat, 'value', code).join()} };`;
  return generate(
    { ...code.values, MEMORY: memory.key },
    `return (function (value, levels) {
      const levelsLeft = levels - ${heightOf(flat)};
      if (levelsLeft < 0) return;
      let x; ${code.tests.join('\n')} ${result} })`,
  );
}

/** For a flat class's deflater: the quick way to its JSON with these keys in front. */
export function flatWithLeading(deflate: Step, leading: Dict): Step['tryWithoutRun'] {
  const flat = flatClassOf(deflate);
  if (!flat) return undefined;
  const entries = Object.entries(leading);
  const lacking = entries.filter(([key]) => !namesOf(flat).includes(key));
  // What goes within a field's object is left to the general way.
  if (entries.some((entry) => isObject(entry[1]) && !lacking.includes(entry))) return undefined;
  if (lacking.length === 0) return deflate.tryWithoutRun;
  return compileFlat({ ...flat, leading: Object.fromEntries(lacking) }, 'deflater');
}

/** The step for a class whose fields are all flat. `general` makes the one for any other value. */
export function flatStep(
  { fields, ...rest }: Omit<FlatClass, 'fields'> & { fields: (FlatField | undefined)[] },
  direction: Direction,
  general: () => Step,
): Step | undefined {
  if (!fields.every((field) => !!field)) return undefined;
  const flat = { ...rest, fields };
  if (sizeOf(flat) > MAX_FIELDS) return undefined;
  const tryWithoutRun = compileFlat(flat, direction);
  if (!tryWithoutRun) return undefined;
  const fallBack = deferred(general);
  const step: Step = (value, run, depth) =>
    tryWithoutRun(value, run.maxDepth - depth) ?? fallBack(value, run, depth);
  step.tryWithoutRun = tryWithoutRun;
  flatClasses.set(tryWithoutRun, flat);
  return step;
}

/** The code that converts `x` by `step`, which is in scope as `name`. It first puts `keys` on the path. */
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
