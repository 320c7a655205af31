import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeWave, LEAD_IN } from '../../../../../core/formats/psx/synth/adpcm';
import { Envelope } from '../../../../../core/formats/psx/synth/envelope';
import { perform } from '../../../../../core/song/analysis/perform';
import { startRun } from '../../../../../core/song/playback/start-run';
import { exampleBytes } from '../../../../support/corpus';
import { fuzzOptions } from '../../../../support/fuzz';
import { renderNative } from '../../../../support/render';
import { looseSong } from '../../../../support/songs';
import { bytesOf } from './songs';
import { closeTo, FLAT, FLAT_LEVEL, gainsAt, RATE, SINE, songWith } from './sounds';

function hertzOf(song) {
  const { left } = renderNative(song, RATE / 2);
  const crossings = [];
  for (let at = 1000; at < left.length; at++) {
    if (left[at - 1] < 0 && left[at] >= 0) crossings.push(at - left[at] / (left[at] - left[at - 1]));
  }
  return (RATE * (crossings.length - 1)) / (crossings.at(-1) - crossings[0]);
}

describe('ADPCM', () => {
  const block = (start) => bytesOf(start.replaceAll(' ', '').padEnd(32, '0'));
  const samplesOf = (bytes) => [...decodeWave(bytes).data.subarray(LEAD_IN, LEAD_IN + 4)];

  it('reads signed nibbles, the low one first, and shifts them', () => {
    expect(samplesOf(block('04 01 F7 18'))).toEqual([1792, -256, -2048, 256]);
  });

  it.each([
    [1, [4096, 3840, 3600, 3375]],
    [2, [4096, 7360, 9897, 11804]],
    [3, [4096, 6272, 6084, 3926]],
    [4, [4096, 7808, 11044, 13733]],
  ])('predicts with filter %i', (filter, expected) => {
    expect(samplesOf(block(`${filter}0 01 01`))).toEqual(expected);
  });

  it.each([
    [['02', '06', '03', '07'], 84, 56],
    [['02', '06', '01', '07'], 84, 0],
    [['04', '02'], 56, 0],
  ])('with flags %j has %i samples, of which %i loop', (flags, length, loopLength) => {
    expect(decodeWave(Uint8Array.from(flags.flatMap((flag) => [...block(`00 ${flag}`)])))).toMatchObject({
      length,
      loopLength,
    });
  });

  it('carries the history into the next turn of a loop', () => {
    const { data } = decodeWave(block('10 07 01'));
    expect(data[LEAD_IN + 28]).toBe(4096 + ((data[LEAD_IN + 27] * 60 + 32) >> 6));
  });
});

describe('pitch', () => {
  it.each([
    ['note 0, 60, 127', {}, 0],
    ['note 0, 67, 127', {}, 7],
    ['note 0, 36, 127', {}, -24],
    ['note 0, 60, 127', { detune: 8 }, 0.5],
    ['note 0, 60, 127|bend 0, 0, 127', { bend: [12, 5] }, 5],
    ['note 0, 60, 127|bend 0, 127, 32', { bend: [12, 5] }, -6 - 1 / 128],
    ['bend 0, 127, 32|note 0, 60, 127', { bend: [12, 5] }, 0],
    ['note 0, 60, 127', { detune: 3 / 8 }, 3 / 128],
    ['rpnhigh 0, 0|rpnlow 0, 0|data 0, 12|note 0, 60, 127|bend 0, 0, 127', {}, 12],
    ['rpnhigh 0, 0|rpnlow 0, 1|data 0, 12|note 0, 60, 127|bend 0, 0, 127', {}, 2],
    ['program 1, 0|note 0, 60, 127|bend 1, 0, 127', {}, 2],
    ['note 0, 60, 127|program 0, 1|bend 0, 0, 127', {}, 0],
    ['note 0, 96, 127', {}, 24],
  ])('of "%s" with %j is %d semitones from the centre', (text, tone, semitones) => {
    const hertz = hertzOf(songWith(text, [{ sample: SINE, ...tone }]));
    expect(12 * Math.log2(hertz / 393.75)).toBeCloseTo(semitones, 2);
  });

  it("tells listeners the tone's bend range", () => {
    const { controls } = perform(
      songWith('bend 0, 0, 32|note 0, 60, 127', [{ sample: SINE, bend: [12, 5] }]),
    );
    expect(Object.fromEntries(controls.map(({ controller, value }) => [controller, value]))).toMatchObject({
      bend: -6,
      bendRange: 12,
    });
  });
});

describe('level', () => {
  it('is the square of all the volumes', () => {
    const song = songWith(
      'volume 0, 120|note 0, 60, 110',
      [{ sample: FLAT, volume: 100 }],
      { volume: 115 },
      105,
    );
    const gain = ((120 * 110 * 100 * 115 * 105 * 125) / 127 ** 6) ** 2;
    expect(gainsAt({ ...song, settings: { volume: 125 } }, 0.1)).toEqual(closeTo(gain, gain));
  });

  it('takes the pans of tone, program and channel in turn', () => {
    const song = songWith('pan 0, 50|note 0, 60, 127', [{ sample: FLAT, pan: 40 }], { pan: 90 });
    expect(gainsAt(song, 0.1)).toEqual(closeTo((37 / 63) ** 2, ((40 / 63) * (50 / 63)) ** 2));
  });

  it.each(['volume 0, 64', 'programvolume 0, 64'])('of a sounding note follows "%s"', (change) => {
    const song = songWith(`note 0, 60, 127|wait 5|${change}`, [{ sample: FLAT }]);
    expect(gainsAt(song, 0.1)[0]).toBeCloseTo((64 / 127) ** 2, 3);
  });

  it('adds up the tones whose ranges hold the key', () => {
    const tones = [
      [0, 60],
      [60, 70],
      [61, 127],
    ].map((keys) => ({ sample: FLAT, keys, volume: 64 }));
    expect(gainsAt(songWith('note 0, 60, 127', tones), 0.1)[0]).toBeCloseTo(2 * (64 / 127) ** 2, 3);
  });

  it('has 24 voices, and keeps those of higher priority', () => {
    const tones = [
      { sample: FLAT, keys: [0, 59], priority: 9, volume: 20, pan: 0 },
      { sample: FLAT, keys: [60, 127], pan: 127 },
    ];
    const text = Array.from({ length: 31 }, (_, key) => `note 0, ${30 + key}, 127`).join('|');
    expect(gainsAt(songWith(text, tones), 0.1)).toEqual([expect.closeTo(24 * (20 / 127) ** 2, 2), 0]);
  });

  it('falls silent at the end of a sample that does not loop', () => {
    const song = songWith('note 0, 48, 127', [{ sample: { values: Array(280).fill(0.5), baseKey: 60 } }]);
    expect(renderNative(song, 1000).left.findLastIndex((sample) => sample !== 0)).toBe(559);
  });
});

/** The envelope one sample at a time, straight from the description of the chip. */
function plainLevels(adsr1, adsr2, releaseAt, count) {
  const phases = [
    { exponential: adsr1 >> 15, shift: (adsr1 >> 10) & 31, step: (adsr1 >> 8) & 3 },
    { exponential: 1, falls: 1, shift: (adsr1 >> 4) & 15, step: 0 },
    { exponential: adsr2 >> 15, falls: (adsr2 >> 14) & 1, shift: (adsr2 >> 8) & 31, step: (adsr2 >> 6) & 3 },
    { exponential: (adsr2 >> 5) & 1, falls: 1, shift: adsr2 & 31, step: 0 },
  ];
  let [phase, level, waited] = [0, 0, 0];
  return Array.from({ length: count }, (_, at) => {
    if (at === releaseAt) [phase, waited] = [3, 0];
    if (phase === 0 && level === 32767) phase = 1;
    if (phase === 1 && level <= ((adsr1 & 15) + 1) * 2048) phase = 2;
    const { exponential, falls, shift, step } = phases[phase];
    const slowing = exponential && !falls && level > 0x6000 ? 4 : 1;
    const isFrozen = shift === 31 && (step === 3 || phase === 3);
    if (isFrozen || ++waited < slowing * 2 ** Math.max(0, Math.min(shift, 26) - 11)) return level;
    const change = (falls ? step - 8 : 7 - step) * 2 ** Math.max(0, 11 - shift);
    waited = 0;
    level = Math.max(
      0,
      Math.min(32767, level + (exponential && falls ? Math.floor((change * level) / 32768) : change)),
    );
    return level;
  });
}

describe('the envelope', () => {
  it('skips to the levels that stepping a sample at a time gives', () => {
    const word = fc.noBias(fc.nat(0xffff));
    const quickAttack = word.map((value) => value & 0xbfff);
    const stride = fc.integer({ min: 1, max: 3000 });
    fc.assert(
      fc.property(
        fc.oneof(word, quickAttack),
        word,
        stride,
        fc.nat(19),
        (adsr1, adsr2, samples, released) => {
          const levels = plainLevels(adsr1, adsr2, released * samples, 20 * samples);
          const envelope = new Envelope();
          envelope.start(adsr1, adsr2);
          for (let turn = 0; turn < 20; turn++) {
            if (turn === released) envelope.release();
            envelope.advance(samples);
            expect(envelope.level).toBe(levels[(turn + 1) * samples - 1]);
          }
        },
      ),
      fuzzOptions(80),
    );
  });

  it('is heard with the times that its rates give', () => {
    const envelope = { attack: 12 << 2, decay: 10, sustainLevel: 7, release: 12 };
    const { left } = renderNative(
      songWith('note 0, 60, 127|wait 96|off 0, 60', [{ sample: FLAT, envelope }]),
      2 * RATE,
    );
    const top = left.indexOf(left.reduce((peak, sample) => Math.max(peak, sample)));
    expect(top).toBe(2 * Math.ceil(32767 / 7));
    // Decay loses 16/32768 of the level in a sample, and release 8/32768 in two. Rounding speeds both up a little.
    const halvedAt = (from) =>
      left.findIndex((sample, at) => at > from && sample <= left[from] / 2 + 1e-4) - from;
    expect(halvedAt(top) / (Math.LN2 * 2048)).toBeCloseTo(0.96, 1);
    expect(left[RATE - 1] / FLAT_LEVEL).toBeCloseTo(0.5, 3);
    expect(halvedAt(RATE)).toBeCloseTo(2 * (4096 / 4 + 4096 / 3), -2);
  });
});

describe('the example', () => {
  const bank = [{ name: 'harbour-waltz.vab', slot: 0, bytes: exampleBytes('harbour-waltz.vab') }];
  const song = { ...looseSong('psx', exampleBytes('harbour-waltz.seq')), bank };
  const whole = renderNative(song, 25 * RATE);

  it('is loud enough and does not clip', () => {
    expect(whole.left.reduce((peak, sample) => Math.max(peak, Math.abs(sample)))).toSatisfy(
      (peak) => peak > 0.3 && peak < 0.95,
    );
  });

  it('sounds exactly the same after a seek, in blocks of any size', () => {
    fc.assert(
      fc.property(fc.noBias(fc.nat(24 * RATE)), fc.integer({ min: 1, max: 300 }), (position, block) => {
        const run = startRun(song);
        run.skipTo(position);
        const [left, right] = [new Float32Array(10 * block), new Float32Array(10 * block)];
        for (let at = 0; at < left.length; at += block) run.render(left, right, at, block);
        expect(right).toEqual(whole.right.slice(position, position + right.length));
      }),
      fuzzOptions(20),
    );
  });

  it('leaves muted channels out of the mix, and still meters them', () => {
    const run = startRun(song);
    run.synth.audibleTracks = 1 << 0;
    const left = new Float32Array(RATE / 10);
    run.render(left, left.slice(), 0, left.length);
    expect(left.every((sample) => sample === 0)).toBe(true);
    expect(run.synth.level(1)).toBeGreaterThan(0.1);
  });
});
