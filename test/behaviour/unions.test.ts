import { defineClass, t } from 'embody';
import { mapper } from '../support/mapper';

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
