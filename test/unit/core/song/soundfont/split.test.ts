import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../../core/model/diagnostic';
import { perform } from '../../../../../core/song/analysis/perform';
import { withGuessedStandIns } from '../../../../../core/song/playback/guess-stand-ins';
import { startRun } from '../../../../../core/song/playback/start-run';
import { PartialSoundFont, splitSoundFont } from '../../../../../core/song/soundfont/split';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { exampleSong, songFromText } from '../../../../support/instruments';
import { rmsOf } from '../../../../support/signal';
import { realSoundFont, suppliedSoundFont, tinySoundFont } from '../../../../support/soundfont';

const vorbis = new Uint8Array(readFileSync(path.join(import.meta.dirname, 'sine.ogg')));
const TUNE = 'prg 1\ncn4 100, 24\nwait 24\nprg 0\nen4 100, 24\nwait 24\nfin';

function rendered(run, samples = 20_000) {
  const [left, right] = [new Float32Array(samples), new Float32Array(samples)];
  run.render(left, right, 0, samples);
  return left;
}

describe('a SoundFont in two halves', () => {
  it.each([
    ['SF2', {}],
    ['SF3', { vorbis }],
    ['DLS', { dls: true }],
  ])('plays an %s file as the whole does', async (_name, options) => {
    const song = await songFromText([], TUNE);
    const whole = await splitSoundFont(tinySoundFont(options));
    const partial = await suppliedSoundFont(whole, song);
    const [ours, theirs] = [partial.synthFor('song'), whole.synth].map((synth) =>
      rendered(startRun(song, synth)),
    );
    expect(rmsOf(theirs)).toBeGreaterThan(0.01);
    expect(rmsOf(ours.map((value, at) => value - theirs[at]))).toBeLessThan(1e-4);
    expect(partial.wanted).toEqual([]);
  });

  it('holds a song up for a sample that it lacks, and strikes the note once it has come', async () => {
    const song = await songFromText([], TUNE);
    const partial = await PartialSoundFont.of((await splitSoundFont(tinySoundFont())).tables);
    partial.synthFor('keys')(song.format, song).noteOn(0, 60, 100);
    expect([partial.wanted, partial.holdsSongUp]).toEqual([[0], false]);
    const run = startRun(song, partial.synthFor('song'));
    expect(rmsOf(rendered(run, 1000))).toBe(0);
    expect(partial.holdsSongUp).toBe(true);
    partial.set(0, new Float32Array(400).fill(0.5));
    expect(partial.holdsSongUp).toBe(false);
    expect(rmsOf(rendered(run, 1000))).toBeGreaterThan(0.01);
  });

  it('reads the tables of any damaged file that it reads whole', async () => {
    const song = await songFromText([], TUNE);
    const check = async (bytes) => {
      const whole = await splitSoundFont(bytes).catch((error) => {
        expect(error).toBeInstanceOf(InputError);
      });
      if (!whole) return;
      const partial = await suppliedSoundFont(whole, song);
      expect(rendered(startRun(song, partial.synthFor('song')), 500).every(Number.isFinite)).toBe(true);
    };
    const files = [{}, { vorbis }, { dls: true }].map(tinySoundFont);
    await fc.assert(fc.asyncProperty(mutationsOf(...files), check), fuzzOptions(60));
  });

  it.skipIf(!realSoundFont('TimGM6mb.sf2'))(
    'takes a small part of a real SoundFont, and no note waits',
    async () => {
      const file = new Uint8Array(readFileSync(realSoundFont('TimGM6mb.sf2')));
      const song = withGuessedStandIns({ ...(await exampleSong('harbour-waltz.seq')), bank: [] });
      const whole = await splitSoundFont(file);
      const bytes = whole
        .samplesOf(song, perform(song))
        .reduce((sum, place) => sum + whole.pcm(place).length, 0);
      expect(whole.tables.length + bytes).toBeLessThan(file.length / 4);
      const partial = await suppliedSoundFont(whole, song);
      const [ours, theirs] = [partial.synthFor('song'), whole.synth].map((synth) =>
        rendered(startRun(song, synth), 200_000),
      );
      expect(partial.wanted).toEqual([]);
      expect(rmsOf(ours)).toBeGreaterThan(0.003);
      expect(rmsOf(ours.map((value, at) => value - theirs[at]))).toBe(0);
    },
  );
});
