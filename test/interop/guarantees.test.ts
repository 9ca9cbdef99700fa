import { Exclude, Expose } from 'class-transformer';
import { IsString, Min, registerDecorator } from 'class-validator';
import { Attr, defineClass, IntersectionType, t } from 'embody';
import { instanceToInstance, instanceToPlain, plainToInstance, validateSync } from 'embody/compat';
import { errorOf, mapper } from '../support/mapper';

const isFree = (target: object, propertyName: string) =>
  registerDecorator({
    name: 'isFree',
    target: target.constructor,
    propertyName,
    async: true,
    validator: { validate: async (value) => value !== 'taken' },
  });

describe('the class that a coercion starts from', () => {
  const coercedFrom = (rule) => {
    const From = defineClass('From', { name: { type: String, rules: [rule] } });
    return defineClass('Row', { name: t.coerce(String, From, ({ name }) => name) });
  };

  test('has its asynchronous rules awaited', async () => {
    const Row = coercedFrom(isFree);
    await expect(mapper.fromJSONAsync(Row, { name: { name: 'taken' } })).rejects.toMatchObject({
      issues: [{ path: ['name', 'name'], code: 'constraint' }],
    });
    expect(await mapper.fromJSONAsync(Row, { name: { name: 'a' } })).toEqual({ name: 'a' });
  });

  test('has its rules run by plainToInstance, since validate comes too late for them', () => {
    expect(() => plainToInstance(coercedFrom(Min(1)), { name: { name: 'a' } })).toThrow(
      'expected a string',
    );
  });
});

test('validateSync runs the test of t.refine', () => {
  const Row = defineClass('Row', {
    evens: [t.refine(t.int, (n) => n % 2 === 0, 'an even number')],
  });
  expect(JSON.stringify(validateSync(Object.assign(new Row(), { evens: [1] })))).toContain(
    'an even number',
  );
});

test('excludePrefixes hides a field of a lossless instance', () => {
  const Row = defineClass('Row', { id: t.int, _key: String });
  const row = mapper.fromJSON(Row, { id: 1, _key: 'a' }, { lossless: true });
  expect(instanceToPlain(row, { excludePrefixes: ['_'] })).toEqual({ id: 1 });
});

test('plainToInstance stops at maxIssues and maxDepth', () => {
  const Row = defineClass('Row', { id: t.int });
  const many = Array.from({ length: 30_000 }, () => ({ id: 'x' }));
  const { issues } = errorOf(() => plainToInstance(Row, many));
  expect([issues.length, issues[99].path, issues[100].code]).toEqual([101, [99, 'id'], 'limit']);

  const deep = Array.from({ length: 20_000 }).reduce((inner) => [inner], []);
  const [issue] = errorOf(() => plainToInstance(Row, deep)).issues;
  expect([issue.code, issue.path.length]).toEqual(['limit', 500]);
});

test('instanceToInstance leaves out the fields of other groups, at any depth', () => {
  const Inner = defineClass('Inner', { note: { type: String, groups: ['admin'] } });
  const outer = mapper.fromJSON(
    defineClass('Outer', { inner: Inner }),
    { inner: { note: 'a' } },
    { groups: ['admin'] },
  );
  expect(instanceToInstance(outer).inner.note).toBeUndefined();
  expect(outer.inner.note).toBe('a');
});

test('an intersection keeps what the earlier of two DTOs hides', () => {
  class First {
    @Exclude({ toPlainOnly: true }) @IsString() a!: string;
    @Expose({ groups: ['admin'] }) b!: string;
  }
  class Second {
    @Exclude({ toClassOnly: true }) @IsString() a!: string;
    @Expose() b!: string;
  }
  const both = Object.assign(new (IntersectionType(First, Second))(), { a: 'a', b: 'b' });
  expect(mapper.toJSON(both)).toEqual({});
  expect(mapper.toJSON(both, { groups: ['admin'] })).toEqual({ b: 'b' });
});

test('JSON.stringify leaves out what @Exclude hides in a model', () => {
  class User {
    @Attr(String) name!: string;
    @Exclude({ toPlainOnly: true }) @Attr(String) password!: string;
  }
  expect(JSON.stringify(mapper.fromJSON(User, { name: 'a', password: 'b' }))).toBe('{"name":"a"}');
});
