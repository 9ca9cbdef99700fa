const { readdirSync } = require('node:fs');

const legacy = { experimentalDecorators: true, emitDecoratorMetadata: true };

const DIALECTS = {
  'legacy-define': { ...legacy, useDefineForClassFields: true },
  'legacy-assign': { ...legacy, useDefineForClassFields: false },
  standard: {},
};

/** These folders of tests run in several modes, and every other in one. */
const IN_MANY_MODES = ['behaviour', 'examples', 'interop'];
const RUN_ONCE = readdirSync(`${__dirname}/test`).filter((name) => !IN_MANY_MODES.includes(name));

const project = (displayName, dialect, compile, folders) => ({
  displayName,
  testMatch: folders.map((folder) => `<rootDir>/test/${folder}/**/*.test.ts`),
  // These run with the package tests, in checks/slow.mjs.
  testPathIgnorePatterns: ['/node_modules/', '\\.slow\\.test\\.ts$'],
  globals: { DIALECT: dialect, COMPILE: compile },
  // A global is slow to reach from inside jest's sandbox.
  sandboxInjectedGlobals: ['Array', 'BigInt', 'Date', 'Error', 'JSON', 'Map', 'Math', 'Number', 'Object', 'Reflect', 'Set', 'String', 'Symbol', 'WeakMap'], // prettier-ignore
  // Tests run on the build: it is what users get, and its few files load far sooner than the source.
  moduleNameMapper: {
    '^embody$': '<rootDir>/dist/cjs/index.js',
    '^embody/(.+)$': '<rootDir>/dist/cjs/$1.js',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  modulePathIgnorePatterns: [
    '<rootDir>/test/bench',
    '<rootDir>/dist/(esm|angular)',
    '<rootDir>/.scratch',
  ],
  transform: {
    '\\.ts$': [
      'ts-jest',
      {
        tsconfig: {
          target: 'es2022',
          module: 'node16',
          isolatedModules: true,
          ...DIALECTS[dialect],
        },
      },
    ],
  },
});

module.exports = {
  // A long search, as `PROPERTY_RUNS` asks for, takes as long as it needs.
  testTimeout: process.env.PROPERTY_RUNS ? 3_600_000 : 120_000,
  maxWorkers: '100%',
  // A worker keeps what each suite has loaded, and slows down as it grows.
  workerIdleMemoryLimit: '600MB',
  projects: [
    ...Object.keys(DIALECTS).flatMap((dialect) => [
      project(`${dialect}, compiled`, dialect, true, [
        'behaviour',
        'examples',
        // class-validator and class-transformer have only legacy decorators.
        ...(dialect === 'standard' ? [] : ['interop']),
      ]),
      project(`${dialect}, walked`, dialect, false, [
        'behaviour',
        ...(dialect === 'legacy-define' ? ['interop'] : []),
      ]),
    ]),
    project('once', 'legacy-define', true, RUN_ONCE),
  ],
};
