import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { formatById } from '../../../../../core/files/registry';
import { openSourceFile } from '../../../../../core/files/source-file';
import { identifierFor } from '../../../../../core/kit/c-source/identifier';
import { cHeader } from '../../../../../core/song/export/c-header';
import { findOnPath } from '../../../../rig/project.mjs';
import { exampleBytes } from '../../../../support/corpus';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { ownSequences } from '../../../../support/sequences';

const songs = ownSequences().map(({ song }) => song);
const readBack = (text) => openSourceFile(new TextEncoder().encode(text)).songs.map((entry) => entry.load());

describe('a C header', () => {
  it('has a commented line for each command, under its label', () => {
    const bytes = new Uint8Array([1, 0, 0, 0, 0, 0, 0, 0x40, 63, 0xa3, 0x9f]);
    const lines = cHeader(formatById('atm'), bytes, 'title theme').split('\n');
    expect(lines).toContain('static const uint8_t title_theme[] PROGMEM = {');
    const body = lines.slice(
      lines.findIndex((line) => /^ {2}\/\/ \w+:$/.test(line)) + 1,
      lines.indexOf('};'),
    );
    expect(body).toEqual([
      expect.stringMatching(/^ {2}0x40, 0x3F, +\/\/ volume 63 +Volume/),
      expect.stringMatching(/^ {2}0xA3, +\/\/ wait 4 +Wait 4 ticks/),
      expect.stringMatching(/^ {2}0x9F, +\/\/ stop/),
    ]);
  });

  it('is read back as the same format and bytes, in every Arduboy encoding and however damaged', () => {
    const own = songs.filter(({ format }) => format.livesInFlash);
    expect(new Set(own.map(({ format }) => format.id)).size).toBe(5);
    const comesBack = (format, bytes) => {
      expect(readBack(cHeader(format, bytes, 'song')).map((song) => [song.format.id, song.bytes])).toEqual([
        [format.id, bytes],
      ]);
    };
    for (const { format, bytes } of own) comesBack(format, bytes);
    const damaged = mutationsOf(exampleBytes('pixel-quest.atm')).filter(({ length }) => length > 0);
    fc.assert(
      fc.property(fc.constantFrom(...own), damaged, ({ format }, bytes) => comesBack(format, bytes)),
      fuzzOptions(30),
    );
  });

  for (const [compiler, source] of [
    ['gcc', 'main.c'],
    ['g++', 'main.cpp'],
  ]) {
    it.skipIf(!findOnPath(compiler))(
      `compiles with ${compiler} to the same bytes, side by side with others`,
      () => {
        const cwd = mkdtempSync(path.join(tmpdir(), 'bytescore-header-'));
        onTestFinished(() => rmSync(cwd, { recursive: true }));
        const awkward = ['1st stage', 'main', 'NULL', 'size_t', 'x*/\n#error', 'Überwelt', 'class'];
        const names = songs.map((_, index) => awkward[index] ?? `song ${index}`);
        const headers = songs.map(({ format, bytes }, index) => cHeader(format, bytes, names[index]));
        const writes = names.map(identifierFor).map((name) => `fwrite(${name}, 1, sizeof ${name}, stdout);`);
        writeFileSync(
          path.join(cwd, source),
          `#include <stdio.h>\n${headers.join('')}int main() { ${writes.join('')} }\n`,
        );
        execFileSync(compiler, ['-Wall', '-Werror', '-trigraphs', source, '-o', 'main'], { cwd });
        expect(new Uint8Array(execFileSync(path.join(cwd, 'main')))).toEqual(
          concatBytes(songs.map(({ bytes }) => bytes)),
        );
      },
    );
  }
});

it.each([
  ['bossTheme', 'bossTheme'],
  ['2 - Boss.final', 'song_2_Boss_final'],
  ['Überwelt', 'Uberwelt'],
  ['HIGH', 'high'],
  ['loop', 'loop_song'],
  ['__曲__', 'song'],
])('names the array for %j %s', (wanted, name) => expect(identifierFor(wanted)).toBe(name));
