import { Constants, mayCompile, quoted, generate } from '../../engine/fast/generate.js';
import { literalCode } from '../../engine/fast/object-makers.js';
import { argumentKeysOf } from '../../metadata/arguments.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import type { Plan } from '../../metadata/plan.js';
import { isBuiltInKey } from '../../support/objects.js';
import type { Creator, Endings } from './from-draft.js';
import { checkCreated } from './instantiate.js';
import { hasParameters, mayBeLost } from './lost-values.js';
import { probeOf } from './probe.js';

// The quick way from a draft to an instance. It calls the constructor, and sets the other data properties.
// An instance that needs anything more leaves the block `usual`, and gets the same ending as under the walker.

/** The keys that `create` has read are noted in the bits of a small integer. */
const MAX_FIELDS = 30;

/** What differs between `args` and `create`. */
interface Way {
  /** Declarations for the other pieces. */
  prelude: string;
  /** Statements that come before `make`, and the expression that gives the instance. */
  before: string;
  make: string;
  /** The keys that the constructor took, as a Set. */
  taken: string;
  /** Statements that finish one field, or leave the block `usual`. */
  finish(field: BoundField, index: number): string;
}

const variable = (index: number) => `x${index}`;

/** The statements for a field that the constructor did not take. */
function assignCode({ key, access, mayLack }: BoundField, x: string): string {
  const property = `self[${quoted(key)}]`;
  const absent = mayLack ? '' : `else if (${property} === undefined) break usual;`;
  return `if (${x} !== undefined) ${access.runsCode ? 'break usual;' : `${property} = ${x};`} ${absent}`;
}

/** The expression that calls `create` with these fields. */
function createCode(plan: Plan, fields: string, code: Constants): string {
  const call = `${code.use(plan.options)}.create(${fields}, { context: run.settings.context })`;
  return `${code.use(checkCreated)}(${code.use(plan)}, ${call})`;
}

function byArguments({ plan, fields, target }: BoundClass, code: Constants): Way {
  const keys = argumentKeysOf(plan.options);
  const indexes = keys.map((key) => plan.byKey.get(key)!.index);
  const isKept = (key: string) =>
    hasParameters(target) ? `${quoted(key)} in self` : `self[${quoted(key)}] !== undefined`;
  return {
    prelude: '',
    before: '',
    make: plan.options.create
      ? createCode(
          plan,
          literalCode(
            keys.map((key) => quoted(key)),
            indexes.map(variable),
          ),
          code,
        )
      : `new ${code.use(target)}(${indexes.map(variable).join()})`,
    taken: code.use(new Set(keys)),
    finish({ key, isArgument, computed, declared, mayLack }, index) {
      if (computed) return '';
      if (!isArgument) return assignCode(fields[index]!, variable(index));
      const isLost = declared.output !== false && `!(${isKept(key)})`;
      return `if (${variable(index)} === undefined ? ${!mayLack} : ${isLost}) break usual;`;
    },
  };
}

function byCreate({ plan, fields }: BoundClass, code: Constants): Way {
  const bits = fields.map(({ key }, index) => `key === ${quoted(key)} ? ${1 << index} : `);
  const copies = fields.map(
    ({ key }, index) =>
      `if (${variable(index)} !== undefined) values[${quoted(key)}] = ${variable(index)};`,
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
    make: createCode(plan, 'new Proxy(values, watcher)', code),
    taken: `${code.use(keysOf)}(watcher.read)`,
    finish(field, index) {
      const [x, wasRead] = [variable(index), `watcher.read & ${1 << index}`];
      if (field.computed)
        return mayBeLost(field)
          ? `if (${wasRead} || ${!probeOf(plan).isComplete}) break usual;`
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

export function compileCreator(boundClass: BoundClass, endings: Endings) {
  const { plan, fields, mode } = boundClass;
  const needsCare = ({ key, access }: BoundField) => access.takesOver || isBuiltInKey(key);
  const fits = fields.length > 0 && (plan.options.args || fields.length <= MAX_FIELDS);
  if (!mayCompile(mode) || !fits || fields.some(needsCare)) return undefined;

  const code = new Constants();
  const way = (plan.options.args ? byArguments : byCreate)(boundClass, code);
  const loads = fields.map(({ key }, index) => `const ${variable(index)} = draft[${quoted(key)}];`);
  const finishes = fields.map((field, index) => way.finish(field, index));
  const call = `{ draft, input, taken: ${way.taken} }`;
  // A store to a frozen instance throws, and the ending then says why.
  const body = `${way.prelude} return (function (draft, input, run, depth) {
    ${loads.join('\n')}
    ${way.before}
    let self;
    try { self = ${way.make}; } catch (cause) { return thrown(cause, ${call}, run, depth); }
    usual: try { ${finishes.join('\n')} return self; } catch {}
    return made(self, ${call}, run, depth);
  })`;
  return generate<Creator>({ ...code.values, ...endings }, body);
}
