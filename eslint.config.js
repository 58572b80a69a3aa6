import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports run one way: tools, then apps, then libs. No app imports another. */
const layers = [
  { sourceTag: 'layer:tool', onlyDependOnLibsWithTags: ['layer:*'] },
  { sourceTag: 'layer:app', onlyDependOnLibsWithTags: ['layer:lib', 'layer:standalone'] },
  { sourceTag: 'layer:lib', onlyDependOnLibsWithTags: ['layer:lib', 'layer:standalone'] },
  { sourceTag: 'layer:standalone', onlyDependOnLibsWithTags: ['layer:standalone'] },
  // These know nothing of the shop.
  { sourceTag: 'generic', onlyDependOnLibsWithTags: ['generic'] },
  {
    sourceTag: 'no-database',
    notDependOnLibsWithTags: ['database'],
    bannedExternalImports: ['pg', 'kysely'],
  },
];

const apollo = {
  regex: '^@apollo/(gateway|query-planner|federation-internals)|/apollo/(?!index)',
  message: 'Only libs/federation/src/apollo knows Apollo. Use what its index.ts offers.',
};

export default defineConfig(
  globalIgnores(['**/dist/', '**/generated/', '.nx/', '.pannier/']),
  js.configs.recommended,
  {
    plugins: { '@nx': nx },
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@nx/enforce-module-boundaries': [
        'error',
        { depConstraints: layers, checkDynamicDependenciesExceptions: ['@pannier/.*'] },
      ],
    },
  },
  {
    files: ['{apps,libs}/**', 'tools/cli/**'],
    ignores: ['libs/federation/src/apollo/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [apollo] }] },
  },
  { files: ['**/browser/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.{ts,tsx}'], extends: [typescript.configs.recommended] },
  {
    files: ['*/*/src/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    // One program for all the source: one for each project takes three times the memory.
    languageOptions: {
      parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['apps/admin/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts'],
    languageOptions: { parserOptions: { project: './apps/admin/tsconfig.json' } },
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: ':matches(JSXIdentifier, Identifier)[name=/innerHTML$/i]',
          message: 'Shoppers and imported files write what these pages show. Show it as text.',
        },
      ],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
);
