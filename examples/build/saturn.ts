import { buildEffectProgram } from './saturn-effect';
import { ECHO_AND_ROOM, MIXER, SEND } from './saturn-echo';
import { buildToneBank, type LayerPlan, type VoicePlan } from './saturn-tone-bank';

const RATE = 44_100;
const TRIANGLE = 2;
/** Steep at first and then shallow, so that a soft note is quieter by some decibels, not by dozens. */
const GENTLE_VELOCITY = [0x21, 24, 96, 0x23, 127, 121, 0x02, 127, 127, 0x02];

/** One cycle with these strengths of its harmonics, tuned to the keyboard. `cents` detunes it. */
function tone(length: number, harmonics: readonly number[], cents = 0): LayerPlan {
  const cycle = Array.from({ length }, (_, at) =>
    harmonics.reduce(
      (sum, strength, index) => sum + strength * Math.sin((2 * Math.PI * (index + 1) * at) / length),
      0,
    ),
  );
  const peak = Math.max(...cycle);
  return {
    samples: cycle.map((sample) => sample / peak),
    loop: 'forward',
    baseKey: 69 + 12 * Math.log2(RATE / length / 440) - cents / 100,
    velocityCurve: GENTLE_VELOCITY,
  };
}

/** A sawtooth through a low-pass filter whose corner is at this harmonic. */
function saw(count: number, corner: number): number[] {
  return Array.from(
    { length: count },
    (_, index) => 1 / (index + 1) / Math.hypot(1, ((index + 1) / corner) ** 2),
  );
}

/** A recording at half the chip's rate, on one key. `sampleAt` also gets white noise. */
function drum(key: number, seconds: number, sampleAt: (time: number, noise: number) => number): LayerPlan {
  const length = Math.round((seconds * RATE) / 2);
  let random = key;
  const samples = Array.from({ length }, (_, at) => {
    random = (Math.imul(random, 1664525) + 1013904223) | 0;
    return Math.tanh(sampleAt((2 * at) / RATE, random / 2 ** 31)) * (1 - at / length);
  });
  return { samples, keys: [key, key], baseKey: key + 12, release: 10, velocityCurve: GENTLE_VELOCITY };
}

const sine = (cycles: number): number => Math.sin(2 * Math.PI * cycles);

const BELL_KEYS: VoicePlan = {
  layers: [
    { ...tone(128, [0, 0, 1]), dryLevel: 0, totalLevel: 16, decay2: 12, release: 13 },
    {
      ...tone(128, [1]),
      fm: { depth: 6, from: 0 },
      totalLevel: 13,
      send: [SEND.echo, 6],
      attack: 27,
      decay2: 10,
      release: 12,
    },
  ],
};

const BASS: VoicePlan = {
  layers: [
    {
      ...tone(512, saw(32, 9)),
      totalLevel: 0,
      attack: 27,
      decay1: 12,
      decayLevel: 2,
      decay2: 5,
      release: 20,
    },
  ],
};

const PAD: VoicePlan = {
  layers: [-7, 7].map((cents) => ({
    ...tone(128, saw(14, 5), cents),
    totalLevel: 38,
    send: [SEND.room, 7],
    attack: 9,
    release: 11,
    pan: cents < 0 ? 19 : 3,
    lfo: { speed: cents < 0 ? 6 : 9, wave: TRIANGLE, pitchDepth: 1 },
  })),
};

const LEAD_VIBRATO = [32, 7, 38, 12];
const LEAD: VoicePlan = {
  layers: [
    { ...tone(128, saw(12, 7)), totalLevel: 12, pan: 17 },
    { ...tone(128, [1, 0, 0.3, 0, 0.15, 0, 0.07], 5), totalLevel: 32, pan: 2 },
  ].map((layer) => ({
    ...layer,
    send: [SEND.echo, 6] as const,
    attack: 19,
    decay1: 8,
    decayLevel: 1,
    decay2: 3,
    release: 14,
    vibrato: LEAD_VIBRATO,
  })),
};

const NOISE: LayerPlan = { velocityCurve: GENTLE_VELOCITY, pan: 2 };
const DRUMS: VoicePlan = {
  layers: [
    drum(36, 0.24, (time) => 2 * sine(48 * time + 3.2 * (1 - Math.exp(-38 * time))) * Math.exp(-8 * time)),
    {
      ...drum(
        38,
        0.26,
        (time, noise) => sine(185 * time) * Math.exp(-28 * time) + 1.2 * noise * Math.exp(-11 * time),
      ),
      bits: 8,
      send: [SEND.room, 6],
    },
    { ...NOISE, keys: [42, 42], totalLevel: 44, decay2: 19, release: 19 },
    { ...NOISE, keys: [49, 49], totalLevel: 40, decay2: 10, release: 10, pan: 18 },
    // Toms: a sine that the pitch envelope pulls down by a fourth.
    {
      ...tone(256, [1, 0.15]),
      keys: [43, 48],
      totalLevel: 4,
      send: [SEND.room, 6],
      decay2: 14,
      release: 14,
      pitchEnvelope: [0, 0, 0x96, -36, 0, 0, 0, 0, 22, -36],
    },
  ],
};

export function buildExamples(
  assembleSource: (sourceFileName: string) => Uint8Array,
): Record<string, Uint8Array> {
  return {
    'night-drive.seq': assembleSource('night-drive.bsasm'),
    'night-drive.ton': buildToneBank([BELL_KEYS, BASS, PAD, LEAD, DRUMS], [MIXER]),
    'night-drive.exb': buildEffectProgram('Echo and room', ECHO_AND_ROOM),
  };
}
