import { describe, expect, it } from 'vitest';
import { NOISE } from '../../../../../core/formats/psx/bank/vab';
import { Noise } from '../../../../../core/formats/psx/synth/noise';
import { bendSteps, pitchOf } from '../../../../../core/formats/psx/synth/pitch';
import { perform } from '../../../../../core/song/analysis/perform';
import { startRun } from '../../../../../core/song/playback/start-run';
import { renderNative } from '../../../../support/render';
import { mixed, peakOf } from '../../../../support/signal';
import { songOf } from './songs';
import { closeTo, FLAT, gainsAt, RATE, SINE, songWith } from './sounds';

const QUIET = [{ sample: FLAT, volume: 64 }];
const voicesAt = (text, seconds) => gainsAt(songWith(text, QUIET), seconds)[0] / (64 / 127) ** 2;

describe("the library's rules", () => {
  it('round pitches and bends as it does', () => {
    expect([0, 1, 128, -1, 1535, -1536, 3071, 3072].map(pitchOf)).toEqual([
      4096, 4098, 4340, 4094, 8188, 2048, 16376, 16383,
    ]);
    expect([0, 63, 64, 65, 100, 127].map((bend) => bendSteps(bend, 12, 2))).toEqual([
      -1537, -25, 0, 4, 146, 256,
    ]);
  });

  it.each([
    ['both notes of a key', 'note 0, 60, 127|note 0, 60, 127|wait 5|off 0, 60', 0],
    ["another channel's note on its program", 'program 1, 0|note 0, 60, 127|wait 5|off 1, 60', 0],
    ['no other key', 'note 0, 60, 127|note 0, 61, 127|wait 5|off 0, 60', 1],
    ['nothing after a program change', 'note 0, 60, 127|program 0, 1|wait 5|off 0, 60', 1],
    ['a note under the damper', 'damper 0, 127|note 0, 60, 127|wait 5|off 0, 60', 0],
  ])('let a note off release %s', (_, text, voices) => {
    expect(voicesAt(text, 0.5)).toBeCloseTo(voices, 2);
  });

  it('leave the notes as they are written, and release a hanging one at the end', () => {
    const song = songWith('note 0, 60, 127|program 0, 1|wait 5|off 0, 60', QUIET);
    expect(perform(song).notes.map(({ length }) => length)).toEqual([5]);
    expect(gainsAt(song, 10.5)).toEqual([0, 0]);
  });

  it("apply volume and pan to the channel's program, and not to the channel", () => {
    const tones = [{ sample: FLAT }];
    const shared = songWith('program 1, 0|note 0, 60, 127|volume 1, 64|pan 1, 0', tones);
    const left = songWith('note 0, 60, 127|program 0, 1|volume 0, 64|pan 0, 0', tones);
    expect(gainsAt(shared, 0.1)).toEqual(closeTo((64 / 127) ** 2, 0));
    expect(gainsAt(left, 0.1)).toEqual(closeTo(1, 1));
  });

  it('make a release four times as long if any damper was down when the note began', () => {
    const halfLife = (before, after) => {
      const text = `${before}|note 0, 60, 127|wait 48|${after}|off 0, 60`;
      const { left } = renderNative(songWith(text, [{ sample: FLAT, envelope: { release: 11 } }]), 2 * RATE);
      return left.findLastIndex((sample) => sample > 0.25) - RATE / 2;
    };
    const plain = halfLife('damper 5, 0', 'damper 0, 127');
    expect(halfLife('damper 5, 127', 'damper 5, 0') / plain).toBeCloseTo(4, 1);
  });

  it('take the quietest voice of the lowest priority, released or not', () => {
    const chord = Array.from({ length: 22 }, (_, key) => `note 0, ${key}, 1`).join('|');
    const tones = [
      { sample: FLAT, keys: [0, 59] },
      { sample: FLAT, keys: [60, 60], pan: 0, envelope: { release: 31 } },
      { sample: FLAT, keys: [61, 61], pan: 127, envelope: { decay: 0, sustainLevel: 7 } },
    ];
    const text = `${chord}|note 0, 60, 127|note 0, 61, 127|wait 5|off 0, 60|wait 5|note 0, 30, 1`;
    expect(gainsAt(songWith(text, tones), 0.2)).toEqual([expect.closeTo(1, 2), expect.closeTo(0, 2)]);
  });

  it("tell listeners RPN 0's range, for every channel on the program", () => {
    const { controls } = perform(
      songOf('rpnlow 0, 0|rpnhigh 0, 0|data 0, 24|program 1, 0|bend 1, 0, 32|end'),
    );
    expect(controls.slice(-2)).toMatchObject([
      { track: 1, controller: 'bendRange', value: 24 },
      { track: 1, controller: 'bend', value: -12 },
    ]);
  });

  it('keep the last tempo when a whole song repeats', () => {
    const text = 'note 0, 60, 127|wait 48|tempo 250000|wait 48|off 0, 60|end';
    const { loop, seconds } = perform(songOf(text, { settings: { repeat: 1 } }));
    expect(loop).toEqual({ startTick: 96, endTick: 192 });
    expect(seconds).toBeCloseTo(0.75 + 0.5, 4);
    expect(perform(songOf('note 0, 60, 127|end', { settings: { repeat: 1 } })).ending).toBe('ends');
  });
});

describe('a noise tone', () => {
  const song = songWith('note 0, 112, 127', [{ sample: FLAT }]);
  song.bank[0].bytes[32 + 128 * 16 + 22] = NOISE;

  it('plays the generator at the clock that its key gives, after a seek too', () => {
    const noise = new Noise();
    const words = new Int16Array(2000);
    noise.setClock(52);
    noise.fill(words, words.length);
    const run = startRun(song);
    run.skipTo(1501);
    const wanted = Array.from(words.subarray(1501), (word) => word / 32768);
    expect([...mixed(run.synth, wanted.length).left]).toEqual(closeTo(...wanted));
    expect(peakOf(wanted)).toBeGreaterThan(0.9);
  });
});

describe('the reverb', () => {
  const BLIP = 'note 0, 60, 127|wait 5|off 0, 60';
  const nrpn = (number, value, tone = 16) => `nrpnhigh 0, ${tone}|nrpnlow 0, ${number}|data 0, ${value}`;
  const DELAY = { reverbType: 8, reverbDepth: 127 };
  const blip = (before, settings = DELAY, isSent = true) => ({
    ...songWith(`wait 0|${before}|${BLIP}`.replace('||', '|'), [{ sample: SINE, isSent }]),
    settings: { volume: 127, ...settings },
  });
  /** What follows the note itself. */
  const afterOf = (song) => renderNative(song, 2 * RATE).left.fill(0, 0, 0.15 * RATE);
  const echoOf = (...args) => peakOf(afterOf(blip(...args)));
  const full = echoOf('');

  it('repeats the tones that are sent, by its depth', () => {
    expect(full).toBeGreaterThan(0.4);
    expect(echoOf('', { ...DELAY, reverbDepth: 32 }) / full).toBeCloseTo(32 / 127, 2);
    expect([echoOf('', DELAY, false), echoOf('', {})]).toEqual([0, 0]);
  });

  it.each([
    ['reverb 3, 64', 64 / 127],
    [nrpn(16, 64), 64 / 127],
    ['nrpnlow 0, 16|nrpnhigh 0, 0|data 0, 64', 64 / 127],
    [nrpn(15, 8), 0],
    [`${nrpn(15, 8)}|reverb 0, 127`, 1],
    [`${nrpn(15, 0)}|reverb 0, 127`, 0],
    ['reset 5, 0|reverb 0, 127', 0],
    [`reset 5, 0|${nrpn(1, 4)}`, 1],
    [nrpn(1, 0, 3), 0],
    [nrpn(1, 1), 0],
    [nrpn(1, 1, 3), 1],
  ])('after "%s" is at %d', (text, share) => {
    expect(echoOf(text) / full).toBeCloseTo(share, 2);
  });

  it('takes in a tone that an NRPN sends', () => {
    expect(echoOf(nrpn(1, 4, 0), DELAY, false)).toBe(full);
  });

  it('has the delay and feedback of a setting or an NRPN', () => {
    const firstAt = (song) => afterOf(song).findIndex((sample) => Math.abs(sample) > 0.1) / RATE;
    expect(firstAt(blip(''))).toBeCloseTo(0.74, 2);
    expect(firstAt(blip(nrpn(18, 64)))).toBeCloseTo(0.374, 2);
    expect(firstAt(blip('', { ...DELAY, reverbDelay: 64 }))).toBeCloseTo(0.374, 2);
    const secondOf = (song) => peakOf(afterOf(song).subarray(1.4 * RATE)) / full;
    expect([secondOf(blip('')), secondOf(blip(nrpn(17, 64)))]).toEqual([
      expect.closeTo(0, 2),
      expect.closeTo(0.5, 1),
    ]);
  });
});
