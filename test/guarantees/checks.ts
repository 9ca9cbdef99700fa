// The four guarantees, as checks of one route on one subject.
import { deepStrictEqual, doesNotMatch, match, ok } from 'node:assert/strict';
import { DefinitionError, Mapper } from 'embody';
import type { Subject } from './holders.js';

/** Gives an instance of the subject's class for a leaf's JSON, or throws. */
export type WayIn = (subject: Subject, leaf: object) => unknown;

/** Gives whatever is sent out for an instance. `read` makes that instance, with more options. */
export type WayOut = (read: (options?: object) => any, subject: Subject) => unknown;

/** Changes an instance in place by a leaf's JSON, or throws. */
export type WayToChange = (instance: any, subject: Subject, leaf: object) => unknown;

const VISIBLE = { id: 1, note: 'shown', later: 2, token: 'written', serial: 5 };
const HIDDEN = { password: 'SECRET password', internal: 'SECRET internal' };

/** An error may be passed on whole, to a client or to a log. */
const textOf = (value: any): string =>
  typeof value === 'string' ? value : `${value?.message ?? ''} ${JSON.stringify(value)}`;

/** Compares values of any realm by what they hold. */
const assertSame = (actual: unknown, expected: unknown) =>
  deepStrictEqual(
    ...([actual, expected].map((each) => JSON.parse(JSON.stringify(each))) as [any, any]),
  );

async function refusalOf(work: () => unknown, what: string): Promise<string> {
  try {
    await work();
  } catch (error) {
    // A crash is no refusal.
    if (error instanceof DefinitionError || /^(Type|Range)Error/.test(String(error))) throw error;
    return textOf(error);
  }
  throw new Error(`${what} was accepted`);
}

const tooDeep = Array.from({ length: 510 }).reduce((inner) => ({ in: inner }), 'x');

const BAD_LEAVES: Record<string, object> = {
  'a wrong type': { serial: 'SHOWN' },
  'a wrong type in a lazy field': { later: 'SHOWN' },
  'a broken rule': { label: 'SHO' },
  'what after refuses': { note: 'forbidden' },
  'a bad secret': { token: 'SEC', password: 'SEC' },
  'a value past maxDepth': { extra: tooDeep },
};

function assertNoSecret(refusal: string, { isSecret }: Subject): void {
  doesNotMatch(refusal, /SEC/);
  if (isSecret) doesNotMatch(refusal, /SHO/);
}

/** `isTrusted`: the values are the program's own, so they may set a field that no input may. */
export async function checkWayIn(wayIn: WayIn, subject: Subject, isTrusted = false): Promise<void> {
  const instance = await wayIn(subject, { ...VISIBLE, ...HIDDEN, banned: true });
  const { password, internal, banned } = subject.leafOf(instance);
  assertSame({ password, internal, banned }, { password: HIDDEN.password, banned: isTrusted });
  // `lossless` writes back the keys that were sent, even one that it did not read.
  const asWritten = { ...subject, input: subject.output };
  const whole = { ...VISIBLE, banned: false };
  const written = Mapper.toJSON(await wayIn(asWritten, { ...whole, ...HIDDEN }), {
    type: subject.type,
  });
  assertSame(written, subject.output(whole));

  for (const [what, bad] of Object.entries(BAD_LEAVES)) {
    // Only an unread lazy field may wait.
    const read = async () => Mapper.force(await wayIn(subject, { id: 1, ...bad }));
    assertNoSecret(await refusalOf(read, what), subject);
  }
}

/** A stored instance, with a value in each field that is hidden or protected. */
export function stored(subject: Subject, options?: object): any {
  const json = subject.input({ ...VISIBLE, ...HIDDEN });
  return Mapper.fromJSON(subject.type, json, { groups: ['admin'], ...options });
}

export async function checkWayOut(wayOut: WayOut, subject: Subject): Promise<void> {
  const text = textOf(await wayOut((options) => stored(subject, options), subject));
  doesNotMatch(text, /SECRET/);
  match(text, /shown/);
}

function banned(subject: Subject): any {
  const instance = stored(subject);
  subject.leafOf(instance).banned = true;
  return instance;
}

const STORED = { ...VISIBLE, ...HIDDEN, banned: true };

export async function checkWayToChange(change: WayToChange, subject: Subject): Promise<void> {
  const instance = banned(subject);
  const leaf = () => ({ ...subject.leafOf(instance) });
  const refusals: Record<string, object> = { ...BAD_LEAVES };
  if (!subject.isInArray) refusals['a readonly field'] = { serial: 7 };
  for (const [what, bad] of Object.entries(refusals)) {
    const refusal = await refusalOf(() => change(instance, subject, { id: 1, ...bad }), what);
    assertNoSecret(refusal, subject);
    assertSame(leaf(), STORED);
  }

  await change(instance, subject, { id: 1, label: 'changed', internal: 'sent', banned: false });
  // The elements of a new array are new objects.
  const kept = subject.isInArray
    ? { note: 'none', password: 'SECRET default', banned: false, serial: 0 }
    : STORED;
  assertSame(leaf(), { id: 1, ...kept, label: 'changed' });
}

/** A copy shares nothing with its original, and lacks nothing of it. */
export function checkCopy(copy: (instance: any) => any, subject: Subject): void {
  const instance = banned(subject);
  const leaf = subject.leafOf(copy(instance));
  ok(leaf !== subject.leafOf(instance), 'the leaf is shared');
  assertSame({ ...leaf }, STORED);
}

/** An instance that the program has left wrong does not pass. */
export async function checkValidation(validate: (instance: any) => unknown, subject: Subject) {
  await validate(Mapper.force(stored(subject)));
  for (const bad of [{ id: -5 }, { label: 'SHO' }, { token: 'SEC' }, { note: 5 }]) {
    const instance = stored(subject);
    Object.assign(subject.leafOf(instance), bad);
    assertNoSecret(await refusalOf(() => validate(instance), JSON.stringify(bad)), subject);
  }
}

/** `mapper` reads keys in any case. */
export function checkOtherSpellings(mapper: Mapper, subject: Subject): void {
  const shouted = {
    ID: 1,
    NOTE: 'shown',
    PASSWORD: 'SECRET',
    Internal: 'SECRET',
    BANNED: 'PROTECTED',
  };
  const instance: any = mapper.force(mapper.fromJSON(subject.type, subject.input(shouted)));
  if (!subject.isInArray)
    mapper.patch(
      instance,
      subject.output({ Password: 'SECRET', INTERNAL: 'SECRET', Banned: 'PROTECTED' }),
    );
  const { note, password, internal, banned } = subject.leafOf(instance);
  assertSame(
    { note, password, internal, banned },
    { note: 'shown', password: 'SECRET', banned: false },
  );
  for (const text of [mapper.stringify(instance), Mapper.stringify(instance)]) {
    doesNotMatch(text, /SECRET/);
    // `lossless` writes back a key that it did not read, in any spelling.
    if (!text.includes('NOTE')) doesNotMatch(text, /PROTECTED/);
  }
}

/** `mapper` has `storage`, so it holds nothing back, and still skips no check. */
export async function checkStorage(mapper: Mapper, subject: Subject): Promise<void> {
  const text = mapper.stringify(banned(subject));
  doesNotMatch(text, /dropped/);
  const instance = mapper.parse(subject.type, text);
  assertSame({ ...subject.leafOf(instance) }, STORED);
  doesNotMatch(Mapper.stringify(instance), /SECRET/);
  for (const [what, bad] of Object.entries(BAD_LEAVES)) {
    const read = () =>
      mapper.force(mapper.fromJSON(subject.type, subject.input({ id: 1, ...bad })));
    assertNoSecret(await refusalOf(read, what), subject);
  }
}

/** What `toProps` gives, `create` takes. */
export function checkProps(subject: Subject): void {
  const instance = stored(subject);
  const copy = Mapper.create(subject.type, Mapper.toProps(instance as object));
  assertSame(Mapper.toJSON(copy), Mapper.toJSON(instance));
}

/** `mapper` omits defaults. */
export function checkSparse(mapper: Mapper, { type, input }: Subject): void {
  const instance = mapper.fromJSON(type, input({ id: 1, password: 'SECRET', serial: 5 }));
  const text = mapper.stringify(instance);
  doesNotMatch(text, /SECRET/);
  assertSame(Mapper.toJSON(Mapper.parse(type, text)), Mapper.toJSON(instance));
}

/** Runs a check on each subject, and gives what went wrong. */
export async function failuresOf(subjects: Subject[], check: (subject: Subject) => unknown) {
  const failures: string[] = [];
  for (const subject of subjects) {
    try {
      await check(subject);
    } catch (error: any) {
      failures.push(`${subject.name}: ${String(error.message).replace(/\s+/g, ' ').slice(0, 300)}`);
    }
  }
  return failures;
}
