import { describe, expect, it } from 'vitest';
import { startRun } from '../../../../../core/song/playback/start-run';
import { renderNative } from '../../../../support/render';
import { bankOf, firstLight, messagesOf, RATE, region, sine, songOf, sseq } from './support';

const SINE_HZ = RATE / 64;
const bank = bankOf(
  {
    0: region({ wave: 0 }),
    1: region({ wave: 1 }),
    2: region({ wave: 2 }),
    3: region({ type: 'square', wave: 3 }),
    4: region({ type: 'noise' }),
    5: { type: 'split', keys: { 59: region({ pan: 0 }), 70: region({ pan: 127 }) } },
    6: { type: 'drums', keys: { 60: region(), 62: region({ wave: 9 }) } },
  },
  [sine('pcm16'), sine('pcm8'), sine('adpcm')],
);

const render = (text, options) => renderNative(songOf(text, { bank, ...options }), RATE);
const between = (samples, from, to) => samples.subarray(Math.round(from * RATE), Math.round(to * RATE));
const peak = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
const decibels = (ratio) => 20 * Math.log10(ratio);

function hertz(samples) {
  const rises = [...samples.keys()].filter((i) => samples[i - 1] < 0 && samples[i] >= 0);
  return ((rises.length - 1) * RATE) / (rises.at(-1) - rises[0]);
}

function expectPitch(samples, wanted, cents = 5) {
  expect(Math.abs(1200 * Math.log2(hertz(samples) / wanted))).toBeLessThan(cents);
}

describe('sound', () => {
  it.each([
    [0, 'PCM16'],
    [1, 'PCM8'],
    [2, 'ADPCM'],
  ])('plays and loops program %i, %s', (program) => {
    const held = between(render(`prg ${program}|gn4 127, 96|fin`).left, 0.2, 0.9);
    expectPitch(held, SINE_HZ * 2 ** (7 / 12));
    expect(peak(held)).toBeCloseTo(0.25, 2);
  });

  it('is one frame late, and two samples more for PCM', () => {
    expect(render('prg 3|cn4 127, 96|fin').left.findIndex(Boolean)).toBe(171 + Math.ceil(8004 / 512) - 1);
    // The sine's first sample is 0.
    expect(render('cn4 127, 96|fin').left.findIndex(Boolean)).toBe(171 + 2 + 1);
  });

  it('plays a square wave at middle C and full scale, and noise around zero', () => {
    const square = between(render('prg 3|pan 0|cn4 127, 96|fin').left, 0.1, 0.9);
    expectPitch(square, 261.63);
    expect(peak(square)).toBeCloseTo(1, 3);
    const noise = between(render('prg 4|cn8 127, 96|fin').left, 0.1, 0.9);
    expect(noise.filter((sample) => sample > 0).length / noise.length).toBeCloseTo(0.5, 1);
  });

  it("squares velocity and the three volumes, but not the song's volume", () => {
    const level = (text, options) => decibels(peak(render(`${text}, 96|fin`, options).left) / 0.25);
    for (const text of ['cn4 64', 'volume 64|cn4 127', 'volume2 64|cn4 127', 'main_volume 64|cn4 127']) {
      expect(level(text)).toBeCloseTo(-11.9, 0);
    }
    expect(level('cn4 127', { settings: { volume: 64 } })).toBeCloseTo(-6, 0);
  });

  it('decays at the rate of the table', () => {
    // Decay 86 takes 192/128 of a tenth of a decibel each frame.
    const { left } = render('decay 86|sustain 0|cn4 127, 96|fin');
    const fall = decibels(peak(between(left, 0.7, 0.71)) / peak(between(left, 0.2, 0.21)));
    expect(fall).toBeCloseTo(-0.15 * 96, 0);
  });

  it('bends, glides and modulates', () => {
    expectPitch(between(render('bendrange 12|pitchbend -128|cn4 127, 96|fin').left, 0.1, 0.9), SINE_HZ / 2);
    expectPitch(between(render('porta cn3|cn4 127, 96|fin').left, 0.48, 0.54), SINE_HZ / Math.SQRT2, 25);
    // At 1.5 Hz the first crest comes after a sixth of a second.
    const vibrato = render('mod_depth 127|mod_speed 4|cn4 127, 96|fin').left;
    expectPitch(between(vibrato, 0.15, 0.19), SINE_HZ * 2 ** (1 / 12), 10);
  });

  it('picks the region of a key split', () => {
    const sides = (note) => ['left', 'right'].map((side) => peak(render(`prg 5|${note} 127, 9|fin`)[side]));
    expect(['bn3', 'cn4', 'cn5'].map(sides)).toEqual([
      [0.5, 0],
      [0, 0.5],
      [0, 0],
    ]);
  });

  it('gives a channel to a note of no lower priority', () => {
    const heard = (priority) => {
      const text = `notewait_off|cn4 127, 96|wait 9|prio ${priority}|cn5 127, 96|wait 96|fin`;
      return between(render(text, { settings: { channelMask: 1 } }).left, 0.2, 0.9);
    };
    expectPitch(heard(63), SINE_HZ);
    expectPitch(heard(64), 2 * SINE_HZ);
  });

  it('skips and mutes without changing what follows', () => {
    const [start, count] = [12 * RATE + 77, 4000];
    for (const song of [firstLight(), { ...firstLight(), bank: [] }]) {
      const expected = renderNative(song, start + count).left.subarray(start);
      const run = startRun(song);
      const [left, right] = [new Float32Array(count), new Float32Array(count)];
      run.skipTo(start - count);
      run.synth.audibleTracks = 0;
      run.render(left, right, 0, count);
      expect(peak(left)).toBe(0);
      run.synth.audibleTracks = 0xffff;
      run.render(left, right, 0, count);
      expect(left).toEqual(expected);
    }
  });
});

describe('the stand-in', () => {
  it('plays in tune, and lets a note without a length end', () => {
    const { left } = renderNative(songOf('prg 79|an4 127, 0|wait 480|fin'), 3 * RATE);
    expectPitch(between(left, 0.15, 0.45), 440);
    expect(peak(between(left, 2.5, 3))).toBe(0);
  });

  it('plays drums for program 127 or when told to', () => {
    const sound = (program, standIns) => render(`prg ${program}|dn2 127, 9|fin`, { bank: [], standIns }).left;
    expect(sound(0, { 0: 'drums' })).toEqual(sound(127));
    expect(sound(0)).not.toEqual(sound(127));
  });
});

describe('banks', () => {
  it.each([
    ['prg 9|cn4 1, 1|dn4 1, 1|fin', 'warning: The bank has no program 9, so its notes are silent.'],
    ['prg 6|dn4 1, 1|fin', 'warning: test.swar has no sample 9, which program 6 needs.'],
    ['prg 6|en4 1, 1|fin', 'info: Program 6 has no sound for E4, so this note is silent.'],
  ])('says what %s lacks', (text, message) => expect(messagesOf(songOf(text, { bank }))).toEqual([message]));

  it('says that a wave archive is missing or cut', () => {
    const messages = (files) => messagesOf(songOf('prg 2|cn4 1, 1|fin', { bank: files })).join();
    expect(messages([bank[0]])).toMatch(/no wave archive in slot 0/);
    expect(messages([bank[0], { ...bank[1], bytes: bank[1].bytes.slice(0, -40) }])).toMatch(
      /ends inside sample 2/,
    );
  });

  it('is trimmed to what any branch can play', () => {
    const text = 'prg 2|cmp_eq 0, 1|prg_if 0|cn4 127, 96|fin';
    const trimmed = sseq.banks.trim(songOf(text, { bank }));
    expect(bank[1].bytes.length - trimmed[1].bytes.length).toBe(12 + 1024);
    for (const variables of [{}, { 0: 1 }]) {
      expect(render(text, { bank: trimmed, variables }).left).toEqual(render(text, { variables }).left);
    }
    expect(sseq.banks.trim(songOf('prg_v 0|fin', { bank }))).toEqual(bank);
  });
});
