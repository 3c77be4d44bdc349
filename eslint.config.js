import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each layer, with the layers that it may import. */
const LAYERS = {
  'core/linalg': [],
  'core/conic': ['linalg'],
  'core/control': ['linalg'],
  'core/methods': ['linalg', 'conic', 'control'],
  'core/formats': ['linalg', 'conic', 'control', 'methods'],
  'core/language': ['linalg', 'conic', 'control', 'methods', 'formats'],
  'core/notebook': ['linalg', 'conic', 'control', 'methods', 'formats', 'language'],
  workers: ['linalg', 'conic', 'control', 'methods', 'formats', 'language', 'notebook'],
};
const folderName = (layer) => layer.replace('core/', '');
const FOLDERS = [...Object.keys(LAYERS).map(folderName), 'app', 'cli'];

function layerRules([layer, allowed]) {
  const barred = FOLDERS.filter((name) => name !== folderName(layer) && !allowed.includes(name));
  const patterns = [
    {
      regex: `^(\\.\\./)+(core/)?(${barred.join('|')})/`,
      message: `${layer} may import only from: ${allowed.join(', ') || 'itself'}.`,
    },
  ];
  if (layer.startsWith('core/')) {
    patterns.push({ regex: '^node:', message: 'The core also runs in the browser.' });
  }
  const hangs = {
    name: 'ml-matrix',
    importNames: ['EigenvalueDecomposition', 'EVD'],
    message: 'It has no iteration cap and can hang: use core/linalg.',
  };
  return {
    files: [`${layer}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns, paths: [hangs] }] },
  };
}

export default defineConfig(
  { ignores: ['dist', '.cache', 'test-results', '**/*.generated.*'] },
  js.configs.recommended,
  typescript.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['{app,cli,core,workers,notebooks}/**/*.ts'],
    ignores: ['core/linalg/assembly/**', '**/*.svelte.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
  },
  {
    files: ['core/**/*.ts'],
    rules: {
      'no-restricted-globals': ['error', 'window', 'document', 'process', 'fetch', 'Buffer'],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  Object.entries(LAYERS).map(layerRules),
);
