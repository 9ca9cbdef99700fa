import type { Converter } from '../../engine/converter.js';
import { declaredRules, type RuleGroups } from '../../features/rules/rules.js';
import { backingOf, isComputed } from '../../metadata/backing.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { type Declaration, designType } from '../../metadata/store.js';
import { isSecret } from '../../metadata/visibility.js';
import { type Class, isArray, isBuiltInKey, prototypeOf } from '../../support/objects.js';
import { isVague, makeType, resolve } from '../../types/resolve.js';
import type { Transformation } from '../class-transformer/transformer-metadata.js';
import { applies, called, type Transformed, transformed } from '../class-transformer/transforms.js';
import { type RuledField, rulesOf } from '../class-validator/rules.js';
import { addedByPartialType, type Rule } from '../class-validator/validator-metadata.js';
import { roundingIntegers } from './built-ins.js';
import { convertsScalar, dtoType } from './dto-types.js';
import { wantsNumber } from './implied-types.js';
import type { DtoType } from './lenient.js';

/** What the other libraries' decorators say of one property. */
export interface ForeignProperty {
  target: Class;
  transformation: Transformation;
  exposedOnly: boolean;
  rulesIn(groups?: RuleGroups): Rule[];
}

/** The same, with what has been worked out from it. */
interface Property extends ForeignProperty {
  rules: Rule[];
  /** It has one of embody's decorators too. */
  isOwn: boolean;
  isMethod: boolean;
  /** Its type comes from `@Type` or the compiler, and not from embody's decorators. */
  isUntyped: boolean;
}

export const isExcluded = (excludes: Transformation['excludes'], inward: boolean) =>
  excludes.some((options) => applies(options, inward));

/**
 * Turns one property's foreign decorators into a declaration, or adds them to embody's own. Gives
 * the function that wraps its type, if it needs one.
 */
export function absorb(field: Declaration, given: ForeignProperty) {
  const isOwn = !!field.mapped;
  const property: Property = {
    ...given,
    rules: given.rulesIn(),
    isOwn,
    isMethod: isMethod(given.target.prototype as object, field.key),
    isUntyped: !('type' in field) && (!isOwn || !!given.transformation.type),
  };
  const exempt = [...(field.optional ? [undefined] : []), ...(field.nullable ? [null] : [])];
  field.problems.push(...unsupported(field, property));
  absorbOptions(field, property);
  const typeCheck = absorbType(field, property);
  if (property.rules.length > 0 || typeCheck) absorbRules(field, property, exempt, typeCheck);
  const wrap = wrapperOf(field.key, property);
  if (!takesNumbers(field.key, property)) return wrap;
  return (type: Converter) => roundingIntegers(wrap?.(type) ?? type);
}

const takesNumbers = (key: string, { isUntyped, transformation, target, rules }: Property) =>
  isUntyped && !transformation.type && wantsNumber(designType(target, key), rules);

function isMethod(prototype: object | null, key: string): boolean {
  if (!prototype || (isBuiltInKey(key) && !prototypeOf(prototype))) return false;
  const found = Object.getOwnPropertyDescriptor(prototype, key);
  return found ? typeof found.value === 'function' : isMethod(prototypeOf(prototype), key);
}

function unsupported(field: Declaration, { transformation, rules }: Property): string[] {
  const { expose, transforms } = transformation;
  const problems = [];
  const allOptions = [expose, ...transforms.map(({ options }) => options)];
  if (allOptions.some((options) => options?.since ?? options?.until)) {
    problems.push(
      'since and until are not supported. Write groups: ["v2"], and name the group in the call',
    );
  }
  if (rules.some((rule) => rule.type === 'promiseValidation')) {
    problems.push('@ValidatePromise is not supported, since JSON holds no promises. Remove it');
  }
  if (isArray(field.rules) && field.rules.some((rule) => typeof rule !== 'function')) {
    problems.push('rules must hold decorators. Write rules: [IsEmail()]');
  }
  return problems;
}

function absorbOptions(field: Declaration, property: Property): void {
  const { target, exposedOnly, rules, isOwn, isMethod, isUntyped } = property;
  const { expose, excludes } = property.transformation;
  const isHidden = (inward: boolean) =>
    isExcluded(excludes, inward) || (exposedOnly && !isOwn && !applies(expose, inward));
  const isGetter = !isOwn && isComputed(backingOf(target.prototype as object, field.key));
  const conditions = rules.filter((rule) => rule.type === 'conditionalValidation');

  if (isHidden(true) || isMethod) field.input = false;
  if (isHidden(false) || ((isMethod || isGetter) && !expose)) field.output = false;
  if (isMethod) field.transient = true;
  field.name ??= expose?.name;
  field.groups ??= expose?.groups;
  field.mapped = true;
  if (!isOwn || conditions.length > 0) field.optional ??= true;
  // A partial class makes a field of embody's optional, and no more.
  if (conditions.some((rule) => !isOwn || !addedByPartialType.has(rule))) field.nullable ??= true;
  if (!isUntyped && convertsScalar(property.transformation)) field.coerce ??= true;
}

/** Gives a bound field's check of what its type could not convert, if it has one. */
type TypeCheck = (field: BoundField) => RuledField['checkAfterRules'];

function absorbType(field: Declaration, property: Property): TypeCheck | undefined {
  if (!property.isUntyped) return undefined;
  const { type: entry, transforms } = property.transformation;
  const design = property.isMethod ? undefined : designType(property.target, field.key);
  let dto: DtoType | undefined;
  field.type = makeType(() => {
    dto = dtoType(entry, design, property.rules);
    return dto.converter;
  });
  // What a @Transform returns is the program's own business.
  if (transforms.some(({ options }) => applies(options, true))) return undefined;
  if (!entry && (!design || isVague(design))) return undefined;
  // With no `@Type`, a value is converted only under standard coercions.
  return ({ scope }) =>
    entry || (scope.coerce && dto?.isImplied) ? dto?.checkAfterRules : undefined;
}

function absorbRules(
  field: Declaration,
  { target, isOwn, rulesIn }: Property,
  exempt: unknown[],
  typeCheck: TypeCheck | undefined,
): void {
  const ruled: RuledField = {
    exempt,
    owner: target.name,
    key: field.key,
    secret: isSecret(field),
    // validateSync judges an excluded property too.
    judgesUnread: !isOwn,
  };
  declaredRules.set(field, {
    groups: rulesIn().flatMap((rule) => rule.groups ?? []),
    bind(bound, groups) {
      const rules = rulesIn(groups);
      const checkAfterRules =
        (isOwn && presenceCheck(bound, exempt, typeCheck?.(bound))) || typeCheck?.(bound);
      const requiresValue = isOwn && !exempt.includes(undefined);
      return rules.length > 0 || checkAfterRules
        ? rulesOf({ ...ruled, info: () => bound.info, checkAfterRules, requiresValue }, rules)
        : undefined;
    },
  });
  if (field.lazy && rulesOf(ruled, rulesIn()).async) {
    field.problems.push(
      'a lazy field cannot have an asynchronous rule, since a read cannot wait. Remove @Lazy',
    );
  }
}

/**
 * A condition among its rules lets a field of embody's own be absent or null, but only while that
 * condition fails. When the rules do apply, the field's own options decide.
 */
function presenceCheck(field: BoundField, exempt: unknown[], next: RuledField['checkAfterRules']) {
  const { declared, type } = field;
  const refusesAbsent = field.optional && field.isInput && !exempt.includes(undefined);
  const refusesNull = declared.nullable && !exempt.includes(null) && !baseTakesNull(declared);
  if (!refusesAbsent && !refusesNull) return undefined;
  const wanted = type.nonNull ?? type;
  const check: RuledField['checkAfterRules'] = (value, run, depth) => {
    if (value === undefined && refusesAbsent) {
      run.missing(depth, wanted);
    } else if (value === null && refusesNull) run.mismatch(depth, wanted, value);
    else next?.(value, run, depth);
  };
  return check;
}

const baseTakesNull = (field: Declaration) => 'type' in field && resolve(field.type).is(null);

function wrapperOf(key: string, { transformation, rules, isMethod, isUntyped }: Property) {
  const { transforms, expose, type: entry } = transformation;
  if (transforms.length === 0) return isMethod ? called : undefined;
  const property: Transformed = {
    key,
    entries: transforms,
    typeFirst: isUntyped && !!entry,
    isNested: rules.some((rule) => rule.type === 'nestedValidation'),
    takesAbsent: !!expose,
  };
  return (type: Converter) => {
    const adapted = transformed(type, property);
    return isMethod ? called(adapted) : adapted;
  };
}
