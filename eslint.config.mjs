import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Each folder of `src/` may import only those before it. */
const LAYERS = [
  'support',
  'types',
  'text',
  'metadata',
  'fields',
  'mapper',
  'decorators',
  'interop',
];
const OUTER = ['schema', 'remote', 'graph', 'cli'];

export default defineConfig(
  { ignores: ['dist', '.scratch'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    // Converters and programs are records of closures, which never use `this`.
    rules: {
      '@typescript-eslint/unbound-method': 'off',
      '@typescript-eslint/no-base-to-string': 'off',
    },
  },
  LAYERS.map((layer, index) => ({
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            'node:*',
            ...[...LAYERS.slice(index + 1), ...OUTER].map((name) => `../${name}/*`),
          ],
        },
      ],
    },
  })),
  {
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      // A bare read is how a test forces a lazy field.
      '@typescript-eslint/no-unused-expressions': 'off',
    },
  },
  { files: ['*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
