import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { withBank } from '../../core/files/banks';
import { chooseSong } from '../../core/files/choose-song';
import { openFile } from '../../core/files/open-file';
import { INTERPOLATION_WEIGHTS } from '../../core/formats/psx/synth/interpolation';
import { Noise } from '../../core/formats/psx/synth/noise';
import { BLOCK, ReverbChip } from '../../core/formats/psx/synth/reverb/chip';
import { presetOf } from '../../core/formats/psx/synth/reverb/presets';
import { readEffectProgram } from '../../core/formats/saturn/bank/effect-program';
import { EMPTY_FOLDER } from '../../core/model/archive';
import { ALL_TRACKS } from '../../core/model/engine';
import { startRun } from '../../core/song/playback/start-run';
import { bandPowers, compareBands, powersIn } from '../support/bands';
import {
  corpusTable,
  describeSamples,
  diskFolder,
  sample,
  sampleBytes,
  samplePath,
  sha256,
} from '../support/corpus';
import { BURST_SAMPLES, burstOf, dspOutput } from '../support/effects';

const tableOf = (name) => corpusTable(sample(`effects/${name}`));
const fileOf = (name) => ({ name: path.basename(name), bytes: sampleBytes(`effects/${name}`) });
const optional = (cell) => (cell ? Number(cell) : undefined);

async function openSong(name) {
  const folder = diskFolder(path.dirname(samplePath(`effects/${name}`)));
  return chooseSong(await openFile(fileOf(name), folder)).load();
}

/** The song of a row of references, set up as its options and effect say. */
async function songOfRow({ input, options, effect }) {
  let song = await openSong(input);
  const banks = [...options.matchAll(/--bank (\S+)/g)].map(([, name]) => fileOf(name));
  if (banks.length > 0)
    song = withBank(song, (await song.format.banks.fromFiles(song, banks, EMPTY_FOLDER))[0]);
  const settings = Object.fromEntries(
    [...options.matchAll(/--set (\w+)=(\d+)/g)].map(([, key, value]) => [key, +value]),
  );
  const [, type, depth] = /type (\d), depth (\d+)/.exec(effect) ?? [];
  return {
    ...song,
    settings: { ...song.settings, ...settings, ...(type && { reverbType: +type, reverbDepth: +depth }) },
  };
}

describeSamples('the effects', ['effects'], () => {
  describe("the PlayStation's", () => {
    it.each(tableOf('psx/reverb-vectors.tsv'))('reverb $type is exact at $input_bits bits', (row) => {
      const chip = new ReverbChip(presetOf(+row.type, optional(row.delay), optional(row.feedback)));
      const next = burstOf(+row.input_bits);
      const words = new Int16Array(2 * row.samples).map((_, at) => (at < 2 * BURST_SAMPLES ? next() : 0));
      const [left, right] = [new Int16Array(BLOCK), new Int16Array(BLOCK)];
      // Blocks of many sizes, odd and even.
      for (let at = 0, turn = 0, count; at < row.samples; at += count) {
        count = Math.min(1 + ((37 * turn++) % BLOCK), row.samples - at);
        for (let i = 0; i < count; i++) [left[i], right[i]] = [words[2 * (at + i)], words[2 * (at + i) + 1]];
        chip.process(left, right, count);
        for (let i = 0; i < count; i++) words.set([left[i], right[i]], 2 * (at + i));
      }
      expect(sha256(words)).toBe(row.sha256);
    });

    it.each(tableOf('psx/noise-vectors.tsv'))('noise is exact at clock $clock', (row) => {
      const noise = new Noise();
      const words = new Int16Array(+row.samples);
      noise.setClock(+row.clock);
      noise.fill(words, words.length);
      expect(sha256(words)).toBe(row.sha256);
    });

    it("interpolation has the chip's table", () => {
      const table = tableOf('psx/gauss.tsv').map(({ value }) => +value);
      const weights = table
        .slice(0, 256)
        .flatMap((_, i) => [255 - i, 511 - i, 256 + i, i].map((at) => table[at]));
      expect([...INTERPOLATION_WEIGHTS]).toEqual(weights);
    });

    it('rip gives its reverb', async () => {
      expect((await openSong('psx/x2.minipsf')).settings).toMatchObject({ reverbType: 2, reverbDepth: 64 });
    });
  });

  it.each(tableOf('saturn/dsp-vectors.tsv'))(
    "the Saturn's DSP runs $program exactly at $input_bits bits",
    (row) => {
      const program = readEffectProgram(fileOf(`saturn/${row.program}`).bytes);
      expect(sha256(dspOutput(program, +row.input_bits, +row.samples))).toBe(row.sha256);
    },
  );

  describe('against the real drivers', () => {
    it('are measured as the references were', () => {
      const [wet, dry] = ['wet', 'dry'].map((kind) => powersIn(tableOf(`bands/pdz-2-timed.${kind}.tsv`)));
      expect(compareBands(wet, dry)).toEqual({
        distance: expect.closeTo(1.99, 2),
        level: expect.closeTo(-0.5, 2),
      });
    });

    it.each(tableOf('references.tsv'))('are near $reference', async (row) => {
      const run = startRun(await songOfRow(row));
      const [left, right] = [0, 1].map(() => new Float32Array(30.2 * 44100));
      run.hear(ALL_TRACKS, row.effect === 'none');
      run.render(left, right, 0, left.length);
      const table = tableOf(row.reference);
      const { distance, level } = compareBands(powersIn(table), bandPowers(left, right, table.length));
      expect(distance).toBeLessThanOrEqual(+row.limit);
      expect(Math.abs(level)).toBeLessThanOrEqual(+row.level_limit);
    });
  });
});
