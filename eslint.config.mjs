import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';

const SOURCE = ['{cli,core,extension,webview,examples}/**/*.{ts,tsx}'];

const ban = (regex, message) => ({ regex, message });
const layer = (...names) => ban(`^(\\.\\./)+(${names.join('|')})/`, 'Layers import core, never each other.');
const node = ban(`^(node:|(${builtinModules.join('|')})$)`, 'This code also runs in a browser.');
const vscode = ban('^vscode$', 'Only extension/ may use the VS Code API.');
const oneFormat = ban('/formats/[^/]+/', 'Reach a format through core/formats/registry.');
const otherFormat = ban('/(nds|saturn|psx|leapfrog|atm)/', 'A format does not import another.');
const toolkit = ban('^@vscode/webview-ui-toolkit', 'Only webview/toolkit.ts imports the toolkit.');

const restrict = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const coreBans = [layer('extension', 'webview', 'cli'), node, vscode];
const webviewBans = [layer('extension', 'cli'), node, vscode, oneFormat];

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
  restrict(['core/**'], ...coreBans, oneFormat),
  restrict(['core/formats/*/**'], ...coreBans, otherFormat),
  restrict(['extension/**'], layer('webview', 'cli'), node, oneFormat),
  restrict(['webview/**'], ...webviewBans, toolkit),
  restrict(['webview/toolkit.ts'], ...webviewBans),
  restrict(['cli/**'], layer('extension', 'webview'), vscode, oneFormat),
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
