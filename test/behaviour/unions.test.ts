import { Attr, Coerce, defineClass, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const coerce = { coerce: true };
const optional = (type) => ({ type, optional: true });

describe('a member of a union that an earlier one would shadow', () => {
  const Org = defineClass('Org', { org: String });
  const Project = defineClass('Project', {
    org: String,
    project: { type: String, aliases: ['p'] },
  });
  const Task = defineClass('Task', { org: String, project: String, task: t.int });
  const Loose = defineClass('Loose', { note: optional(String) });
  const type = t.union(Org, Project, Task);

  test.each([
    [{ org: 'o' }, Org],
    [{ org: 'o', other: 1 }, Org],
    [{ org: 'o', project: 'p' }, Project],
    [{ org: 'o', p: 'p' }, Project],
    [{ org: 'o', project: 'p', task: 1 }, Task],
    [{ org: 'o', task: 1 }, Org],
  ])('wins when its own keys are there: %j', (json, Class) => {
    expect(mapper.fromJSON(type, json)).toBeInstanceOf(Class);
  });

  test('also within lists, records and classes, and for a patch', () => {
    const json = { org: 'o', project: 'p' };
    const holding = (d) => defineClass('Holder', { d });
    const read = (wrap, value): any => mapper.fromJSON(t.union(wrap(Org), wrap(Project)), value);
    const found = [
      read(t.array, [{ org: 'o', project: 'q' }, json])[1],
      read(t.record, { d: json }).d,
      read(holding, { d: json }).d,
    ];
    const patched = mapper.patch(mapper.fromJSON(holding(type), { d: { org: 'o' } }), { d: json });
    for (const each of [...found, patched.d]) expect(each).toBeInstanceOf(Project);
  });

  test('also where it adds only a nested name, or a rest', () => {
    const x = { type: t.int, name: ['a', 'x'] };
    const json = { a: { x: 1, y: 2 }, z: 3 };
    for (const more of [
      { type: t.int, name: ['a', 'y'] },
      { type: t.record(t.int), rest: true },
    ]) {
      const More = defineClass('More', { x, more });
      expect(mapper.fromJSON(t.union(defineClass('Less', { x }), More), json)).toBeInstanceOf(More);
    }
  });

  test('also behind a class with no required field, under coercion, and as a plain copy', () => {
    expect(mapper.fromJSON(t.union(Loose, Org), { org: 'o' })).toBeInstanceOf(Org);
    expect(mapper.fromJSON(type, { org: 1, project: 2 }, coerce)).toBeInstanceOf(Project);
    const copy = { org: 'o', project: 'p' };
    expect(mapper.toJSON(copy, { type })).toEqual(copy);
  });
});

describe('a union rules classes out by their keys', () => {
  const made: string[] = [];
  const counted = (name: string, fields: object) =>
    defineClass(name, { note: { type: t.unknown, default: () => made.push(name) }, ...fields });
  const Payment = t.union(
    counted('Card', { year: t.int, last4: String }),
    counted('Bank', { iban: String }),
    counted('Cash', { kind: t.literal('cash') }),
  );

  test('so it builds no other', () => {
    made.length = 0;
    mapper.fromJSON([Payment], [{ iban: 'DE1' }, { kind: 'cash' }, { year: 1, last4: '1' }]);
    expect(made).toEqual(['Bank', 'Cash', 'Card']);
  });

  test('and still says what is wrong for each', () => {
    expect(errorOf(() => mapper.fromJSON(Payment, { year: 1.5, iban: 1 })).message).toBe(
      '$: expected an object (Card) or an object (Bank) or an object (Cash), got an object; ' +
        'as an object (Card), $.year: expected an integer, got 1.5; ' +
        'as an object (Bank), $.iban: expected a string, got 1; add @Coerce to convert it; ' +
        'as an object (Cash), $.kind: expected "cash", but the key is missing',
    );
  });

  test('but not one whose function may rename them', () => {
    @Coerce(({ old }) => ({ name: old }))
    class Renamed {
      @Attr(String) name!: string;
    }
    expect(mapper.fromJSON(t.union(Payment, Renamed), { old: 'a' })).toBeInstanceOf(Renamed);
  });
});

describe('a bad value under a key that only the larger of two classes has', () => {
  const Basic = defineClass('Basic', { to: String });
  const Limited = defineClass('Limited', { to: String, limit: t.int });
  const bad = { to: 'a', limit: '5' };

  test('is an issue, and not dropped', () => {
    const Other = defineClass('Other', { from: String });
    const Optional = defineClass('Optional', {
      to: String,
      limit: { type: t.int, optional: true },
    });
    const holding = (child) => defineClass('Holder', { child });
    for (const type of [t.union(Basic, Limited), t.union(Other, Basic, Optional, String)]) {
      expect(issuesOf(() => mapper.fromJSON(type, bad))).toEqual(['type at $.limit']);
    }
    const lists = t.union([Basic], [Limited]);
    expect(issuesOf(() => mapper.fromJSON(lists, [bad]))).toEqual(['type at $.0.limit']);
    const holders = t.union(holding(Basic), holding(Limited));
    expect(issuesOf(() => mapper.fromJSON(holders, { child: bad }))).toEqual([
      'type at $.child.limit',
    ]);
  });

  test('is converted under standard coercions, in either order', () => {
    for (const type of [t.union(Basic, Limited), t.union(Limited, Basic)]) {
      expect(mapper.fromJSON(type, bad, { coerce: true })).toEqual({ to: 'a', limit: 5 });
    }
  });

  test('still gives the smaller if that is listed last, or a tag or a missing key rules the larger out', () => {
    const Tagged = defineClass('Tagged', { to: String, limit: t.literal('none') });
    const Timed = defineClass('Timed', { to: String, limit: t.int, period: String });
    for (const type of [t.union(Limited, Basic), t.union(Basic, Tagged), t.union(Basic, Timed)]) {
      expect(mapper.fromJSON(type, bad)).toBeInstanceOf(Basic);
    }
  });
});

const instant = new Date(Date.UTC(2022, 7, 20, 16, 36));

const inflate = (type, value) => mapper.fromJSON(t.tuple(type), [value])[0];

describe('unions', () => {
  const Cat = defineClass('Cat', { lives: t.int });
  const Dog = defineClass('Dog', { bark: String });
  const Pet = t.union(Cat, Dog);

  test('take the first member that fits, and keep an instance of a later one', () => {
    expect(mapper.fromJSON(Pet, { bark: 'woof' })).toBeInstanceOf(Dog);
    expect(mapper.fromJSON(Pet, { bark: 'woof', lives: 1 })).toBeInstanceOf(Cat);
    const dog = Object.assign(new Dog(), { bark: 'woof', lives: 1 });
    expect(mapper.fromJSON(Pet, dog)).toBe(dog);
    expect(mapper.toJSON(dog, { type: Pet })).toEqual({ bark: 'woof' });
    expect(inflate(t.union(Date, String), '2022-08-20T16:36Z')).toEqual(instant);
  });

  test('read what a later member wrote as an earlier one, if that takes it', () => {
    const again = (type) => inflate(type, mapper.toJSON(1n, { type }));
    const Size = t.enum(['s', 'm'], { fallback: 'other' });
    expect(again(t.union(String, BigInt))).toBe('1');
    expect(again(t.union(Size, BigInt))).toBe('other');
    expect(again(t.union(BigInt, Size))).toBe(1n);
  });

  test('deflate a plain copy by the member that it fits', () => {
    expect(mapper.toJSON({ bark: 'woof' }, { type: Pet })).toEqual({ bark: 'woof' });
  });

  test('prefer an exact member to a coercion', () => {
    const type = [t.union(Number, String)];
    expect(mapper.fromJSON(type, ['12', true], { coerce: true })).toEqual(['12', 'true']);
  });

  test('say why each member failed', () => {
    expect(errorOf(() => mapper.fromJSON(Pet, { lives: 'x' })).message).toMatch(
      /Cat.*\$\.lives: expected an integer.*Dog.*\$\.bark/,
    );
    expect(issuesOf(() => mapper.fromJSON(t.union(Number, Cat), { lives: 'x' }))).toEqual([
      'type at $.lives',
    ]);
    expect(errorOf(() => inflate(t.union(Number, Cat), '1')).message).toContain('add @Coerce');
  });

  test('warn only for the member that was taken', () => {
    const onWarning = jest.fn();
    mapper.fromJSON(Pet, { bark: 'woof', age: 2 }, { unknownKeys: 'warn', onWarning });
    expect(onWarning.mock.calls.map(([issue]) => issue.path)).toEqual([['age']]);
  });
});
