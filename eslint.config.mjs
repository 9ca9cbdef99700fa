import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import regexp from 'eslint-plugin-regexp';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Each of these folders of `src/` may import only those before it. Any other may import them all. */
const LAYERS = [
  'support',
  'catalog',
  'engine',
  'types',
  'metadata',
  'calls',
  'decorators',
  'features',
  'integrations',
  'mapper',
];

/** The other features that each feature may import. Any other must work without them. */
const FEATURE_IMPORTS = {
  args: ['define-class'],
  clone: ['edits', 'references', 'text', 'updates'],
  coercion: ['managed'],
  'define-class': ['coercion', 'managed', 'model'],
  delegation: ['managed'],
  derived: ['delegation', 'layout', 'updates'],
  diff: ['lossless', 'patch'],
  edits: ['managed', 'model', 'rules', 'unknown-keys'],
  forms: ['layout', 'tags', 'text'],
  'json-schema': ['layout', 'omit-defaults', 'rules', 'tags', 'transparent', 'unknown-keys'],
  layout: ['tags', 'text'],
  lossless: ['text', 'unknown-keys'],
  model: ['define-class', 'stringify'],
  patch: ['edits', 'layout', 'rules', 'unknown-keys', 'updates'],
  'prototype-fields': ['managed'],
  references: ['json-schema'],
  requests: ['tolerance'],
  speed: ['layout', 'model', 'tags', 'text'],
  'standard-schema': ['json-schema'],
  stores: ['managed'],
  stream: ['text'],
  tags: ['ignore-case', 'unknown-keys'],
  tolerance: ['rules'],
  transparent: ['json-schema'],
  updates: ['managed'],
};

const foldersIn = (path) =>
  readdirSync(new URL(path, import.meta.url), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);

/** Each feature declares its options in its own folder, and the catalog lists them. */
const OPTION_FILES = '**/src/features/*/options.ts';

const layerZones = LAYERS.map((layer, index) => ({
  target: `src/${layer}`,
  from: foldersIn('src')
    .filter((folder) => !LAYERS.slice(0, index + 1).includes(folder))
    .map((folder) => `src/${folder}/**`),
  except: layer === 'catalog' ? [OPTION_FILES] : [],
  message: 'A layer imports only the layers below it.',
}));

const optionZone = {
  target: 'src/features/*/options.ts',
  from: LAYERS.slice(LAYERS.indexOf('engine')).map((layer) => `src/${layer}`),
  message: 'Every bundle holds this file, so it imports only from support and the catalog.',
};

const featureZones = foldersIn('src/features').map((feature) => ({
  target: `src/features/${feature}`,
  from: 'src/features',
  except: [feature, ...(FEATURE_IMPORTS[feature] ?? [])],
  message: 'List the feature in FEATURE_IMPORTS, if this one cannot do without it.',
}));

/** The layers that every bundle has must run anywhere, and depend on nothing. */
const SELF_CONTAINED = LAYERS.slice(0, LAYERS.indexOf('integrations'));

export default defineConfig(
  { ignores: ['dist', '.scratch'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX, regexp },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': [
        'error',
        { zones: [...layerZones, optionZone, ...featureZones] },
      ],
      // Patterns meet input of any length, so each must take linear time.
      'regexp/no-super-linear-backtracking': ['error', { report: 'potential' }],
      'regexp/no-super-linear-move': ['error', { report: 'potential' }],
      // Converters and programs are records of closures, which never use `this`.
      '@typescript-eslint/unbound-method': 'off',
      '@typescript-eslint/no-base-to-string': 'off',
    },
  },
  {
    files: SELF_CONTAINED.map((layer) => `src/${layer}/**`),
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^[^.]', message: 'Only an integration imports a package.' }] },
      ],
    },
  },
  {
    // Under `import` these are modules of their own, which must not get a copy of the metadata.
    files: ['src/integrations/{nest,swagger}/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^\\.\\./(?!\\.\\./\\w+\\.js$)', message: 'Export it from src/internal.ts.' },
          ],
        },
      ],
    },
  },
  {
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      // A bare read is how a test forces a lazy field.
      '@typescript-eslint/no-unused-expressions': 'off',
    },
  },
  { files: ['*.js', '**/*.{cjs,cts}'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
