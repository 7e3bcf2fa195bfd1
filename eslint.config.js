import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const FOLDERS = ['cli', 'dsp', 'native', 'plugin', 'presets', 'scripts', 'test', 'ui'];

/** Holds one folder to the project's folders that it may import; `more` forbids further patterns. */
function mayImport(folder, allowed, ...more) {
  const forbidden = FOLDERS.filter((other) => other !== folder && !allowed.includes(other));
  const layers = {
    regex: `^(\\.\\./)+(?!(plugin/editor|cli/studio)/messages\\.ts$)(${forbidden.join('|')})/`,
    message: `Of the project's folders, ${folder}/ may import: ${allowed.join(', ') || 'none'}.`,
  };
  return { files: [`${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns: [layers, ...more] }] } };
}

export default defineConfig(
  globalIgnores(['build/', 'dist/', 'demo/', '**/*.generated.*']),
  js.configs.recommended,
  ts.configs.strict,
  { rules: { eqeqeq: 'error' } },
  { files: ['**/*.{js,mjs,cjs}'], languageOptions: { globals: globals.node } },
  {
    files: ['{cli,dsp,plugin,presets,scripts,ui}/**/*.{ts,tsx}'],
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
    files: ['dsp/**/*.ts', 'plugin/audio/**/*.ts'],
    ignores: ['**/*.as.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'PropertyDefinition[value=null] > TSTypeAnnotation > TSNumberKeyword:not([parent.parent.readonly=true])',
          message: 'Start the field with a number: V8 allocates on each store to a field that began as undefined.',
        },
      ],
    },
  },
  {
    // The core also runs in an AudioWorklet, which has the language's own globals and little else.
    files: ['dsp/**/*.ts'],
    ignores: ['**/*.as.ts'],
    languageOptions: { globals: { WebAssembly: 'readonly' } },
    rules: { 'no-undef': 'error' },
  },
  mayImport('dsp', [], { regex: '^[^.]', message: 'dsp/ imports no package and nothing of Node.' }),
  mayImport('presets', ['dsp']),
  mayImport('plugin', ['dsp', 'presets']),
  mayImport('ui', ['dsp', 'presets'], { regex: '^node:', message: 'ui/ runs in a browser.' }),
  mayImport('cli', ['dsp', 'presets', 'plugin']),
);
