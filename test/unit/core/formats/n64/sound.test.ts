import { describe, expect, it } from 'vitest';
import { perform } from '../../../../../core/song/analysis/perform';
import { exportMidi } from '../../../../../core/song/export/midi';
import { parseMidi } from 'midi-file';
import { exampleBytes } from '../../../../support/corpus';
import { openBytes } from '../../../../support/opened';
import { renderNative } from '../../../../support/render';
import { decibels, peakOf, pitchOf, rmsOf } from '../../../../support/signal';
import { songOf } from './support';

const RATE = 32000;
const SINE = 'instr 0x82';

/** Half a second of a held sine wave, after its attack. */
function held({ channel = '', layer = 'notedv cn4, 192, 127', ...parts } = {}) {
  const { left, right } = renderNative(songOf({ ...parts, channel: `${SINE} / ${channel}`, layer }), 20000);
  return { left: left.subarray(4000), right: right.subarray(4000) };
}

describe.each(['oot', 'sm64'])('the laws of %s', (game) => {
  const power = game === 'oot' ? 2 : 1;
  const quiet = { game, sequence: 'vol 64' };
  const gainOf = (parts) => decibels(rmsOf(held({ ...quiet, ...parts }).left) / rmsOf(held(quiet).left));

  it('squares the velocity, and in Zelda the volumes too', () => {
    expect(gainOf({ layer: 'notedv cn4, 192, 64' })).toBeCloseTo(2 * decibels(64 / 127), 1);
    expect(gainOf({ channel: 'vol 64' })).toBeCloseTo(power * decibels(64 / 127), 1);
    expect(gainOf({ channel: 'volexp 32' })).toBeCloseTo(power * decibels(32 / 128), 1);
  });

  it('pans with equal power, weighing the channel against the layer', () => {
    const angleOf = (parts) => {
      const { left, right } = held({ ...quiet, ...parts });
      return (127 * Math.atan2(rmsOf(right), rmsOf(left))) / (Math.PI / 2);
    };
    expect(angleOf({ channel: 'pan 20' })).toBeCloseTo(20, 1);
    expect(
      angleOf({ channel: 'pan 20 / panweight 32', layer: 'notepan 100 / notedv cn4, 192, 127' }),
    ).toBeCloseTo(80, 1);
  });

  it.each([
    ['', 72],
    ['bend 127', 84],
    ['bend -64', 72 - (12 * 64) / 127],
    ['freqscale 16384', 60],
  ])('tunes a built-in wave with "%s"', (channel, key) => {
    expect(pitchOf(held({ game, channel }).left, RATE)).toBeCloseTo(key, 1);
  });

  it('has a vibrato of the driver’s shape, depth and rate', () => {
    const { left } = renderNative(
      songOf({ game, channel: `${SINE} / vibdepth 64 / vibfreq 8`, layer: 'notedv cn4, 192, 100' }),
      48000,
    );
    const cycle = (RATE * 256 * 0.016713) / (game === 'oot' ? 3 : 4);
    const at = (phase) => pitchOf(left.subarray(phase * cycle - 200, phase * cycle + 200), RATE) - 72;
    const ratios = game === 'oot' ? [1 / 1.125, 1.125] : [120, -120].map((x) => 1 + (2 ** (x / 127) - 1) / 8);
    expect(at(0.25)).toBeCloseTo(12 * Math.log2(ratios[0]), 1);
    expect(at(0.75)).toBeCloseTo(12 * Math.log2(ratios[1]), 1);
  });

  it('releases in a straight line, at the rate that the song gives', () => {
    const [rate, seconds] =
      game === 'oot' ? [221, 30 * 0.016713] : [12, (32000 / (24 * 12)) * (0.016713 / 4)];
    const { left } = renderNative(
      songOf({ game, channel: `${SINE} / releaserate ${rate}`, layer: 'notedv cn4, 24, 100' }),
      RATE,
    );
    expect(left.findLastIndex((sample) => sample !== 0) / RATE - 0.25).toBeCloseTo(seconds, 1);
  });
});

it('glides with portamento', () => {
  const { left } = renderNative(
    songOf({ channel: SINE, layer: 'portamento 1, cn3, 60 / notedv cn4, 192, 100' }),
    16000,
  );
  expect(pitchOf(left.subarray(0, 600), RATE)).toBeLessThan(61.5);
  expect(pitchOf(left.subarray(9000), RATE)).toBeCloseTo(72, 1);
});

describe('a song with no samples', () => {
  const eventsOf = async (song) => parseMidi((await exportMidi(song)).bytes).tracks.flat();

  it.each([
    [{ bank: 0x03, channel: 'instr 1' }, 'Oboe', 68, 60],
    [{ bank: 0x03, channel: 'instr 0' }, 'Piccolo', 72, 72],
    [{ bank: 0x05, channel: 'instr 1' }, 'Ocarina', 79, 72],
    [{ bank: 0x25, channel: 'instr 4', game: 'sm64' }, 'Grand piano', 0, 60],
  ])('goes by its bank: %o', async (parts, text, programNumber, noteNumber) => {
    const events = await eventsOf(songOf({ ...parts, layer: 'notedv cn4, 48, 100' }));
    for (const expected of [
      { type: 'instrumentName', text },
      { programNumber },
      { type: 'noteOn', noteNumber },
    ])
      expect(events).toContainEqual(expect.objectContaining(expected));
  });

  it('has its drums on General MIDI’s kit', async () => {
    const events = await eventsOf(songOf({ bank: 3, channel: 'instr 127', layer: 'notedv 16, 48, 100' }));
    expect(events).toContainEqual(expect.objectContaining({ type: 'noteOn', channel: 9, noteNumber: 38 }));
  });

  it('is silent where the bank has nothing, and says so', () => {
    const song = songOf({ bank: 3, channel: 'instr 9', layer: 'notedv cn4, 48, 100' });
    expect(peakOf(renderNative(song, 8000).left)).toBe(0);
    expect(perform(song).diagnostics[0].message).toMatch(/no instrument 9 in bank 0x03/);
  });

  it('says when its bank is a guess', () => {
    const song = songOf({ layer: 'notedv cn4, 48, 100' });
    expect(song.format.banks.check(song)[0].message).toMatch(/bank 0x03, which is a guess/);
    expect(peakOf(renderNative(song, 8000).left)).toBeGreaterThan(0.05);
  });
});

describe('a package’s own bank', async () => {
  const { bank, format } = (await openBytes(exampleBytes('music-box.mmrs'))).songs[0].load();

  it('plays its looped sample in tune for as long as the note lasts', () => {
    const { left } = renderNative({ ...songOf({ game: 'mm', layer: 'notedv an3, 192, 100' }), bank }, 48000);
    expect(pitchOf(left.subarray(32000), RATE)).toBeCloseTo(57, 1);
  });

  it('shows as instruments, with a stand-in for a sample that it lacks', () => {
    const samplesOf = (files) =>
      format.banks.instruments({ bank: files }).programs.map(({ zones }) => zones[0].sample.name);
    expect(samplesOf(bank)).toEqual(['comb_100000', 'hum_200000']);
    const partial = bank.filter(({ name }) => !name.startsWith('hum'));
    expect(samplesOf(partial)).toEqual(['comb_100000', 'Stand-in: oboe']);
    const song = { ...songOf({ game: 'mm', layer: 'notedv an3, 192, 100' }), bank: partial };
    expect(peakOf(renderNative(song, 8000).left)).toBeGreaterThan(0.05);
    expect(format.banks.check(song)[0].message).toMatch(/takes 1 sample from the game’s ROM/);
  });
});
