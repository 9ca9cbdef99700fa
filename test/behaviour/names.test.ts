import { Attr, defineClass, Model, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

describe('names', () => {
  @Model({ naming: 'snake_case' })
  class Place {
    @Attr(t.int) placeId!: number;
    @Attr(String, { name: 'Title', aliases: ['label', 'caption'] }) title!: string;
    @Attr(Number, { name: ['geo', 'point', 'lat'] }) lat!: number;
    @Attr(Number, { name: ['geo', 'point', 'lng'], optional: true }) lng?: number;
  }
  const json = { place_id: 1, Title: 'Home', geo: { point: { lat: 1, lng: 2 } } };

  test('are read and written, nested ones too', () => {
    const place = mapper.fromJSON(Place, json);
    expect({ ...place }).toEqual({ placeId: 1, title: 'Home', lat: 1, lng: 2 });
    expect(mapper.stringify(place)).toBe(JSON.stringify(json));
    expect(JSON.stringify(place)).toBe(JSON.stringify(json));
  });

  test('come before aliases, which are only read', () => {
    expect(mapper.fromJSON(Place, { ...json, label: 'x' }).title).toBe('Home');
    const aliased = mapper.fromJSON(Place, { ...json, Title: undefined, caption: 'x' });
    expect(mapper.toJSON(aliased)).toEqual({ ...json, Title: 'x' });
  });

  test('stand in an issue as they came', () => {
    expect(
      issuesOf(() => mapper.fromJSON(Place, { label: 1, geo: { point: { lng: 'x' } } })),
    ).toEqual([
      'missing at $.place_id',
      'type at $.label',
      'missing at $.geo.point.lat',
      'type at $.geo.point.lng',
    ]);
    expect(issuesOf(() => mapper.fromJSON(Place, { ...json, geo: 5 }))).toEqual(['type at $.geo']);
  });

  test('follow the class’s rule before the call’s', () => {
    expect(mapper.fromJSON(Place, json, { naming: 'kebab-case' }).placeId).toBe(1);
  });

  test.each([
    ['snake_case', ['user_id', 'html_body', 'line2_text', '_links', 'año_fiscal']],
    ['kebab-case', ['user-id', 'html-body', 'line2-text', '_links', 'año-fiscal']],
    ['PascalCase', ['UserID', 'HTMLBody', 'Line2Text', '_links', 'AñoFiscal']],
    ['SCREAMING_SNAKE_CASE', ['USER_ID', 'HTML_BODY', 'LINE2_TEXT', '_LINKS', 'AÑO_FISCAL']],
    [(key) => `x${key.length}${key[0]}`, ['x6u', 'x8H', 'x9l', 'x6_', 'x9a']],
  ] as const)('follow the rule %s', (naming, names) => {
    const keys = ['userID', 'HTMLBody', 'line2Text', '_links', 'añoFiscal'];
    const Row = defineClass('Row', Object.fromEntries(keys.map((key) => [key, t.int])));
    const input = Object.fromEntries(names.map((name) => [name, 1]));
    expect(mapper.toJSON(mapper.fromJSON(Row, input, { naming }), { naming })).toEqual(input);
  });
});

describe('with two namings', () => {
  class Account {
    @Attr(String) userName!: string;
    @Attr(String, { input: false }) userRole?: string;
  }

  test('a lossless instance is patched by the names that it was read by', () => {
    const account = mapper.fromJSON(
      Account,
      { user_name: 'a' },
      { lossless: true, naming: 'snake_case' },
    );
    expect(issuesOf(() => mapper.patch(account, { user_name: [1] }))).toEqual([
      'type at $.user_name',
    ]);
    expect(mapper.patch(account, { user_name: 'b' }).userName).toBe('b');
  });

  test('a kept key never passes for a field', () => {
    const account = mapper.fromJSON(
      Account,
      { userName: 'a', user_role: 'admin' },
      { unknownKeys: 'keep' },
    );
    expect(mapper.toJSON(account, { naming: 'snake_case' })).toEqual({ user_name: 'a' });
  });
});

test('a missing key that is there in another spelling is pointed out', () => {
  const Row = defineClass('Row', { userId: t.int });
  expect(errorOf(() => mapper.fromJSON(Row, { user_id: 1 })).message).toBe(
    `$.userId: expected an integer, but the key is missing; there is "user_id", so set naming: 'snake_case'`,
  );
  expect(errorOf(() => mapper.fromJSON(Row, { USERID: 1 })).message).toMatch(/"USERID".*naming/);
});
