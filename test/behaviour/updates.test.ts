import { Attr, Coerce, defineClass, Obj, PartialType, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

class Profile {
  @Attr(String) bio = '';
  @Attr([String]) tags: string[] = [];
  @Attr(Boolean, { input: false }) banned = false;
  @Attr(t.int, { readonly: true, default: 0 }) no!: number;
  @Attr(Date, { readonly: true, optional: true }) since?: Date;
  @Coerce((pin: string) => `hash of ${pin}`) @Attr(String, { optional: true }) pin?: string;
}

class User {
  @Attr(String) name!: string;
  @Attr(String, { input: false }) role = 'member';
  @Obj(Profile) profile!: Profile;
}

const UserUpdate = PartialType(User);

function storedUser() {
  const profile = { bio: 'a', tags: ['x'], banned: true, no: 5, since: '2024-01-01' };
  return mapper.create(User, { name: 'root', profile });
}

const byUpdate = (json) => mapper.patch(storedUser(), mapper.fromJSON(UserUpdate, json));

describe('a PartialType as a patch', () => {
  test.each([
    { profile: { bio: 'b' } },
    { profile: { bio: '' } },
    { profile: { tags: [] } },
    { profile: { no: 5, since: '2024-01-01T00:00:00.000Z', banned: false } },
    { profile: { pin: '1234' } },
    { name: 'admin', role: 'admin', profile: {} },
  ])('does what its JSON does: %j', (json) => {
    const user = byUpdate(json);
    expect(user).toEqual(mapper.patch(storedUser(), json));
    expect(user).toMatchObject({ role: 'member', profile: { banned: true, no: 5 } });
  });

  test('is refused where its JSON is', () => {
    const json = { profile: { bio: 'b', no: 7 } };
    expect(issuesOf(() => byUpdate(json))).toEqual(['readonly at $.profile.no']);
  });

  test('takes what the program has changed in it since', () => {
    const update = mapper.fromJSON(UserUpdate, { profile: {} });
    update.profile!.tags.push('y');
    expect(mapper.patch(storedUser(), update).profile).toMatchObject({ bio: 'a', tags: ['y'] });
  });

  test('resets nothing once it is spread', () => {
    const update = mapper.fromJSON(UserUpdate, { profile: { bio: 'b' } });
    const { profile } = mapper.patch(storedUser(), { ...update });
    expect(profile).toMatchObject({ bio: 'b', tags: ['x'], banned: true, no: 5 });
  });
});

test('a field that the target does not read is not taken from another class', () => {
  const dto = mapper.fromJSON(defineClass('Dto', { name: String, role: String }), {
    name: 'new',
    role: 'admin',
  });
  expect(mapper.patch(storedUser(), dto)).toMatchObject({ name: 'new', role: 'member' });
  expect(mapper.clone(storedUser(), dto)).toMatchObject({ name: 'new', role: 'member' });
  expect(mapper.clone(storedUser(), { role: 'admin' }).role).toBe('admin');
});

test('an instance in a plain patch takes the place of one that has nothing to protect', () => {
  const Point = defineClass('Point', { x: t.int });
  const shape = mapper.fromJSON(defineClass('Shape', { at: Point }), { at: { x: 1 } });
  const at = mapper.create(Point, { x: 2 });
  expect(mapper.patch(shape, { at }).at).toBe(at);
});

test('a t.partial keeps its other keys, under any naming', () => {
  const Part = defineClass(
    'Part',
    { firstName: String, lastName: String, pin: { type: String, output: false } },
    { naming: 'snake_case' },
  );
  const Draft = defineClass('Draft', { part: t.partial(Part) });
  const draft = mapper.fromJSON(Draft, { part: { first_name: 'a', last_name: 'b', pin: 'c' } });
  mapper.patch(draft, { part: { first_name: 'd', last_name: null } });
  expect(draft.part).toEqual({ firstName: 'd', pin: 'c' });
  expect(issuesOf(() => mapper.patch(draft, { part: { first_name: 1 } }))).toEqual([
    'type at $.part.first_name',
  ]);
});

describe('what an update was not sent stays as it is stored', () => {
  const Theme = defineClass(
    'Theme',
    { fontSize: { type: t.int, default: 12 } },
    { naming: 'snake_case' },
  );
  const Settings = defineClass('Settings', {
    bio: String,
    theme: { type: Theme, default: {} },
    slug: { type: String, lazy: () => 'built' },
  });
  const Account = defineClass('Account', { settings: Settings });
  const stored = () =>
    mapper.create(Account, { settings: { bio: 'a', theme: { fontSize: 20 }, slug: 'mine' } });
  const update = () => mapper.fromJSON(PartialType(Account), { settings: { bio: 'b' } });

  test.each([
    ['the update itself', update],
    ['a copy of it', () => mapper.clone(update())],
    ['one whose builders have run', () => mapper.force(update())],
  ])('%s', (_, make) => {
    const { settings } = mapper.patch(stored(), make());
    expect(mapper.toJSON(settings)).toEqual({ bio: 'b', theme: { font_size: 20 }, slug: 'mine' });
  });
});

test('an update gives an instance another tag of its class', () => {
  const Dot = defineClass('Dot', { x: t.int });
  for (const content of [undefined, 'data']) {
    const Owner = defineClass('Owner', {
      v: t.tagged('op', { made: Dot, moved: Dot }, { content }),
    });
    const json = (op, x) => ({ v: content ? { op, data: { x } } : { op, x } });
    const owner = mapper.fromJSON(Owner, json('made', 1));
    mapper.patch(owner, mapper.fromJSON(PartialType(Owner), json('moved', 2)));
    expect(mapper.toJSON(owner)).toEqual(json('moved', 2));
  }
});

test('a null entry of an update removes its key, unless the Map has nothing to merge into', () => {
  const Shelf = defineClass('Shelf', { counts: t.nullable(t.map(t.nullable(t.int))) });
  const update = mapper.fromJSON(PartialType(Shelf), { counts: { a: null, b: 2 } });
  const patched = (counts) =>
    mapper.toJSON(mapper.patch(mapper.fromJSON(Shelf, { counts }), update));
  expect(patched({ a: 1 })).toEqual({ counts: { b: 2 } });
  expect(patched(null)).toEqual({ counts: { a: null, b: 2 } });
});
