import { check, type CheckedField, declaredType } from '../metadata/check.js';
import { sampleOf } from '../metadata/construct.js';
import { isComputed, type Plan } from '../metadata/plan.js';
import type { Rules } from '../metadata/store.js';
import { type Dict, get } from '../support/objects.js';
import { prepared } from '../types/coercions.js';
import {
  ADD_COERCE,
  type Converter,
  type Direction,
  FAIL,
  Form,
  type Mode,
  type Scope,
  type Step,
} from '../types/converter.js';
import type { FieldInfo, TypeLike } from '../types/public.js';
import type { Run } from '../types/run.js';
import { t } from '../types/t.js';
import { given } from './state.js';

/** A field under one mode. Inflation, assignment, lazy reads and patches all go through this. */
export interface Binding extends CheckedField {
  plan: Plan;
  mode: Mode;
  info: FieldInfo;
  reads: boolean;
  writes: boolean;
  rules?: Rules;
  /** JavaScript that passes a value with no need of the inflater. */
  inline?: string;
  /** The same as a function, where it passes every value that needs no coercion. */
  passes?(value: unknown): boolean;
  /** The inflater gives undefined for a blank that counts as absent. */
  step(direction: Direction): Step;
  /** The same for a value that is not falsy, without the layers that only such values need. */
  shortcut(direction: Direction): Step;
}

/** The standard coercions that depend on the field and not on its type: `""` and null as blanks. */
function withBlanks({ field, type, info }: Binding, scope: Scope, inflate: Step): Step {
  const forms = type.forms(scope.mode);
  return (value, run, depth, parent) => {
    if (value === undefined && !field.always) return undefined;
    if (value === '' ? forms & Form.empty : value !== null || forms & Form.null) {
      return inflate(value, run, depth, parent);
    }
    // A list with a default is not quite optional, so null still gives it the empty list.
    const emptied = value === null && /array|set|record|map/.test(type.kind);
    const absent = field.optional || (!emptied && !info.required);
    if (!absent && !(forms & Form.null)) return inflate(value, run, depth, parent);
    if (scope.coerce) return absent ? undefined : null;
    const outcome = run.trial(() => inflate(value, run, depth, parent));
    if (outcome.issues[0]?.code !== 'type') return run.accept(outcome);
    return run.mismatch(depth, type.expected, value, ADD_COERCE);
  };
}

const secretly =
  (inflate: Step): Step =>
  (value, run, depth, parent) => {
    const { secret } = run;
    run.secret = true;
    const result = inflate(value, run, depth, parent);
    run.secret = secret;
    return result;
  };

const isPrimitive = ({ kind, parts }: Converter): boolean =>
  kind === 'nullable' ? isPrimitive(parts![0]!) : /^(string|number|int|boolean)$/.test(kind);

function bind(plan: Plan, checked: CheckedField, mode: Mode): Binding {
  const { field, type } = checked;
  const [name, ...aliases] = checked.names;
  const inGroups =
    !field.groups?.length || field.groups.some((group) => mode.groups?.includes(group));
  const computed = isComputed(field.backing);
  const rules = field.rulesFor?.(mode.groups);
  const listed = !(mode.whitelist && field.foreign && (rules?.empty ?? true));
  const info: FieldInfo = Object.freeze({
    key: field.key,
    name: name!.length > 1 ? name! : name![0]!,
    aliases: aliases.flat(),
    type: (declaredType(plan, field) ?? t.unknown) as TypeLike,
    expected: type.expected,
    optional: !!field.optional,
    nullable: !!field.nullable || type.kind === 'nullable',
    // A getter, because the answer may take a call of the constructor.
    get required() {
      const filled = field.builder || field.default !== undefined || field.input === false;
      return (
        !filled &&
        (!field.optional || !!rules?.required()) &&
        given(sampleOf(plan), field) === undefined
      );
    },
    lazy: !!field.lazy,
    readonly: !!field.readonly,
    input: field.input !== false,
    output: field.output !== false,
    groups: field.groups ?? [],
    meta: field.meta,
  });

  const scope = { mode, field: info, coerce: field.coerce ?? plan.options.coerce ?? mode.coerce };
  const secret = field.output === false;

  function makeStep(direction: Direction): Step {
    const convert = type[direction](scope);
    if (direction === 'deflater') return convert;
    const inflate = prepared(field.prepare, scope, withBlanks(binding, scope, convert));
    return secret ? secretly(inflate) : inflate;
  }

  const steps: Partial<Record<Direction, Step>> = {};
  const binding: Binding = {
    ...checked,
    plan,
    mode,
    info,
    names: mode.byKey ? [[field.key]] : checked.names,
    reads: inGroups && (mode.byKey ? !computed : field.input !== false && listed),
    writes: inGroups && field.output !== false,
    rules,
    inline: field.prepare.length > 0 ? undefined : type.inline,
    passes: field.prepare.length === 0 && isPrimitive(type) ? type.is : undefined,
    step: (direction) => (steps[direction] ??= makeStep(direction)),
    shortcut: (direction) =>
      secret || field.prepare.length > 0
        ? binding.step(direction)
        : (type.kind === 'nullable' ? type.parts![0]! : type)[direction](scope),
  };
  return binding;
}

export const bindingsOf = (plan: Plan, mode: Mode): Binding[] =>
  mode.cached(plan.fields, () => check(plan, mode).map((checked) => bind(plan, checked, mode)));

/** Does any field take this key of an object, whole or as the start of a nested name? */
export const isKnownKey = (bindings: Binding[], key: unknown): boolean =>
  bindings.some(({ names }) => names.some(([first]) => first === key));

/** The binding for values that the program gives: assigned, built or defaulted. */
export const ownBinding = (plan: Plan, mode: Mode, index: number): Binding =>
  bindingsOf(plan, mode.plain)[index]!;

/** Reads a field, which forces a lazy one, and deflates it. Gives undefined if it is unset. */
export function drain(binding: Binding, self: Dict, run: Run, depth: number): unknown {
  const { field, names } = binding;
  const inner = run.enter(depth, names[0]!);
  const value =
    field.managed || field.backing
      ? run.attempt(inner, 'coercion', () => get(self, field.key))
      : get(self, field.key);
  if (value === FAIL || (value === undefined && !field.always)) return value;
  return binding.step('deflater')(value, run, inner, self);
}
