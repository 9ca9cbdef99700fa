import type { Scope } from '../../engine/converter.js';
import { memory } from '../../engine/memory.js';
import { services } from '../../engine/services.js';
import type { Step } from '../../engine/step.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField, Layer } from '../../metadata/bound-field.js';
import { type KeyOwner, type KeyTable, keyTableOf } from '../../metadata/key-table.js';
import { refuse } from '../../support/errors.js';
import { quote } from '../../support/excerpt.js';
import { type KeyPath, ownerOfKeys, type Spread, takesKey } from '../../support/key-paths.js';
import { isObject, isPlain, prototypeOf, put, type Dict } from '../../support/objects.js';
import { spellings } from '../text/exact-numbers.js';
import { bindFlattened, flatNames, idleOnInput } from './flatten.js';
import { flattenedClass, isFlattened, setJSONNames } from './modes.js';

/** Sets up flattened and `rest` fields: each one's name becomes a `Spread` over its keys in the owner's object. */
export function spreadFields(fields: BoundField[], boundClass: BoundClass): void {
  for (const field of fields) if (!field.declared.rest) bindFlattened(field, boundClass);
  // When keys are property names, such a field is like any other.
  const isByKey = boundClass.mode.options.byKey;
  if (!isByKey) refuse(boundClass.name, sharedKeyProblems(boundClass.fields));
  // The table waits for its first use, since other features have yet to add to the class.
  let table: KeyTable | undefined;
  const keys = () => (table ??= keyTableOf(boundClass));
  for (const field of fields) {
    const spread = makeSpread(field, keys);
    spread.compileGet = () => services.compilePicker?.(field, spread);
    setJSONNames(field, [Object.assign([], { spread })]);
    fillWhenAbsent(field);
    if (isByKey) skipAbsentOnOutput(field);
    else refuseOthersKeys(field, (key) => spread.takes(key) || isFreeKey(keys().ownerOf(key)));
  }
}

/** True if the key has no owner, or belongs to a `rest` field. */
const isFreeKey = (owner: KeyOwner | undefined) =>
  !owner || (owner.kind === 'spread' && !!owner.field.declared.rest);

/** Returns a problem for each key that a flattened field shares with another. Other fields may share keys. */
function sharedKeyProblems(fields: readonly BoundField[]): string[] {
  const claims = fields.flatMap((field) => usedNamesOf(field).map((keys) => ({ field, keys })));
  const problems = claims.flatMap(({ field, keys }, index) => {
    const key = keys[0] as string;
    const clashes = (other: (typeof claims)[number], at: number) =>
      at < index &&
      other.field !== field &&
      (isFlattened(field) || isFlattened(other.field)) &&
      (takesKey(other.keys, key) || takesKey(keys, other.keys[0] as string));
    const rival = claims.find(clashes)?.field;
    if (!rival) return [];
    return `${field.key}: it shares the JSON key ${quote(key)} with ${quote(rival.key)}. Write a prefix, as in flatten: 'home_'`;
  });
  return [...new Set(problems)];
}

const isUsed = ({ reads, writes }: BoundField) => reads || writes;

const usedNamesOf = (field: BoundField): KeyPath[] =>
  isUsed(field) ? flatNames(field).flatMap((name) => (isUsed(name.field) ? [name.keys] : [])) : [];

function makeSpread(field: BoundField, table: () => KeyTable): Spread {
  function takes(key: string): boolean {
    const owner = table().ownerOf(key);
    return owner?.kind === 'spread' && owner.field === field;
  }
  const names = flatNames(field).map(({ keys, field }) => ({ keys, isUsed: isUsed(field) }));
  return {
    names: field.declared.rest ? undefined : names,
    keys: () => [...new Set(names.map(({ keys }) => keys[0] as string))].filter(takes),
    takes,
    get(object) {
      let picked: Dict | undefined;
      for (const key of Object.keys(object)) {
        if (takes(key) && object[key] !== undefined) put((picked ??= {}), key, object[key]);
      }
      if (!picked) return undefined;
      ownerOfKeys.set(picked, ownerOfKeys.get(object) ?? object);
      const spelled = spellings.get(object);
      if (spelled) spellings.define(picked, spelled);
      return picked;
    },
    put(object, value) {
      const given = isPlain(value) ? value : {};
      for (const key of Object.keys(object)) {
        if (takes(key) && !Object.hasOwn(given, key)) delete object[key];
      }
      for (const key of Object.keys(given)) put(object, key, given[key]);
    },
  };
}

/** Inflates a required field from `{}` when none of its keys is present, so that its own fields report as missing. */
function fillWhenAbsent(field: BoundField): void {
  const filling: Layer = (next) => (value, run, depth, parent, input) => {
    if (value !== undefined) return next(value, run, depth, parent, input);
    return field.required ? next({}, run, depth, parent, input) : undefined;
  };
  field.type = { ...field.type, takesAbsent: true };
  field.layers.inflater.push(idleOnInput(filling));

  const { defer } = field;
  if (!defer) return;
  field.defer = (source, origin) =>
    source === field && !field.builds ? filling(defer(source, origin)) : defer(source, origin);
}

/** Deflates an absent value to nothing, since the field's type now gets such values too. */
function skipAbsentOnOutput(field: BoundField): void {
  const { type } = field;
  function deflater(scope: Scope): Step {
    const deflate = type.deflater(scope);
    return (value, run, depth, parent) =>
      value === undefined ? undefined : deflate(value, run, depth, parent);
  }
  field.type = { ...type, deflater };
}

/** Makes deflation fail if a record or a subclass writes a key that belongs to another field. */
function refuseOthersKeys(field: BoundField, mayWrite: (key: string) => boolean): void {
  const { type } = field;
  const target = flattenedClass.get(field)?.target;
  /** True of an instance that has neither a subclass's fields nor remembered keys. */
  const writesOwnKeys = (value: unknown) =>
    isObject(value) && prototypeOf(value) === target?.prototype && !memory.get(value);
  function deflater(scope: Scope): Step {
    const deflate = type.deflater(scope);
    const step: Step = (value, run, depth, parent) => {
      const json = value === undefined ? undefined : deflate(value, run, depth, parent);
      if (writesOwnKeys(value)) return json;
      const key = isPlain(json) ? Object.keys(json).find((each) => !mayWrite(each)) : undefined;
      if (key === undefined) return json;
      const message = `${field.key} has this key, which is another field's`;
      return run.fail(run.enter(depth, [key]), 'constraint', message, { reason: 'key_taken' });
    };
    return target ? Object.assign(step, { tryWithoutRun: deflate.tryWithoutRun }) : step;
  }
  field.type = { ...type, deflater };
}
