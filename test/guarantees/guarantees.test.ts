// Every way to hold a class, by every route. NestJS's routes are in nest/programs/guarantees.ts.
import * as embody from 'embody';
import type { MapperOptions } from 'embody';
import * as compat from 'embody/compat';
import { OPTIONS } from '../../src/catalog/tables';
import { checkOtherSpellings, checkProps, checkSparse, checkStorage, failuresOf } from './checks';
import { HOLDERS, LEAF_COVERS, ONE_DEEP } from './holders';
import { mapperRoutes, OTHER_ROUTES } from './routes';

const { Mapper, t } = embody;

/** Between them these have each option of a call, with a value that leaves the subjects' JSON as it is. */
const CALL_OPTIONS: MapperOptions[] = [
  {
    lossless: true,
    coerce: true,
    blanks: 'absent',
    naming: (key) => key,
    maxDepth: 50,
    maxBytes: 10_000,
    context: {},
    messages: () => undefined,
  },
  {
    unknownKeys: 'keep',
    omitNull: true,
    exact: true,
    cycles: 'omit',
    groups: ['other'],
    maxIssues: 1,
    omitDefaults: false,
    storage: false,
  },
  {
    force: true,
    whitelist: true,
    ignoreCase: true,
    ruleGroups: [],
    compile: false,
    unknownKeys: 'warn',
    onWarning() {},
  },
];

const ROUTES = Object.entries({ ...mapperRoutes(new Mapper()), ...OTHER_ROUTES });

test.each(ROUTES)('%s, one deep', async (_, check) => {
  expect(await failuresOf(ONE_DEEP, check)).toEqual([]);
});

test.each(CALL_OPTIONS)('every route, under %j', async (options) => {
  for (const [route, check] of Object.entries(mapperRoutes(new Mapper(options)))) {
    expect({ route, failures: await failuresOf(ONE_DEEP, check) }).toEqual({ route, failures: [] });
  }
});

test.each([{}, { unknownKeys: 'keep' }, { lossless: true }] as const)(
  'no spelling of a hidden or protected key gets in under ignoreCase, with %j',
  async (options) => {
    const mapper = new Mapper({ ...options, ignoreCase: true });
    expect(await failuresOf(ONE_DEEP, (subject) => checkOtherSpellings(mapper, subject))).toEqual(
      [],
    );
  },
);

test('what omitDefaults writes reads back as the same', async () => {
  const mapper = new Mapper({ omitDefaults: true });
  expect(await failuresOf(ONE_DEEP, (subject) => checkSparse(mapper, subject))).toEqual([]);
});

test.each([{}, { lossless: true }, { unknownKeys: 'keep' }] as const)(
  'storage keeps every value, and hands that on to no later call, with %j',
  async (options) => {
    const mapper = new Mapper({ ...options, storage: true });
    expect(await failuresOf(ONE_DEEP, (subject) => checkStorage(mapper, subject))).toEqual([]);
  },
);

test('create is the reverse of toProps', async () => {
  expect(await failuresOf(ONE_DEEP, checkProps)).toEqual([]);
});

describe('the table has a place for', () => {
  const covered = [...LEAF_COVERS, ...Object.values(HOLDERS).flatMap(({ covers }) => covers)];
  const calls = ROUTES.map(([name]) => name.split(',')[0]);
  const missing = (names: string[], among: string[]) =>
    names.filter((name) => !among.includes(name));

  test('every type that can hold a class', () => {
    const scalars = ['bigint', 'date', 'day', 'decimal', 'enum', 'literal'];
    const holding = missing(Object.keys(t), scalars).map((name) => `t.${name}`);
    const derived = Object.keys(embody).filter((name) => name.endsWith('Type'));
    expect(missing([...holding, ...derived], covered)).toEqual([]);
  });

  test('every option', () => {
    const at = (site) => Object.keys(OPTIONS[site]).map((name) => `${site}.${name}`);
    expect(missing([...at('field'), ...at('model')], covered)).toEqual([]);
    expect(missing(Object.keys(OPTIONS.call), CALL_OPTIONS.flatMap(Object.keys))).toEqual([]);
  });

  test('every call', () => {
    const methods = Object.getOwnPropertyNames(Mapper.prototype);
    expect(missing(methods, calls)).toEqual(['constructor']);
    // Some are other names for the same function.
    const isCovered = (name) => calls.some((call) => compat[call] === compat[name]);
    expect(Object.keys(compat).filter((name) => !isCovered(name))).toEqual([]);
  });
});
