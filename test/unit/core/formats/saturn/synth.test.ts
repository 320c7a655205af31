import { describe, expect, it } from 'vitest';
import { applyVelocityCurve } from '../../../../../core/formats/saturn/synth/loudness';
import { fractionOf } from '../../../../../core/formats/saturn/synth/pitch';
import { IdleListener } from '../../../../../core/model/engine';
import { perform } from '../../../../../core/song/analysis/perform';
import { Run } from '../../../../../core/song/playback/run';
import { buildToneBank } from '../../../../../examples/build/saturn-tone-bank';
import { exampleBytes } from '../../../../support/corpus';
import { renderNative } from '../../../../support/render';
import { looseSong } from '../../../../support/songs';
import { expectExactSkip, format, fuzzToneBanks, RATE, songOf } from './support';

/** 441 Hz at key 60. */
const SINE = {
  samples: Array.from({ length: 100 }, (_, at) => Math.sin((Math.PI * at) / 50)),
  loop: 'forward',
};
/** Its output is its gain. */
const STEADY = { samples: [0.5, 0.5], loop: 'forward' };
const HELD = 'note 0, 60, 127, 9000, 0';
const gainOf = (totalLevel) => (127 - 4 * (totalLevel % 16)) / 128 / 2 ** Math.floor(totalLevel / 16);
/** Velocity and volume at 127 leave a final TL of 5. */
const FULL = 0.5 * gainOf(5);
/** In dB from FULL, for the driver's level, which is 255 less the TL. */
const levelDb = (level) => 20 * Math.log10(gainOf(255 - level) / gainOf(5));
/** What a fall of so many dB by the logarithmic law comes to, on the chip's straight lines. */
const fallen = (db) => levelDb(250 - db / 0.375);

function songWith(layers, events = HELD, { settings, ...voice } = {}) {
  // Even the fastest attack takes 16 samples, unless key scaling speeds it up.
  const plans = [layers].flat().map((layer) => ({ holdsAttack: layer.attack === undefined, ...layer }));
  const bytes = buildToneBank([{ layers: plans, ...voice }]);
  const bank = [{ name: 'test', bytes, slot: -1 }];
  return { ...songOf(`bank 0, 0, 0\n${events}`), bank, settings: { masterVolume: 15, ...settings } };
}
const sampleAt = (milliseconds) => Math.round((milliseconds * RATE) / 1000);
const render = (song, milliseconds = 1000) => renderNative(song, sampleAt(milliseconds));
const decibels = (sample, reference = FULL) => 20 * Math.log10(sample / reference);
const weight = (rate) => (4 + (rate % 4)) * 2 ** Math.floor(rate / 4);

/** The pitch of each cycle of a sine, in cents from 441 Hz, and when it was. */
function pitchTrack(samples) {
  const crossings = [];
  for (let at = 1; at < samples.length; at++) {
    if (samples[at - 1] < 0 && samples[at] >= 0)
      crossings.push(at - samples[at] / (samples[at] - samples[at - 1]));
  }
  return crossings.slice(1).map((end, index) => ({
    milliseconds: (500 * (end + crossings[index])) / RATE,
    cents: 1200 * Math.log2(100 / (end - crossings[index])),
  }));
}
const centsAt = (track, time) => track.find(({ milliseconds }) => milliseconds >= time).cents;
const expectNear = (value, expected, margin) =>
  expect(Math.abs(value - expected), `${value} for ${expected}`).toBeLessThanOrEqual(margin);

describe('pitch', () => {
  it.each([
    [60, 60, 2, 64, 0],
    [67, 60, 2, 64, 700],
    [36, 60.25, 2, 64, -2425],
    [60, 60, 2, 0, -200],
    [60, 60, 12, 96, 600],
    [60, 60, 13, 32, -1200],
  ])('key %i on base key %f, range %i, bend %i is %i cents', (key, baseKey, bendRange, bend, cents) => {
    const song = songWith({ ...SINE, baseKey }, `note 0, ${key}, 127, 900, 0\nbend 0, ${bend}, 100`, {
      bendRange,
    });
    expectNear(centsAt(pitchTrack(render(song).left), 200), cents, 2);
  });

  it("tells listeners the voice's bend range", () => {
    const { controls } = perform(songWith(SINE, 'bend 0, 32, 0', { bendRange: 13 }));
    expect(controls.slice(1)).toMatchObject([
      { controller: 'bendRange', value: 24 },
      { controller: 'bend', value: -12 },
    ]);
  });

  it("follows the driver's vibrato: a delay, then a triangle", () => {
    const track = pitchTrack(render(songWith({ ...SINE, vibrato: [20, 20, 40, 0] })).left);
    const peak = ((20 ** 2 * 40 ** 2) / 8192 / 256) * 100;
    [0, 0, peak, 0, -peak, 0, peak].forEach((cents, step) =>
      expectNear(centsAt(track, 50 + 50 * step), cents, 4),
    );
  });

  it('fades the vibrato in', () => {
    const track = pitchTrack(render(songWith({ ...SINE, vibrato: [0, 20, 40, 12] })).left);
    [1, -1, 2, -2, 2, -2].forEach((swings, turn) =>
      expectNear(centsAt(track, 100 * (turn + 1)), 61 * swings, 8),
    );
  });

  it('follows the pitch envelope through its delay, stages and release', () => {
    const pitchEnvelope = [20, 8, 16, 16, 0, 0, 0x80 | 16, -8, 32, 40];
    const track = pitchTrack(
      render(songWith({ ...SINE, pitchEnvelope, release: 1 }, 'note 0, 60, 127, 600, 0')).left,
    );
    const course = { 50: 100, 164: 100, 228: 200, 356: 0, 500: -100, 656: 250, 900: 600 };
    for (const [time, cents] of Object.entries(course))
      expectNear(centsAt(track, Number(time)), cents, time === '656' ? 30 : 8);
  });

  it('jumps to a level that the rate points away from', () => {
    const track = pitchTrack(
      render(songWith({ ...SINE, pitchEnvelope: [0, 0, 0x81, 64, 0, 0, 0, 0, 0, 0] })).left,
    );
    expectNear(centsAt(track, 10), 1200, 1);
  });

  it("has the chip's LFO at its speed and depth, once the wheel allows it", () => {
    const lfo = { speed: 16, wave: 1, pitchDepth: 5 };
    const track = pitchTrack(render(songWith({ ...SINE, lfo })).left);
    const half = 500 / 2.87;
    for (const [time, cents] of [
      [half - 8, 53.3],
      [half + 8, -55],
      [4 * half - 8, -55],
      [4 * half + 8, 53.3],
    ]) {
      expectNear(centsAt(track, time), cents, 1);
    }
    const waiting = songWith({ ...SINE, lfo: { ...lfo, onModWheel: true } }, `${HELD}\nmodwheel 0, 64, 100`);
    expect(
      [50, 130].map((time) => Math.abs(Math.round(centsAt(pitchTrack(render(waiting).left), time)))),
    ).toEqual([0, 53]);
  });

  it.each([
    [1, 3.4, -3.4],
    [2, 6.7, -6.8],
    [4, 26.8, -27.3],
    [7, 203.9, -231.2],
  ])('at LFO depth %i goes %d and %d cents', (pitchDepth, up, down) => {
    const track = pitchTrack(render(songWith({ ...SINE, lfo: { speed: 16, wave: 1, pitchDepth } })).left);
    expect([centsAt(track, 100), centsAt(track, 250)]).toEqual([
      expect.closeTo(up, 0),
      expect.closeTo(down, 0),
    ]);
  });

  it('does not restart the LFO for a note', () => {
    const song = songWith(
      { ...SINE, lfo: { speed: 16, wave: 1, pitchDepth: 5 } },
      'note 0, 60, 127, 900, 200',
    );
    expect([220, 360].map((time) => Math.sign(centsAt(pitchTrack(render(song).left), time)))).toEqual([
      -1, 1,
    ]);
  });

  it("gives the chip every second unit's FNS, rounded down", () => {
    expect([4, 5, 6, 8, 9, 256, 3071, -1].map(fractionOf)).toEqual([0, 0, 1, 1, 1, 60, 1023, 1023]);
  });
});

describe('level', () => {
  const levelOf = (...args) => decibels(render(songWith(...args), 20).left[500]);
  const finalLevel = (curved, totalLevel, volume) => (((curved * (255 - totalLevel)) >> 8) * volume) >> 6;

  it.each([
    [127, 0, 127, 127],
    [100, 30, 127, 127],
    [127, 0, 100, 90],
  ])(
    'follows velocity %i, TL %i, volume %i and expression %i',
    (velocity, totalLevel, volume, expression) => {
      const events = `note 0, 60, ${velocity}, 99, 0\nvolume 0, ${volume}, 1\nexpression 0, ${expression}, 1`;
      const level = finalLevel(velocity, totalLevel, (volume * expression) >> 7);
      expect(levelOf({ ...STEADY, totalLevel }, events)).toBeCloseTo(levelDb(level), 2);
    },
  );

  it('follows the dry level, the song volume and the master volume', () => {
    expect(levelOf({ ...STEADY, dryLevel: 5 })).toBeCloseTo(-12.04, 2);
    expect(levelOf({ ...STEADY, dryLevel: 0 })).toBe(-Infinity);
    expect(levelOf(STEADY, HELD, { settings: { songVolume: 112, masterVolume: 14 } })).toBeCloseTo(
      -6.02 - 2.5,
      2,
    );
  });

  it('adds the bias last where it would overflow the newer formula, or the driver is said to be old', () => {
    const events = 'note 0, 60, 63, 99, 0';
    expect(levelOf(STEADY, events, { volumeBias: 33 })).toBeCloseTo(levelDb(127 + 33), 2);
    expect(levelOf(STEADY, events, { volumeBias: -8, settings: { driver: 1 } })).toBeCloseTo(
      levelDb(127 - 8),
      2,
    );
    expect(levelOf(STEADY, events, { volumeBias: -8 })).toBeCloseTo(levelDb(finalLevel(63, 8, 127)), 2);
  });

  it('bends velocity through each kind of slope', () => {
    const through = (curve, velocities) =>
      velocities.map((v) => applyVelocityCurve(Uint8Array.from(curve), v));
    expect(through([0x19, 10, 30, 0x23, 50, 40, 0x06, 60, 30, 0x21], [5, 10, 30, 55, 61, 90, 127])).toEqual([
      15, 30, 35, 35, 34, 127, 42,
    ]);
    expect(through([0x04, 10, 20, 0x15, 20, 15, 0x17, 40, 9, 0x00], [5, 14, 22, 30, 99])).toEqual([
      0, 18, 11, 0, 9,
    ]);
  });

  it('pans by the layer, then by the channel until a program change', () => {
    const events = 'note 0, 60, 127, 20, 0\npan 0, 76, 10\nprogram 0, 0, 30\nnote 0, 60, 127, 20, 0';
    const { left, right } = render(songWith({ ...STEADY, pan: 18 }, events), 60);
    for (const [time, leftDb, rightDb] of [
      [5, 0, -6.02],
      [15, -8.52, 0],
      [45, 0, -6.02],
    ]) {
      expectNear(decibels(left[sampleAt(time)]), leftDb, 0.01);
      expectNear(decibels(right[sampleAt(time)]), rightDb, 0.01);
    }
  });

  it("has the chip's tremolo", () => {
    const { left } = render(songWith({ ...STEADY, lfo: { speed: 16, wave: 2, amplitudeDepth: 6 } }));
    [0, -6, -12, -6, 0].forEach((db, quarter) =>
      expectNear(decibels(left[sampleAt((quarter * 250) / 2.87)]), db, 0.3),
    );
  });
});

describe('the envelope', () => {
  it.each([6, 12, 18])('attacks from -60 dB at rate %i', (attack) => {
    const { left } = render(songWith({ ...STEADY, attack }), 1600);
    expectNear(decibels(left[0]), -60.2, 0.1);
    const milliseconds = 49000 / weight(2 * attack);
    expectNear(left.indexOf(left.at(-1)), sampleAt(milliseconds), sampleAt(milliseconds / 100));
  });

  it('is instant only if key scaling takes the rate to 64', () => {
    const lengthOf = (keyScaling) =>
      render(songWith({ ...STEADY, attack: 31, keyScaling }), 5).left.indexOf(FULL);
    expect([lengthOf(15), lengthOf(0), lengthOf(1)]).toEqual([17, 17, 0]);
  });

  it('decays to the decay level, goes on at the second rate, and releases', () => {
    const song = songWith(
      { ...STEADY, decay1: 12, decayLevel: 4, decay2: 8, release: 16 },
      'note 0, 60, 127, 800, 0',
    );
    const { left } = render(song, 1600);
    const [first, second, release] = [12, 8, 16].map((rate) => 96 / (760900 / weight(2 * rate)));
    const atRelease = 12 + second * (800 - 12 / first);
    const course = [
      [200, 200 * first],
      [12 / first, 12],
      [800, atRelease],
      [1000, atRelease + 200 * release],
    ];
    for (const [time, db] of course) expectNear(decibels(left[sampleAt(time)]), fallen(db), 0.2);
    expect(left.at(-1)).toBe(0);
  });

  it.each([
    [15, 0, 32.5],
    [0, -12, 32.5],
    [0, 24, 64.9],
    [3, 0, 97.3],
    [3, -12, 64.9],
    [3, 11, 97.3],
  ])('with key scaling %i, %i keys from the base, falls %d dB a second', (keyScaling, keys, rate) => {
    const { left } = render(
      songWith({ ...STEADY, decay2: 12, keyScaling }, `note 0, ${60 + keys}, 127, 999, 0`),
    );
    expectNear(decibels(left[sampleAt(500)]), fallen(rate / 2), 0.35);
  });

  it('can hold full level through the attack, or until the loop', () => {
    const long = { samples: new Array(8822).fill(0.5), loop: 'forward', loopStart: 8820, waitsForLoop: true };
    for (const [layer, start] of [
      [{ ...STEADY, attack: 12, holdsAttack: true }, 49000 / weight(24)],
      [long, 200],
    ]) {
      const { left } = render(songWith({ ...layer, decay2: 16 }));
      for (const time of [0, 180]) expectNear(decibels(left[sampleAt(time)]), 0, 0.01);
      expectNear(decibels(left[sampleAt(start + 100)]), fallen(9600 / (760900 / weight(32))), 0.2);
    }
  });

  it('is held by the damper, and released by controller 123', () => {
    const heardAt = (events) =>
      [40, 80].map((time) => render(songWith(STEADY, events), 100).left[sampleAt(time)] > 0);
    expect(heardAt('damper 0, 127, 0\nnote 0, 60, 127, 10, 0\ndamper 0, 0, 60\npan 0, 64, 99')).toEqual([
      true,
      false,
    ]);
    expect(heardAt(`${HELD}\nreleaseall 0, 0, 60`)).toEqual([true, false]);
  });
});

describe('samples', () => {
  const ramp = { samples: [1, 2, 3, 4, 5].map((step) => step / 8), loopStart: 2 };
  const stepsOf = (song) =>
    Array.from(renderNative(song, 12).left, (sample) => Math.round((40 * sample) / FULL) / 10).join(' ');

  it.each([
    ['none', '1 2 3 4 5 0 0 0 0 0 0 0'],
    ['forward', '1 2 3 4 5 3 4 5 3 4 5 3'],
    ['reverse', '1 2 5 4 3 5 4 3 5 4 3 5'],
    ['alternating', '1 2 3 4 5 5 4 3 3 4 5 5'],
  ])('loop: %s', (loop, steps) => expect(stepsOf(songWith({ ...ramp, loop }))).toBe(steps));

  it('reads 8 bits, and interpolates across the loop', () => {
    const song = songWith({
      samples: ramp.samples.map((x) => x + 1e-4),
      loopStart: 2,
      loop: 'forward',
      bits: 8,
      baseKey: 72,
    });
    expect(stepsOf(song)).toBe('1 1.5 2 2.5 3 3.5 4 4.5 5 4 3 3.5');
  });

  /** A loop in the middle of more of the same, since a moved reading is not held to the loop. */
  const PADDED = { samples: [0, 1, 2].flatMap(() => SINE.samples), loop: 'forward', loopStart: 100 };
  const paddedSong = (layers) => {
    const song = songWith(layers);
    const { bytes } = song.bank[0];
    const first = bytes[8] * 256 + bytes[9] + 4;
    // Each padded layer ends at 200.
    layers.forEach(({ fm }, index) => fm && bytes.set([0, 200], first + 32 * index + 8));
    return song;
  };

  it('moves the read position by the output of a modulator, in whichever order they are listed', () => {
    const modulator = { ...SINE, baseKey: 48, dryLevel: 0, totalLevel: 16 };
    const voices = [
      [modulator, { ...PADDED, fm: { depth: 6, from: 0 } }],
      [{ ...PADDED, fm: { depth: 6, from: 1 } }, modulator],
    ];
    for (const layers of voices) {
      renderNative(paddedSong(layers), 400).left.forEach((sample, at) => {
        const position = at + 64 * gainOf(16) * Math.sin((Math.PI * at) / 25);
        expectNear(sample, 2 * FULL * Math.sin((Math.PI * position) / 50), 0.002);
      });
    }
  });

  it('feeds a layer its own last sample', () => {
    let last = 0;
    renderNative(paddedSong([{ ...PADDED, fm: { depth: 5, from: 0 }, totalLevel: 32 }]), 400).left.forEach(
      (sample, at) => {
        last = gainOf(37) * Math.sin((Math.PI * (at + 32 * last)) / 50);
        expectNear(sample, last, 0.002);
      },
    );
  });

  it('reads past the loop, by a distance of 11 bits, and not at all for a depth up to 4', () => {
    const readAt = (depth, value) => {
      const modulator = { samples: [value, value], loop: 'forward', dryLevel: 0 };
      const samples = Array.from({ length: 1100 }, (_, at) => at / 2048);
      const song = paddedSong([{ samples, loop: 'forward', fm: { depth, from: 1 } }, modulator]);
      return Math.round((2048 * renderNative(song, 1).left[0]) / gainOf(5));
    };
    expect([readAt(4, 0.5), readAt(10, 0.5), readAt(12, 0.625)]).toEqual([0, 508, 2540 - 2048]);
  });
});

describe('slots', () => {
  function keysAfter(song, milliseconds) {
    const run = new Run(format.start(song, new IdleListener(), 'sound'));
    run.skipTo(sampleAt(milliseconds));
    return run.synth.activeSlots().map(({ start }) => start.key);
  }

  it('starts every layer that covers the key, and none without a bank or above channel 15', () => {
    const layers = [
      [0, 60],
      [60, 127],
      [61, 127],
    ].map((keys) => ({ ...STEADY, keys }));
    const events = `${HELD}\nnote 1, 61, 9, 99, 0\ncc 16, 32, 0, 0\nnote 16, 62, 9, 99, 0`;
    expect(keysAfter(songWith(layers, events), 1)).toEqual([60, 60]);
  });

  it('ignores a program that the bank lacks', () => {
    const song = songWith(STEADY, `program 0, 1, 0\n${HELD}`);
    expect(keysAfter(song, 1)).toEqual([60]);
    expect(perform(song).diagnostics[0].message).toMatch(/Program 1 is ignored/);
  });

  it('takes a released slot first, and then the oldest', () => {
    const events = Array.from(
      { length: 34 },
      (_, key) => `note 0, ${key}, 99, ${key === 5 ? 1 : 400}, 1`,
    ).join('\n');
    const keys = keysAfter(songWith({ ...STEADY, release: 1 }, events), 50);
    expect([keys.length, ...keys.slice(0, 5)]).toEqual([32, 1, 2, 3, 4, 6]);
  });

  const example = {
    ...looseSong('saturn', exampleBytes('night-drive.seq')),
    bank: [{ name: 'night-drive.ton', bytes: exampleBytes('night-drive.ton'), slot: -1 }],
  };

  it.each([4.3, 11.2])('sound the same after a seek to %f s', (seconds) => expectExactSkip(example, seconds));

  it('leaves muted tracks out, and meters each', () => {
    const run = new Run(format.start(songWith(STEADY), new IdleListener(), 'sound'));
    const left = new Float32Array(9).fill(1);
    run.synth.audibleTracks = 0b10;
    run.render(left, new Float32Array(9), 0, 9);
    expect([left[8], run.synth.level(0), run.synth.level(1)]).toEqual([0, expect.closeTo(2 * FULL, 3), 0]);
  });

  it('plays any damaged bank', () => fuzzToneBanks(example.bytes, [example.bank[0].bytes]));
});
