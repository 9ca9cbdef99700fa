import { backingOf, type Interop, isComputed } from '../metadata/plan.js';
import { type Declaration, designType, lineage, newDeclaration } from '../metadata/store.js';
import { cached, type Class, isBuiltInKey, prototypeOf } from '../support/objects.js';
import type { Converter } from '../types/converter.js';
import { makeType } from '../types/resolve.js';
import { type DtoType, dtoType } from './dto-types.js';
import { rulesOf } from './rules.js';
import { type Transformation, transformerMetadata } from './transformer-metadata.js';
import { applies, called, transformed } from './transforms.js';
import { carrierOf, type Rule, rulesByKey } from './validator-metadata.js';

function isMethod(prototype: object | null, key: string): boolean {
  if (!prototype || (isBuiltInKey(key) && !prototypeOf(prototype))) return false;
  const found = Object.getOwnPropertyDescriptor(prototype, key);
  return found ? typeof found.value === 'function' : isMethod(prototypeOf(prototype), key);
}

const excluded = (excludes: Transformation['excludes'], inward: boolean) =>
  excludes.some((options) => applies(options, inward));

function unsupported(
  field: Declaration,
  { expose, transforms }: Transformation,
  rules: Rule[],
): string[] {
  const versioned = [expose, ...transforms.map(({ options }) => options)].some(
    (options) => options?.since ?? options?.until,
  );
  return [
    versioned &&
      'since and until are not supported. Write groups: ["v2"], and name the group in the call',
    rules.some((rule) => rule.type === 'promiseValidation') &&
      '@ValidatePromise is not supported, since JSON holds no promises. Remove it',
    field.rules &&
      Array.isArray(field.rules) &&
      field.rules.some((rule) => typeof rule !== 'function') &&
      'rules must hold decorators. Write rules: [IsEmail()]',
  ].filter((problem) => typeof problem === 'string');
}

/** Turns one property's foreign decorators into a declaration, or adds them to embody's own. */
function absorb(
  target: Class,
  field: Declaration,
  transformation: Transformation,
  exposedOnly: boolean,
  rulesIn: (groups?: readonly string[]) => Rule[],
): void {
  const { key } = field;
  const { expose, excludes, type: typeEntry, transforms } = transformation;
  const rules = rulesIn();
  const isOwn = !!field.mapped;
  const conditions = rules.filter((rule) => rule.type === 'conditionalValidation');
  const exempt = [...(field.optional ? [undefined] : []), ...(field.nullable ? [null] : [])];
  field.problems.push(...unsupported(field, transformation, rules));

  const hidden = (inward: boolean) =>
    excluded(excludes, inward) || (exposedOnly && !isOwn && !applies(expose, inward));
  const method = isMethod(target.prototype as object, key);
  if (hidden(true) || method) field.input = false;
  const computed = method || (!isOwn && isComputed(backingOf(target.prototype as object, key)));
  if (hidden(false) || (computed && !expose)) field.output = false;
  field.name ??= expose?.name;
  field.groups ??= expose?.groups;
  field.mapped = true;
  field.foreign = !isOwn;
  if (!isOwn || conditions.length > 0) field.optional ??= true;
  if (conditions.length > 0) field.nullable ??= true;

  let dto: DtoType | undefined;
  const untyped = !('type' in field) && (!isOwn || !!typeEntry);
  if (untyped) {
    const design = method ? undefined : designType(target, key);
    field.type = makeType(() => (dto = dtoType(typeEntry, design, rules)).converter);
  }

  const transformsInput = transforms.some(({ options }) => applies(options, true));
  if (transforms.length > 0 || method) {
    field.always = transforms.length > 0 && !!expose;
    const isNested = rules.some((rule) => rule.type === 'nestedValidation');
    field.adapt = (type: Converter) => {
      const order = untyped && typeEntry ? 'type-first' : 'transform-first';
      const adapted =
        transforms.length > 0 ? transformed(type, transforms, key, order, isNested) : type;
      return method ? called(adapted) : adapted;
    };
  }

  // What a @Transform returns is the program's own business.
  const checksType = untyped && !!typeEntry && !transformsInput;
  if (rules.length === 0 && !checksType) return;
  field.rulesFor = (groups) =>
    rulesOf(
      {
        owner: target.name,
        key,
        secret: field.output === false,
        exempt,
        lastly: checksType ? (value, run, depth) => dto?.lastly?.(value, run, depth) : undefined,
      },
      rulesIn(groups),
    );
  if (field.lazy && field.rulesFor(undefined)!.async) {
    field.problems.push(
      'a lazy field cannot have an asynchronous rule, since a read cannot wait. Remove @Lazy',
    );
  }
}

/** Reads class-transformer's and class-validator's decorators as field metadata. */
export const readForeignDecorators: Interop = (target, declarations, problems) => {
  const { properties, exposedOnly } = transformerMetadata(target);
  const byGroups = new Map<readonly string[] | undefined, Map<string, Rule[]>>();
  const decorated = (groups?: readonly string[]) =>
    cached(byGroups, groups, () => rulesByKey(target, groups));
  const keys = new Set([
    ...declarations.keys(),
    ...inheritedFirst(decorated()),
    ...properties.keys(),
  ]);
  const onlyExcludes =
    declarations.size + decorated().size === 0 &&
    properties.size > 0 &&
    !exposedOnly &&
    [...properties.values()].every(
      ({ excludes }) => excluded(excludes, false) && excluded(excludes, true),
    );
  if (onlyExcludes) {
    problems.push(
      'it only says what to leave out, and undecorated properties are never mapped. Add @Expose() to the others',
    );
  }

  if (keys.delete(undefined as never)) {
    problems.push(
      'it has a rule on the class itself. Put it on a property, or write @Model({ after })',
    );
  }

  for (const key of keys) {
    const declared = declarations.get(key);
    const carrier = declared && carrierOf(declared);
    if (!carrier && !properties.has(key) && !decorated().has(key)) continue;
    const field = declared ?? newDeclaration(key);
    declarations.set(key, field);
    absorb(
      target,
      field,
      properties.get(key) ?? { transforms: [], excludes: [] },
      exposedOnly,
      (groups) => [
        ...(decorated(groups).get(key) ?? []),
        ...((carrier && rulesByKey(carrier, groups).get(key)) ?? []),
      ],
    );
  }
  return exposedOnly;
};

/** class-validator lists a class's own properties first, and JSON should have its parents' first. */
function inheritedFirst(rules: Map<string, Rule[]>): string[] {
  const eldest = (key: string) =>
    Math.min(...rules.get(key)!.map((rule) => lineage(rule.target).length));
  return [...rules.keys()].sort((a, b) => eldest(a) - eldest(b));
}
