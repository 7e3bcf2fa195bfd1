import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import imports from './scripts/eslint/imports.js';

/** Each folder of TypeScript source, and what it may import of the others. See docs/architecture.md. */
const MAY_IMPORT = {
  dsp: [],
  codecs: ['dsp'],
  presets: ['dsp', 'codecs'],
  protocol: ['dsp', 'presets'],
  plugin: ['dsp', 'codecs', 'presets', 'protocol'],
  ui: ['dsp', 'presets', 'protocol'],
  studio: ['dsp', 'codecs', 'presets', 'protocol', 'plugin'],
  cli: ['dsp', 'codecs', 'presets', 'protocol', 'plugin', 'studio'],
};

export default defineConfig(
  globalIgnores(['build/', 'dist/', 'demo/', '**/*.generated.*']),
  js.configs.recommended,
  ts.configs.strict,
  { rules: { eqeqeq: 'error' } },
  { files: ['**/*.{js,mjs,cjs}'], languageOptions: { globals: globals.node } },
  {
    files: [`{${Object.keys(MAY_IMPORT)},scripts}/**/*.{ts,tsx}`],
    ignores: ['**/*.as.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    // The core also runs in an AudioWorklet, which has the language's own globals and little else.
    files: ['dsp/**/*.ts'],
    ignores: ['**/*.as.ts'],
    languageOptions: { globals: { WebAssembly: 'readonly', i32: 'readonly' } },
    rules: { 'no-undef': 'error' },
  },
  {
    // To asc, a method must name all the parameters of its interface.
    files: ['dsp/**/*.as.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  { plugins: { imports }, rules: { 'imports/no-cycle': 'error' } },
  Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
    files: [`${folder}/**`],
    rules: { 'imports/folders': ['error', ...allowed] },
  })),
  {
    files: ['dsp/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^[^.]', message: 'dsp/ imports no package and nothing of Node.' }] },
      ],
    },
  },
  {
    files: ['{codecs,protocol,ui}/**', 'presets/index.ts'],
    ignores: ['codecs/node/**'],
    rules: {
      'imports/no-node': 'error',
      'no-restricted-globals': ['error', 'process', { name: 'Buffer', message: "Import it from 'buffer'." }],
    },
  },
);
