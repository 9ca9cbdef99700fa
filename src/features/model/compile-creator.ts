import { Constants, mayCompile, quoted, runGeneratedCode } from '../../engine/fast/generate.js';
import { literalCode } from '../../engine/fast/object-makers.js';
import { argumentKeysOf } from '../../metadata/arguments.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import type { Plan } from '../../metadata/plan.js';
import { isBuiltInKey } from '../../support/objects.js';
import type { Creator, ConstructorHandlers } from './from-draft.js';
import { checkCreated } from './instantiate.js';
import { hasParameters, mayLoseInput } from './lost-values.js';
import { probeCreate } from './probe.js';

// The fast path from a draft to an instance: it calls the constructor, and sets the other data
// properties. Any other case breaks out of the block `usual`, to the same handlers as the walker uses.

/** The limit for `create`, since the keys that it reads are recorded as bits of a small integer. */
const MAX_FIELDS = 30;

/** The code fragments that differ between `args` and `create`. */
interface CreatorCode {
  /** Declarations that the other fragments use. */
  prelude: string;
  /** Statements that run before `make`. */
  before: string;
  /** The expression that creates the instance. */
  make: string;
  /** An expression for the Set of keys that the constructor took. */
  taken: string;
  /** Returns the statements that check or set one field, or break out of the block `usual`. */
  finish(field: BoundField, index: number): string;
}

const fieldVariableName = (index: number) => `x${index}`;

/**
 * Returns the statements that set a field which the constructor did not take, from the variable
 * `x`.
 */
function emitAssignment({ key, access, mayLack }: BoundField, x: string): string {
  const property = `self[${quoted(key)}]`;
  const absent = mayLack ? '' : `else if (${property} === undefined) break usual;`;
  return `if (${x} !== undefined) ${access.runsCode ? 'break usual;' : `${property} = ${x};`} ${absent}`;
}

/** Returns the expression that calls `create` with these fields, and checks its result. */
function emitCreateCall(plan: Plan, fields: string, code: Constants): string {
  const call = `${code.use(plan.options)}.create(${fields}, { context: run.settings.context })`;
  return `${code.use(checkCreated)}(${code.use(plan)}, ${call})`;
}

/** Returns the fragments for a class with `args`. */
function emitForArgs({ plan, fields, target }: BoundClass, code: Constants): CreatorCode {
  const keys = argumentKeysOf(plan.options);
  const indexes = keys.map((key) => plan.byKey.get(key)!.index);
  const isKept = (key: string) =>
    hasParameters(target) ? `${quoted(key)} in self` : `self[${quoted(key)}] !== undefined`;
  return {
    prelude: '',
    before: '',
    make: plan.options.create
      ? emitCreateCall(
          plan,
          literalCode(
            keys.map((key) => quoted(key)),
            indexes.map(fieldVariableName),
          ),
          code,
        )
      : `new ${code.use(target)}(${indexes.map(fieldVariableName).join()})`,
    taken: code.use(new Set(keys)),
    finish({ key, isArgument, computed, declared, mayLack }, index) {
      if (computed) return '';
      if (!isArgument) return emitAssignment(fields[index]!, fieldVariableName(index));
      const isLost = declared.output !== false && `!(${isKept(key)})`;
      return `if (${fieldVariableName(index)} === undefined ? ${!mayLack} : ${isLost}) break usual;`;
    },
  };
}

/**
 * Returns the fragments for a class with `create` and no `args`. A Proxy records the keys it reads.
 */
function emitForCreate({ plan, fields }: BoundClass, code: Constants): CreatorCode {
  const bits = fields.map(({ key }, index) => `key === ${quoted(key)} ? ${1 << index} : `);
  const copies = fields.map(
    ({ key }, index) =>
      `if (${fieldVariableName(index)} !== undefined) values[${quoted(key)}] = ${fieldVariableName(index)};`,
  );
  const keysOf = (read: number) =>
    new Set(
      fields
        .filter((field, index) => field.isArgument || read & (1 << index))
        .map(({ key }) => key),
    );
  return {
    prelude: `class Watcher {
      read = 0;
      get(values, key) { this.read |= ${bits.join('')} 0; return values[key]; }
    }`,
    before: `const values = {}, watcher = new Watcher(); ${copies.join('\n')}`,
    make: emitCreateCall(plan, 'new Proxy(values, watcher)', code),
    taken: `${code.use(keysOf)}(watcher.read)`,
    finish(field, index) {
      const [x, wasRead] = [fieldVariableName(index), `watcher.read & ${1 << index}`];
      if (field.computed)
        return mayLoseInput(field)
          ? `if (${wasRead} || ${!probeCreate(plan).isComplete}) break usual;`
          : '';
      const isMissing = !field.mayLack && (field.isArgument || wasRead);
      const absent = `if (${x} === undefined) { if (${isMissing}) break usual; }`;
      if (field.isArgument) return absent;
      const property = `self[${quoted(field.key)}]`;
      const store = field.access.runsCode ? 'break usual' : `${property} = ${x}`;
      return `${absent} else if (${property} !== ${x} && (${property} === undefined || !(${wasRead}))) ${store};`;
    },
  };
}

/** Compiles the function that makes an instance from a draft, or returns undefined if it cannot. */
export function compileCreator(boundClass: BoundClass, endings: ConstructorHandlers) {
  const { plan, fields, mode } = boundClass;
  const needsCare = ({ key, access }: BoundField) => access.takesOver || isBuiltInKey(key);
  const fits = fields.length > 0 && (plan.options.args || fields.length <= MAX_FIELDS);
  if (!mayCompile(mode) || !fits || fields.some(needsCare)) return undefined;

  const code = new Constants();
  const way = (plan.options.args ? emitForArgs : emitForCreate)(boundClass, code);
  const loads = fields.map(
    ({ key }, index) => `const ${fieldVariableName(index)} = draft[${quoted(key)}];`,
  );
  const finishes = fields.map((field, index) => way.finish(field, index));
  const call = `{ draft, input, taken: ${way.taken} }`;
  // A store to a frozen instance throws. `made` then repeats it, and reports the reason.
  const body = `${way.prelude} return (function (draft, input, run, depth) {
    ${loads.join('\n')}
    ${way.before}
    let self;
    try { self = ${way.make}; } catch (cause) { return thrown(cause, ${call}, run, depth); }
    usual: try { ${finishes.join('\n')} return self; } catch {}
    return made(self, ${call}, run, depth);
  })`;
  return runGeneratedCode<Creator>({ ...code.values, ...endings }, body);
}
