import { describe, expect, it } from 'vitest';
import { Sampler } from '../../../../../core/kit/standin/sampler';
import { perform } from '../../../../../core/song/analysis/perform';
import { nearestKey, noteFrom } from '../../../../../core/song/instruments/choosing';
import { Keyboard } from '../../../../../core/song/instruments/keyboard';
import { envelopeOutline, waveOutline } from '../../../../../core/song/instruments/outlines';
import { bankOf, EXAMPLE_BANKS, heardNote, songFromText } from '../../../../support/instruments';
import { rmsOf } from '../../../../support/signal';
import { pitchOf } from '../../../../support/signal';

const BLOCK = 128;
const PRESS = { id: 1, patch: { bank: 0, program: 0 }, key: 60, velocity: 127, track: 0 };

function heard(keyboard, blocks) {
  const left = new Float32Array(blocks * BLOCK);
  for (let at = 0; at < left.length; at += BLOCK)
    keyboard.addTo(left.subarray(at, at + BLOCK), new Float32Array(BLOCK), 1);
  return left;
}

/** Never ends by itself. */
const DRONE = { play: () => ({ sounding: true, mix: (left) => left.fill(0.5), release() {} }) };

describe('the keyboard', () => {
  it.each(EXAMPLE_BANKS)("plays %s on the console's synth, and falls silent", async (name) => {
    const bank = await bankOf(name);
    const [patch] = bank.instruments.programs;
    const key = nearestKey(patch, 60);
    const { sampleRate } = bank.format.audio;
    const keyboard = new Keyboard(sampleRate);
    keyboard.press(bank.instruments, { ...PRESS, patch, key });
    const sound = heard(keyboard, 40);
    expect(rmsOf(sound)).toBeGreaterThan(0.01);
    expect(sound).toEqual(
      heardNote(bank, patch, key, sound.length / sampleRate)[0].map((value) => value + 0),
    );
    keyboard.release(PRESS.id);
    heard(keyboard, Math.ceil((4.1 * sampleRate) / BLOCK));
    expect(keyboard.sounding).toBe(false);
  });

  it('plays a song that has no bank on its stand-in', async () => {
    const song = await songFromText([], 'fin');
    const keyboard = new Keyboard(song.format.audio.sampleRate);
    keyboard.press(new Sampler(song.format, song), { ...PRESS, patch: { bank: 0, program: 79 }, key: 69 });
    expect(Math.round(pitchOf(heard(keyboard, 60), song.format.audio.sampleRate))).toBe(69);
  });

  it('lets a timed note go, ends an endless release, and makes way for the next note under an id', () => {
    const keyboard = new Keyboard(1280);
    keyboard.press(DRONE, { ...PRESS, seconds: 1 });
    keyboard.press(DRONE, { ...PRESS, seconds: 1 });
    expect(heard(keyboard, 45).at(-1)).toBe(0.5);
    expect(heard(keyboard, 10).at(-1)).toBe(0);
    expect(keyboard.sounding).toBe(false);
  });
});

it("finds a track's next note, with the program that it has by then", async () => {
  const performance = perform(await songFromText([], 'prg 3\ncn4 99, 48\nprg 5\nen4 99, 48\nfin'));
  const found = [0, 1, 999].map((tick) => noteFrom(performance, 0, tick));
  expect(found.map(([{ key }, { program }]) => [key, program])).toEqual([
    [60, 3],
    [64, 5],
    [64, 5],
  ]);
  expect(noteFrom(performance, 1, 0)).toBeUndefined();
});

describe('outlines', () => {
  it('give each stage of an envelope the root of its time', () => {
    const { points, releaseAt } = envelopeOutline({ attack: 1, decay: 7.5, sustain: 30, release: 30 });
    expect(points).toEqual([
      [0, 0],
      [0.2, 1],
      [0.2, 1],
      [0.6, 0.5],
      [0.8, 0.5],
      [1, 0],
    ]);
    expect(releaseAt).toBe(0.8);
  });

  it('stay within the picture for envelopes that are instant or endless', () => {
    const extremes = [0, 1, Infinity];
    for (const decay of extremes)
      for (const sustain of extremes)
        for (const release of extremes) {
          const { points } = envelopeOutline({ attack: release, decay, sustain, fade: decay, release });
          expect(points.flat().every((value) => value >= 0 && value <= 1)).toBe(true);
        }
  });

  it('keep the peaks of a sample', () => {
    expect(waveOutline(Int16Array.of(0, 16384, -32768, 0), 2).map(([, y]) => y)).toEqual([0.5, 0.75, 0, 0.5]);
  });
});
