import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';
import { floors } from './test/rig/floors-rule.mjs';

const SOURCE = ['{cli,core,extension,webview,examples}/**/*.{ts,tsx}'];

const ban = (regex, message) => ({ regex, message });
const node = ban(`^(node:|(${builtinModules.join('|')})$)`, 'This code also runs in a browser.');
const vscode = ban('^vscode$', 'Only extension/ may use the VS Code API.');
const toolkit = ban('^@vscode/webview-ui-toolkit', 'Only webview/toolkit.ts imports the toolkit.');

const restrict = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist/', '.vscode-test/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['*.mjs', '**/*.mjs', 'test/**'],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
  {
    files: SOURCE,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      'max-lines': ['error', { max: 400, skipBlankLines: true, skipComments: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
    },
  },
  {
    files: ['{cli,core,extension,webview}/**/*.{ts,tsx}'],
    plugins: { bytescore: { rules: { floors } } },
    rules: { 'bytescore/floors': 'error' },
  },
  restrict(['core/**', 'webview/toolkit.ts'], node, vscode),
  restrict(['extension/**'], node),
  { ...restrict(['webview/**'], node, vscode, toolkit), ignores: ['webview/toolkit.ts'] },
  restrict(['cli/**'], vscode),
  {
    files: ['core/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...['window', 'document', 'process', 'Buffer', 'performance', 'TextDecoder', 'TextEncoder'].map(
          (name) => ({ name, message: 'core also runs in the audio worklet, which lacks this.' }),
        ),
      ],
    },
  },
);
