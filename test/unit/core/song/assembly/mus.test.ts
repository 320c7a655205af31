import { posix } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openFileOrText } from '../../../../../core/files/open-text';
import { formatById } from '../../../../../core/files/registry';
import { disassemble } from '../../../../../core/song/assembly/disassemble';
import { readIncludes } from '../../../../../core/song/assembly/includes';
import { outline, renamePlaces } from '../../../../../core/song/assembly/language/symbols';
import { assembleText } from '../../../../support/assembly';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { analysedText, assemble } from '../../../../support/songs';

const lines = (text) => text.replaceAll(' | ', '\n');
const bytesOf = (text, options = {}) => assembleText(lines(text), options);
const problemsOf = (text, options = {}) =>
  assemble(lines(text), options).problems.map(
    ({ severity, line, message }) => `${line + 1} ${severity}: ${message}`,
  );

/** The folder at `home` among some files, which are given by path. */
function folderOf(files, home = 'game/se') {
  const inside = Object.keys(files).filter((path) => path.slice(0, path.lastIndexOf('/')) === home);
  return {
    list: async () => inside.map((path) => path.slice(home.length + 1)),
    read: async (name) => Buffer.from(lines(files[`${home}/${name}`])),
    at: async (path) => folderOf(files, posix.join(home, path)),
  };
}
const withFiles = async (text, files) => ({ includes: await readIncludes(lines(text), folderOf(files)) });

describe('expressions', () => {
  it.each([
    ['(48+24)/2', 36],
    ['48*3/2-1', 71],
    ['7/2 + 7%4', 6],
    ['1<<4|1', 17],
    ['~-9 & 0xFF', 8],
    ['3 > 2', 1],
    ['{0, 2-4}', 29],
    ['(cn4+2*6)', 72],
  ])('%s is %i', (text, value) => {
    expect(bytesOf(`wait ${text} | fin`)).toEqual(bytesOf(`wait ${value} | fin`));
  });

  it.each([
    ['1/0', /divides by zero/],
    ['(1', /never closed/],
    ['BEAT*2', /no "#define" gives "BEAT"/],
    ['{32}', /bits from 0 to 31/],
    [`${'('.repeat(5000)}1`, /at most 64 deep/],
  ])('refuses faulty expression %#', (text, message) => {
    expect(problemsOf(`wait ${text} | fin`)).toEqual([expect.stringMatching(message)]);
  });
});

describe('the table', () => {
  const plain = bytesOf(
    '.format ssar | .entry A, 1, 2, 3, 4, 5 | .entry B | .unused_entry | .entry A | A: fin | B: fin',
  );

  it.each([
    '@SEQ_TABLE | X = 0: A, 1, 2, 3, 4, 5 | Y: B | 3: A | @SEQ_DATA | A: fin | B: fin',
    '#define N 3 | @seq_table | Z = N: A | 0: A, 1, 2, 3, 4, 5 | B = 0+1 : B | @SEQ_DATA | A: fin | B: fin',
  ])('%s is an archive', (text) => {
    expect(bytesOf(text)).toEqual(plain);
  });

  it.each([
    ['@SEQ_TABLE | 0: A | 0: A | @SEQ_DATA | A: fin', /^3 error: .* already has an entry 0/],
    ['@SEQ_TABLE | 70000: A | @SEQ_DATA | A: fin', /^2 error: .* 0 to 65535/],
    ['@SEQ_TABLE | 0: A | A: | fin', /below @SEQ_DATA/],
    ['@SEQ_TABLE | 0: A, BANK | @SEQ_DATA | A: fin', /^2 error: There is no label "BANK"/],
    ['.format psx | @SEQ_TABLE', /has no table/],
  ])('refuses %s', (text, message) => {
    expect(problemsOf(text)).toContainEqual(expect.stringMatching(message));
  });

  it("opens by its name with its effects' names, and leaves another program's .mus alone", async () => {
    const open = (text) =>
      openFileOrText({ name: 'a.MUS', bytes: Buffer.from(lines(text)) }, folderOf({}), {});
    const { songs } = await open('@SEQ_TABLE | SE_A: A | 2: A | @SEQ_DATA | A: fin');
    expect(songs.map(({ name }) => name)).toEqual(['SE_A', 'Song 2']);
    await expect(open('MUS\x1a\x01\x02\0\0\0\0')).rejects.toThrow(/not a sequence/);
  });
});

describe('the preprocessor', () => {
  it.each([
    '#define A (B+1) ; one more | #define B 2 | wait A*2',
    '#define A wait 6 | A',
    '#define A 1 | #undef A | #ifdef A | wait 1 | #elif defined(B) || 2 > 1 | wait 6 | #else | wait 2 | #endif',
    '#if 0 | #if 1 | ??? | #else | ??? | #endif | #endif | #ifndef A | wait 6 | #endif',
  ])('%s waits 6', (text) => {
    expect(bytesOf(`${text} | fin`)).toEqual(bytesOf('wait 6 | fin'));
  });

  it.each([
    ['#if 1 | fin', /no "#endif"/],
    ['#endif | fin', /no "#if"/],
    ['#define F(x) x | wait F', /takes arguments/],
    ['#define A A | wait A', /no label "A"/],
    [
      `${Array.from({ length: 9 }, (_, n) => `#define A${n} ${`A${n + 1} `.repeat(9)}`).join(' | ')} | #define A9 | wait A0`,
      /more than the limit/,
    ],
  ])('refuses faulty text %#', (text, message) => {
    expect(problemsOf(text)).toContainEqual(expect.stringMatching(message));
  });

  const files = {
    'game/Sound.sbdl': '#pragma once | #include "se/more/banks.h" | #define PLAYER 5',
    'game/se/more/banks.h': '#define BANK 1',
    'game/se/code.smft': 'A: | _x: jump _x | B: | _x: jump _x',
    'game/se/bad.h': ' | wait',
    'game/se/self.h': '#include "self.h" | #include "self.h"',
  };

  it('includes files from a parent folder, and from theirs, however Windows spelt them', async () => {
    const text =
      '#include "..\\sound.SBDL" | @SEQ_TABLE | X: A, BANK, 2, 3, 4, PLAYER | @SEQ_DATA | #include <code.smft>';
    const options = await withFiles(text, files);
    expect(bytesOf(text, options)).toEqual(
      bytesOf('.format ssar | .entry A, 1, 2, 3, 4, 5 | A: jump A | B: jump B'),
    );
    const analysed = analysedText(lines(text), options);
    expect(outline(analysed.source)).toEqual([]);
    expect(() => renamePlaces(analysed, analysed.source.labels.definitions[0], 'C')).toThrow(/by hand/);
  });

  it.each([
    ['fin | #include "bad.h"', /^2 error: In "bad.h", line 2: /],
    ['fin | #include "self.h"', /^2 error: .* more than 32 deep/],
    ['fin | #include "/game/Sound.sbdl"', /^2 warning: .* starts from the including file/],
  ])('%s has one problem', async (text, message) => {
    expect(problemsOf(text, await withFiles(text, files))).toEqual([expect.stringMatching(message)]);
  });

  it('guesses the names that a missing file would define, but no label', async () => {
    const text = '#include "gone.h" | prg P | prg P | volume V | fin';
    const options = await withFiles(text, files);
    expect(bytesOf(text, options)).toEqual(bytesOf('prg 0 | prg 0 | volume 127 | fin'));
    expect(problemsOf(text, options)).toHaveLength(3);
    expect(problemsOf('#include "gone.h" | jump L', options)[1]).toMatch(/error: There is no label/);
  });

  it('finds the faults of damaged text without failing', async () => {
    const text =
      '#include "../Sound.sbdl" | #if BANK | @SEQ_TABLE | X = (1): A, {BANK, 2-3} | #endif | @SEQ_DATA | A: wait 2*3';
    const options = await withFiles(text, files);
    fc.assert(
      fc.property(mutationsOf(new TextEncoder().encode(lines(text))), (bytes) => {
        const { bytes: made, problems } = assemble(Buffer.from(bytes).toString('latin1'), options);
        expect(made === undefined).toBe(problems.some(({ severity }) => severity === 'error'));
        expect(problems.every(({ line }) => Number.isInteger(line))).toBe(true);
      }),
      fuzzOptions(300),
    );
  });
});

describe('a last fin', () => {
  it.each(['cn4 100, 48', 'jump End | End:', 'A: wait 1 | jump_if A'])('is added to %s', (text) => {
    expect(bytesOf(text)).toEqual(bytesOf(`.format sseq | ${text} | fin`));
  });

  it.each(['A: wait 1 | jump A', 'fin | End:', 'loop_start 0 | wait 1 | loop_end', 'fin | wait 1'])(
    'is not added to %s',
    (text) => {
      expect(bytesOf(text)).toEqual(bytesOf(`.format sseq | ${text}`));
    },
  );

  it('is not added to the text of a file that lacks one', () => {
    const bytes = bytesOf('.format sseq | cn4 100, 48');
    const text = disassemble(formatById('sseq'), bytes);
    expect([assembleText(text, {}), text.includes('fin')]).toEqual([bytes, false]);
  });
});
