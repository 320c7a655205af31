import { writeSidecar } from '../../core/kit/containers/sidecar';
import { buildVab, type ProgramPlan, type SamplePlan } from './psx-bank';

const RATE = 44_100;

const sine = (cycles: number): number => Math.sin(2 * Math.PI * cycles);

/**
 * A tone whose upper harmonics die away over some cycles, and whose last cycle then repeats.
 * `period` is in samples, and a whole number of ADPCM blocks.
 */
function tone(period: number, harmonics: readonly number[], cycles = 1, mellowing = 0): SamplePlan {
  const loopStart = period * (cycles - 1);
  const values = Array.from({ length: period * cycles }, (_, at) => {
    const age = loopStart > 0 ? Math.min(1, at / loopStart) : 0;
    return harmonics.reduce(
      (sum, strength, index) =>
        sum + strength * Math.exp(-mellowing * index * age) * sine(((index + 1) * at) / period),
      0,
    );
  });
  const peak = values.reduce((highest, value) => Math.max(highest, Math.abs(value)));
  const baseKey = 69 + 12 * Math.log2(RATE / period / 440);
  return { values: values.map((value) => (0.85 * value) / peak), loopStart, baseKey };
}

/** A recording at half the chip's rate, for one key. `valueAt` also gets white noise. */
function drum(key: number, seconds: number, valueAt: (time: number, noise: number) => number): SamplePlan {
  const length = Math.round((seconds * RATE) / 2);
  let random = key;
  const values = Array.from({ length }, (_, at) => {
    random = (Math.imul(random, 1664525) + 1013904223) | 0;
    return valueAt((2 * at) / RATE, random / 2 ** 31) * (1 - at / length);
  });
  return { values, baseKey: key + 12 };
}

const REED = tone(112, [1, 0.55, 0.7, 0.3, 0.38, 0.16, 0.2, 0.08, 0.09, 0.04]);
const BELLOWS = { attack: 38, decay: 12, sustainLevel: 12, release: 10 };
const RINGS_OUT = { release: 15 };

/** Numbered as in General MIDI, so that the song also sounds right without its bank. */
const HALL = 5;
const BASS_PROGRAM = 32;

const PROGRAMS: readonly ProgramPlan[] = [
  {
    number: 0,
    tones: [
      {
        sample: drum(
          36,
          0.22,
          (time) => 0.9 * sine(58 * time + 1.6 * (1 - Math.exp(-40 * time))) * Math.exp(-9 * time),
        ),
        keys: [36, 36],
        envelope: RINGS_OUT,
      },
      {
        sample: drum(42, 0.12, (time, noise) => 0.8 * noise * Math.min(1, 200 * time) * Math.exp(-24 * time)),
        keys: [42, 42],
        volume: 100,
        envelope: RINGS_OUT,
      },
    ],
  },
  {
    number: 9,
    tones: [
      { sample: tone(56, [1, 0, 0.12, 0.5, 0, 0, 0.2], 140, 0.6), envelope: { fade: 54, release: 14 } },
    ],
  },
  {
    number: 21,
    // Two reeds a little apart, which gives an accordion its shimmer.
    tones: [
      { sample: REED, detune: -1, pan: 48, volume: 104, envelope: BELLOWS },
      { sample: REED, detune: 1, pan: 80, volume: 88, envelope: BELLOWS },
    ],
  },
  {
    number: 24,
    tones: [
      {
        sample: tone(168, [1, 0.7, 0.5, 0.3, 0.1, 0.18, 0.15, 0.08], 40, 0.5),
        envelope: { attack: 18, fade: 50, release: 11 },
      },
    ],
  },
  {
    number: BASS_PROGRAM,
    tones: [
      {
        sample: tone(224, [1, 0.7, 0.4, 0.25, 0.15, 0.08], 20, 0.45),
        envelope: { attack: 24, fade: 55, release: 10 },
      },
    ],
  },
];

/** The bass stays dry, and so clear. */
function withReverb(program: ProgramPlan): ProgramPlan {
  return {
    ...program,
    tones: program.tones.map((each) => ({ ...each, isSent: program.number !== BASS_PROGRAM })),
  };
}

export function buildExamples(
  assembleSource: (sourceFileName: string) => Uint8Array,
): Record<string, Uint8Array> {
  return {
    'harbour-waltz.seq': assembleSource('harbour-waltz.bsasm'),
    'harbour-waltz.vab': buildVab(PROGRAMS.map(withReverb)),
    'harbour-waltz.bytescore.json': writeSidecar({ settings: { reverbType: HALL, reverbDepth: 44 } }),
  };
}
