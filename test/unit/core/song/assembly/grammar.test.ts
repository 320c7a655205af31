import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { beforeAll, describe, expect, it } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { FORMATS } from '../../../../../core/files/registry';
import { mnemonicsOf, opcodeNamed } from '../../../../../core/song/assembly/directives';
import { tokenize } from '../../../../../core/song/assembly/tokens';
import { ownTexts } from '../../../../support/sequences';

const syntaxFile = (name) =>
  JSON.parse(readFileSync(new URL(`../../../../../syntaxes/${name}`, import.meta.url), 'utf8'));
let grammar;

beforeAll(async () => {
  await oniguruma.loadWASM(
    readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')),
  );
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => syntaxFile('bytescore-asm.tmLanguage.json'),
  });
  grammar = await registry.loadGrammar('source.bytescore-asm');
});

/** Each token but spaces, with its innermost scope. */
function scoped(text) {
  let state = textmate.INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .map(({ startIndex, endIndex, scopes }) => [
        line.slice(startIndex, endIndex).trim(),
        scopes.at(-1).replace('.bytescore-asm', ''),
      ])
      .filter(([token]) => token);
  });
}

describe('the grammar', () => {
  it('tells the parts of a line apart', () => {
    expect(
      scoped('Main: JUMP_IF _loop+0x1f ; "a"\n.format atm-track\nporta C#4, 4x, "a;" /* b\nc */ fin'),
    ).toEqual([
      ['Main', 'entity.name.function.label'],
      [':', 'punctuation.separator.label'],
      ['JUMP_IF', 'keyword.other.mnemonic'],
      ['_loop', 'entity.name.function.reference'],
      ['+', 'keyword.operator'],
      ['0x1f', 'constant.numeric'],
      ['; "a"', 'comment.line.semicolon'],
      ['.format', 'keyword.control.directive'],
      ['atm-track', 'support.type.format'],
      ['porta', 'keyword.other.mnemonic'],
      ['C#4', 'support.type.note'],
      [',', 'punctuation.separator.comma'],
      ['4x', 'invalid.illegal.number'],
      [',', 'punctuation.separator.comma'],
      ['"a;"', 'string.quoted.double'],
      ['/*', 'comment.block'],
      ['b', 'comment.block'],
      ['c', 'comment.block'],
      ['*/', 'comment.block'],
      ['fin', 'keyword.other.mnemonic'],
    ]);
  });

  it.each(FORMATS)('colours every mnemonic of $id by its kind', (format) => {
    const scopeOf = (mnemonic) => {
      if (mnemonic.startsWith('.')) return 'keyword.control.directive';
      return opcodeNamed(format, mnemonic).transposed ? 'support.type.note' : 'keyword.other.mnemonic';
    };
    const mnemonics = mnemonicsOf(format);
    expect(scoped(mnemonics.join('\n'))).toEqual(mnemonics.map((mnemonic) => [mnemonic, scopeOf(mnemonic)]));
  });

  it.each(ownTexts())('finds the same tokens as the assembler in $name', ({ text }) => {
    const body = text.replace(/^\.format.*/m, '');
    const tokens = scoped(body).filter(([, scope]) => !scope.startsWith('comment'));
    expect(tokens.map(([token]) => token)).toEqual(
      body
        .split('\n')
        .flatMap(tokenize)
        .map((token) => token.text),
    );
    expect(tokens.filter(([, scope]) => /^(source|invalid)/.test(scope))).toEqual([]);
  });
});

it('takes directives, sharp notes and labels as whole words', () => {
  const { pattern, flags } = syntaxFile('language-configuration.json').wordPattern;
  expect('.byte C#4, _été1'.match(new RegExp(pattern, `${flags}g`))).toEqual(['.byte', 'C#4', '_été1']);
});
