import { describe, expect, it } from 'vitest';
import { decodeText } from '../../../../../core/base/decode-text';
import { hexBytes } from '../../../../../core/base/numbers';
import { LIMITS } from '../../../../../core/model/limits';
import { assembleText } from '../../../../support/assembly';
import { assemble } from '../../../../support/songs';

const SSEQ_HEADER_BYTES = 0x1c;
const commands = (text) => hexBytes(assembleText(`.unpadded\n${text}`).subarray(SSEQ_HEADER_BYTES));
const problems = (text, options) =>
  assemble(text, options).problems.map(({ line, column, message }) => `${line + 1}:${column + 1} ${message}`);

describe('operands', () => {
  it.each([
    ['cn4 127, 48', '3C 7F 30'],
    ['CN4 0X7F,0b110000', '3C 7F 30'],
    ['C#4 127, 48', '3D 7F 30'],
    ['Bb3 127, 48', '3A 7F 30'],
    ['cnm1 1, 200', '00 01 81 48'],
    ['wait 48:2', '80 80 30'],
    ['wait 48 + 24 - 1', '80 47'],
    ['wait 048', '80 30'],
    ['transpose -12', 'C3 F4'],
    ['transpose \u221212', 'C3 F4'],
    ['porta cn4', 'C9 3C'],
    ['porta 60', 'C9 3C'],
    ['wait_r_if 6, 10', 'A2 A0 80 06 00 0A 00'],
    ['.byte 1, "A;b", 0xff', '01 41 3B 62 FF'],
    ['fin\n.align 4\nfin', 'FF 00 00 00 FF'],
    ['fin\nA: jump A+1', 'FF 94 02 00 00'],
    ['a1: jump a1', '94 00 00 00'],
  ])('%j gives %s', (text, bytes) => expect(commands(text)).toBe(bytes));
});

describe('labels', () => {
  it('keeps local labels to the stretch between global ones', () => {
    expect(commands('A:\n_l: jump _l\nB:\n_l: jump _l')).toBe('94 00 00 00 94 04 00 00');
  });

  it('finds a label in any letter case, the exact one first', () => {
    expect(commands('Loop: jump LOOP\nloop2: jump Loop2\nLoop2: fin')).toBe('94 00 00 00 94 08 00 00 FF');
  });

  it('takes letters of any script', () =>
    expect(commands('fin\n主旋律: jump 主旋律')).toBe('FF 94 01 00 00'));
});

describe('text as people write it', () => {
  const plain = 'Main:\n    prg 5\n    cn4 100, 48\n    jump Main\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  it.each([
    ['upper case', plain.toUpperCase()],
    ['CRLF', plain.replaceAll('\n', '\r\n')],
    ['CR', plain.replaceAll('\n', '\r')],
    ['tabs and wide spaces', plain.replaceAll('    ', '\t\u3000').replace('prg ', 'prg\u00A0')],
    ['comments', `; é "\n${plain.replaceAll('\n', ' ; a, b: /*\n')}// end`],
    ['block comments', `/* a ;\n"b */ ${plain.replace('100,', '100, /* soft */')}`],
    ['a label and a command on one line', plain.replace(':\n', '::')],
    ['an end-of-file mark', `${plain}\x1A`],
    ['a UTF-8 mark', `\uFEFF${plain}`],
    ['UTF-16 LE', utf16(`\uFEFF${plain}`)],
    ['UTF-16 BE', utf16(`\uFEFF${plain}`).swap16()],
    ['UTF-16 without a mark', utf16(plain)],
    ['a Shift JIS comment', Buffer.from(`; \x83\x65\x83\x58\x83\n${plain}`, 'latin1')],
    ['a Latin-1 comment', Buffer.from(`; caf\xE9\n${plain}`, 'latin1')],
  ])('reads %s', (_, saved) => {
    expect(assembleText(decodeText(new Uint8Array(Buffer.from(saved))))).toEqual(assembleText(plain));
  });
});

describe('problems', () => {
  it.each([
    ['fin\n  wiat 48', /^2:3 .* no command "wiat"\. Did you mean "wait"\?$/],
    ['; nothing\n', /^1:1 The text holds no command/],
    ['Introduction', /^1:1 .* A label needs a colon/],
    ['Melody: jump Melodie', /^1:14 There is no label "Melodie"\. Did you mean "Melody"\?$/],
    ['A: fin\nA: fin', /^2:1 "A" is already defined on line 1\.$/],
    ['A:\n_l:\nB:\n_l:\nC: jump _l', /^5:9 "_l" could mean several labels\.$/],
    ['cn4 100', /^1:1 "cn4" takes: velocity, length\.$/],
    ['fin 1', /^1:5 "fin" takes no operands\.$/],
    ['cn4 100 48', /^1:9 A comma is missing/],
    ['cn4 100,', /^1:8 An operand is missing/],
    ['pan 300', /^1:5 300 does not fit/],
    ['pan 1.5', /^1:5 "1.5" is not a whole number/],
    ['pan 64:2', /^1:5 .* cannot be stored in 2 bytes/],
    ['pan "a"', /^1:5 .* must be a number/],
    ['.byte "abc', /^1:7 The closing quote is missing/],
    ['fin /* a\nfin', /^1:5 This comment is never closed/],
    ['# a comment', /^1:1 "#" starts only #include/],
    ['@SEQ_LIST', /^1:1 The sections are/],
    ['.format n64', /^1:1 Unknown format "n64"/],
    ['.format sseq\n.format sseq', /^2:1 The format is already given on line 1/],
    ['A: .align A', /^1:11 An alignment must be a number/],
    ['.align 0', /^1:8 0 does not fit/],
    ['.align 4294967296', /^1:8 4294967296 does not fit/],
  ])('%j', (text, message) => {
    expect(problems(text)).toEqual([expect.stringMatching(message)]);
    expect(assemble(text).bytes).toBeUndefined();
  });

  it('reports every faulty line', () => expect(problems('pan\nfin\nzzz 1\njump X')).toHaveLength(3));

  it('only warns of a value that can be stored but makes no sense', () => {
    const { bytes, problems: found } = assemble('pan 200\nfin');
    expect(bytes[SSEQ_HEADER_BYTES + 1]).toBe(200);
    expect(found).toMatchObject([{ severity: 'warning', line: 0, column: 4, endColumn: 7 }]);
  });
});

describe('the format', () => {
  it('is the one that the text names, else the one asked for, else the DS', () => {
    expect(assemble('.FORMAT Atm-Track', { format: 'psx' }).format.id).toBe('atm-track');
    expect(assemble('', { format: 'psx' }).format.id).toBe('psx');
    expect(assemble('fin').format.id).toBe('sseq');
  });
});

describe('limits', () => {
  it.each([
    ['characters', () => ' '.repeat(LIMITS.textBytes + 1), /limit of \d+ characters/],
    ['operands', () => `.byte ${'1,'.repeat(LIMITS.assemblyTokens)}`, /limit of \d+ words/],
    ['lines', () => '\n'.repeat(LIMITS.assemblyTokens + 1), /limit of \d+ words/],
    ['quoted text', () => `.byte "${'a'.repeat(LIMITS.sequenceBytes + 1)}"`, /more text than/],
    ['alignment', () => 'fin\n.align 4096\n'.repeat(10_000), /past the limit/],
    ['widths', () => 'wait 1:255\n'.repeat(10_000), /past the limit/],
  ])('refuses too much: %s', (_, text, message) => {
    expect(problems(text())).toEqual([expect.stringMatching(message)]);
  });

  it('stops listing problems', () => {
    const found = problems('zzz 1\n'.repeat(5000));
    expect(found).toHaveLength(LIMITS.diagnostics + 1);
    expect(found.at(-1)).toContain('Further problems');
  });
});
