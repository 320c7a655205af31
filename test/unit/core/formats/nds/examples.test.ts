import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { songIn } from '../../../../../core/files/loose-file';
import { openFile } from '../../../../../core/files/open-file';
import { formatById } from '../../../../../core/files/registry';
import { EMPTY_FOLDER } from '../../../../../core/model/archive';
import { perform } from '../../../../../core/song/analysis/perform';
import { buildExamples } from '../../../../../examples/build/nds';
import { assembleText, expectRoundTrip } from '../../../../support/assembly';
import { exampleBytes, EXAMPLES, noteLines, sha256 } from '../../../../support/corpus';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { expectSurvives } from '../../../../support/nds';
import { renderNative } from '../../../../support/render';
import { firstLight, messagesOf, RATE } from './support';

const { bank } = firstLight();
const songsIn = (format, name) => {
  const bytes = exampleBytes(name);
  return (formatById(format).entries?.(bytes) ?? [0]).map((entry) => ({
    ...songIn(formatById(format), bytes, entry),
    bank,
  }));
};

describe('the DS examples', () => {
  it('are built from their sources', () => {
    const source = (fileName) =>
      assembleText(readFileSync(path.join(EXAMPLES, 'sources', fileName), 'utf8'), { fileName });
    for (const [name, bytes] of Object.entries(buildExamples(source)))
      expect(sha256(bytes), name).toBe(sha256(exampleBytes(name)));
  });

  it('have no problems, are heard, do not clip, and come back from their text', () => {
    for (const song of [
      firstLight(),
      firstLight({ 0: 1 }),
      ...songsIn('sseq', 'victory.sseq'),
      ...songsIn('ssar', 'effects.ssar'),
    ]) {
      expect(messagesOf(song)).toEqual([]);
      const { left, right } = renderNative(song, Math.ceil(perform(song).seconds * RATE));
      const peak = left.reduce((most, sample, i) => Math.max(most, Math.abs(sample), Math.abs(right[i])), 0);
      expect(peak).toBeGreaterThan(0.1);
      expect(peak).toBeLessThan(0.99);
      expectRoundTrip(song.format.id, song.bytes);
    }
  });

  it('loop First Light from bar 5 to bar 29, with other notes at night', () => {
    const [day, night] = [firstLight(), firstLight({ 0: 0 })].map((song) => perform(song));
    for (const { loop } of [day, night]) expect(loop).toEqual({ startTick: 4 * 192, endTick: 28 * 192 });
    expect(noteLines(night).slice(0, 8)).not.toEqual(noteLines(day).slice(0, 8));
  });

  it.each([
    ['sseq', 'first-light.sseq'],
    ['ssar', 'effects.ssar'],
  ])('survive damage to a %s', (format, name) => {
    const check = (bytes, entry) => expectSurvives({ ...songIn(formatById(format), bytes, entry), bank });
    fc.assert(fc.property(mutationsOf(exampleBytes(name)), fc.nat(7), check), fuzzOptions(40));
  });

  it.each(bank)('survive damage to $name', (file) => {
    const [song] = songsIn('sseq', 'victory.sseq');
    const check = (bytes) =>
      expectSurvives({ ...song, bank: bank.map((each) => (each === file ? { ...file, bytes } : each)) });
    fc.assert(fc.property(mutationsOf(file.bytes), check), fuzzOptions(40));
  });
});

it('outlines each effect of an archive as a whole decoding does', async () => {
  const name = 'sound_data.sdat';
  const { songs } = await openFile({ name, bytes: exampleBytes(name) }, EMPTY_FOLDER);
  const effects = songs.map((song) => song.load()).filter(({ format }) => format.outline);
  expect(effects.length).toBeGreaterThan(1);
  for (const { format, bytes, entry } of effects) {
    const damaged = bytes.slice(0, -2);
    const { tracks, diagnostics } = format.decode(damaged, entry);
    expect(diagnostics).not.toEqual([]);
    expect(format.outline(damaged, entry)).toEqual({ tracks, diagnostics });
  }
});
