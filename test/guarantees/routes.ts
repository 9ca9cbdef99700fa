// The columns of the table. A route's name starts with the call that it stands for.
import { inspect } from 'node:util';
import { text } from 'node:stream/consumers';
import * as original from 'class-transformer';
import { defineClass, Mapper, PartialType, t } from 'embody';
import * as compat from 'embody/compat';
import {
  checkCopy,
  checkValidation,
  checkWayIn,
  checkWayOut,
  checkWayToChange,
  stored,
  type WayIn,
  type WayOut,
  type WayToChange,
} from './checks';
import type { Subject } from './holders';

type Check = (subject: Subject) => unknown;

function formOf(json: unknown, name = '', form = new URLSearchParams()): URLSearchParams {
  if (typeof json !== 'object') form.append(name, String(json));
  else
    for (const [key, item] of Object.entries(json!))
      formOf(item, name ? `${name}[${key}]` : key, form);
  return form;
}

function validated(instance: any) {
  const errors = compat.validateSync(instance);
  if (errors.length > 0) throw errors;
  return instance;
}

function valueOf(result: any) {
  if (result.issues ?? result.error) throw result.issues ?? result.error;
  return result.value;
}

/** Gives `make`, with one answer for each class. */
function perClass(make: (type: any) => any) {
  const made = new Map();
  return (type) => made.get(type) ?? made.set(type, make(type)).get(type);
}

const slotFor = perClass((type) =>
  defineClass('Slot', { held: { type, optional: true } }, { checkWrites: true }),
);
const updateFor = perClass((type) => PartialType(type));

const waysIn = (mapper: Mapper): Record<string, WayIn> => ({
  fromJSON: ({ type, input }, leaf) => mapper.fromJSON(type, input(leaf)),
  tryFromJSON: ({ type, input }, leaf) => valueOf(mapper.tryFromJSON(type, input(leaf))),
  fromJSONAsync: ({ type, input }, leaf) => mapper.fromJSONAsync(type, input(leaf)),
  'prepare, then fromJSON': ({ type, input }, leaf) => {
    mapper.prepare(type);
    return mapper.fromJSON(type, input(leaf));
  },
  parse: ({ type, input }, leaf) => mapper.parse(type, JSON.stringify(input(leaf))),
  fromForm: ({ type, output }, leaf) => mapper.fromForm(type, formOf(output(leaf))),
  tryFromForm: ({ type, output }, leaf) => valueOf(mapper.tryFromForm(type, formOf(output(leaf)))),
  stream: async ({ type, input }, leaf) =>
    (await mapper.stream(type, JSON.stringify([input(leaf)])).next()).value,
  schema: ({ type, input }, leaf) =>
    valueOf(mapper.schema(type)['~standard'].validate(input(leaf))),
  'patch, into an empty field': ({ type, input }, leaf) =>
    mapper.patch<any>(mapper.fromJSON(slotFor(type), {}), { held: input(leaf) }).held,
  'force, after an assignment': ({ type, input, hasReference }, leaf) => {
    const slot: any = mapper.fromJSON(slotFor(type), {});
    slot.held = hasReference ? mapper.fromJSON(type, input(leaf)) : input(leaf);
    return slot.held;
  },
});

const trustedWaysIn = (mapper: Mapper): Record<string, WayIn> => ({
  create: ({ type, props }, leaf) => mapper.create(type, props(leaf)),
  'clone, with changes': ({ type, props }, leaf) =>
    mapper.clone<any>(mapper.create(slotFor(type)), { held: props(leaf) }).held,
});

function edited(instance: any, subject: Subject, changes: object) {
  Object.assign(subject.leafOf(instance), changes);
  return instance;
}

const SECRET_EDITS = { password: 'SECRET new', internal: 'SECRET new', note: 'shown anew' };

const waysOut = (mapper: Mapper): Record<string, WayOut> => ({
  toJSON: (read) => mapper.toJSON(read()),
  'toJSON, within an unknown value': (read) => mapper.toJSON({ in: [read()] }, { type: t.unknown }),
  'toJSON, of a plain copy': (read, { type }) =>
    mapper.toJSON({ ...read(), ...fieldsOf(read()) }, { type }),
  'toJSON, under lossless': (read) => mapper.toJSON(read({ lossless: true })),
  'toJSON, with kept keys': (read) => mapper.toJSON(read({ unknownKeys: 'keep' })),
  'toJSON, of a lossless field that was not read': (_, subject) => {
    const Unread = defineClass('Unread', { held: { type: subject.type, input: false } });
    const held = subject.input({ id: 1, note: 'shown', password: 'SECRET', internal: 'SECRET' });
    const json = mapper.toJSON(mapper.fromJSON(Unread, { held }, { lossless: true }));
    // Nothing is known of such JSON, so it is all left out.
    return subject.isConverted ? ['shown', json] : json;
  },
  'toJSON, of what was read under storage': (read) =>
    mapper.toJSON(read({ storage: true, lossless: true, groups: [] })),
  toProps: (read) => mapper.toProps(read()),
  'toProps, under lossless': (read) => mapper.toProps(read({ lossless: true })),
  stringify: (read) => mapper.stringify(read({ lossless: true })),
  toForm: (read) => [...(mapper.toForm(read()) as any)],
  stringifyStream: (read) => text(mapper.stringifyStream([read()])),
  'schema, for output': (read, { type }) =>
    mapper.schema(type, { io: 'output' })['~standard'].validate(read()),
  diff: (read, subject) => mapper.diff(read(), edited(read(), subject, SECRET_EDITS)),
  changes(read, subject) {
    const instance = edited(read({ lossless: true }), subject, SECRET_EDITS);
    try {
      return mapper.changes(instance);
    } catch (error) {
      // An array is sent whole, and would lose what is hidden in it.
      if (/cannot replace this array/.test(String(error))) return ['shown', String(error)];
      throw error;
    }
  },
  // A schema has no values, so these two show only that it has no secret.
  toJSONSchema: (_, { type }) => [
    'shown',
    mapper.toJSONSchema(type),
    mapper.toJSONSchema(type, { io: 'output' }),
  ],
  describe: (_, { type }) => ['shown', mapper.describe(type)],
});

/** Fields that live on the prototype, which a spread misses. */
const fieldsOf = (instance: any) =>
  Object.fromEntries(
    Mapper.describe(instance.constructor).fields.map(({ key }) => [key, instance[key]]),
  );

const updateOf = (mapper: Mapper, { type, output }: Subject, leaf: object) =>
  mapper.fromJSON(updateFor(type), output(leaf), { force: true });

const waysToChange = (mapper: Mapper): Record<string, WayToChange> => ({
  patch: (instance, { output }, leaf) => mapper.patch(instance, output(leaf)),
  'patch, by a PartialType': (instance, subject, leaf) =>
    mapper.patch(instance, updateOf(mapper, subject, leaf)),
});

function checkDiff(mapper: Mapper, subject: Subject): void {
  const before = stored(subject);
  const after = edited(stored(subject), subject, { note: 'changed', later: 3, token: undefined });
  const patched = mapper.patch(mapper.clone(before), mapper.diff(before, after));
  expect(mapper.toJSON(patched)).toEqual(mapper.toJSON(after));
}

/** `clear` is no way around `readonly`, and `has` tells nothing of a value. */
function checkClear(mapper: Mapper, subject: Subject): void {
  const leaf = subject.leafOf(stored(subject));
  expect(() => mapper.clear(leaf, 'serial')).toThrow('the field is readonly');
  expect(mapper.has(leaf, 'serial')).toBe(true);
}

const checksOf = <Way>(ways: Record<string, Way>, check: (way: Way, subject: Subject) => unknown) =>
  Object.fromEntries(
    Object.entries(ways).map(([name, way]) => [name, (subject) => check(way, subject)]),
  );

export const mapperRoutes = (mapper: Mapper): Record<string, Check> => ({
  ...checksOf(waysIn(mapper), checkWayIn),
  ...checksOf(trustedWaysIn(mapper), (way, subject) => checkWayIn(way, subject, true)),
  ...checksOf(waysOut(mapper), checkWayOut),
  ...checksOf(waysToChange(mapper), checkWayToChange),
  clone: (subject) => checkCopy((instance) => mapper.clone(instance), subject),
  'diff, then patch': (subject) => checkDiff(mapper, subject),
  clear: (subject) => checkClear(mapper, subject),
  has: (subject) => checkClear(mapper, subject),
});

const compatWaysIn: Record<string, WayIn> = {
  plainToInstance: ({ type, input }, leaf) => validated(compat.plainToInstance(type, input(leaf))),
  deserialize: ({ type, input }, leaf) =>
    validated(compat.deserialize(type, JSON.stringify(input(leaf)))),
};

const otherWaysOut: Record<string, WayOut> = {
  // It writes no Set and no Map, so the leaf is given too.
  'JSON.stringify': (read, { leafOf }) => JSON.stringify([read(), leafOf(read())]),
  'instanceToPlain, class-transformer’s own': (read, { leafOf }) =>
    original.instanceToPlain([read(), leafOf(read())]),
  instanceToPlain: (read) => compat.instanceToPlain({ in: [read({ lossless: true })] }),
  classToPlainFromExist: (read) => compat.classToPlainFromExist(read(), {}),
  serialize: (read) => compat.serialize(read()),
};

/** It checks nothing, and makes no class that has no `@Type`, so only what it leaves out is tried. */
function checkOriginal({ type, output, props, isLazy, hasReference }: Subject): void {
  // A lazy field inflates what is assigned to it, so that must be JSON, and need no document.
  if (isLazy && hasReference) return;
  for (const around of isLazy ? [output] : [output, props]) {
    const json = around({
      id: 1,
      note: 'shown',
      banned: 'PROTECTED',
      internal: 'PROTECTED',
      password: 'SECRET',
    });
    const instance = original.plainToInstance(type, json);
    expect(inspect(instance, { depth: null })).not.toContain('PROTECTED');
    expect(JSON.stringify(original.instanceToPlain(instance))).not.toContain('SECRET');
  }
}

const ADMIN = { groups: ['admin'] };

export const OTHER_ROUTES: Record<string, Check> = {
  ...checksOf(compatWaysIn, checkWayIn),
  ...checksOf(otherWaysOut, checkWayOut),
  plainToClassFromExist: (subject) =>
    checkWayToChange(
      (instance, { output }, leaf) => compat.plainToClassFromExist(instance, output(leaf)),
      subject,
    ),
  instanceToInstance: (subject) =>
    checkCopy((instance) => compat.instanceToInstance(instance, ADMIN), subject),
  classToClassFromExist: (subject) =>
    checkCopy(
      (instance) => compat.classToClassFromExist(instance, new instance.constructor(), ADMIN),
      subject,
    ),
  'plainToInstance, class-transformer’s own': checkOriginal,
  validateSync: (subject) => checkValidation(validated, subject),
  validate: (subject) =>
    checkValidation(
      async (instance) => valueOf({ error: (await compat.validate(instance))[0] }),
      subject,
    ),
  validateOrReject: (subject) => checkValidation(compat.validateOrReject, subject),
};
