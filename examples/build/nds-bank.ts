import { buildSbnk, buildSwar, type ProgramSource, type RegionSource, type SampleSource } from './nds-files';

const TURN = 2 * Math.PI;
const DRUM_RATE = 22_050;
const PEAK = 0.92;

const hertzOf = (key: number): number => 440 * 2 ** ((key - 69) / 12);

function normalised(length: number, sampleAt: (index: number) => number): number[] {
  const samples = Array.from({ length }, (_, index) => sampleAt(index));
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  return samples.map((sample) => (sample * PEAK) / peak);
}

/** Repeatable noise from -1 to 1, with less treble as `smoothing` nears 1. */
function noiseSource(smoothing: number): () => number {
  let [state, level] = [1, 0];
  return () => {
    state = (Math.imul(state, 1103515245) + 12345) | 0;
    return (level = smoothing * level + (1 - smoothing) * (state / 2 ** 31));
  };
}

function harmonics(amplitudes: readonly number[], cycles: number): number {
  return amplitudes.reduce((sum, amplitude, i) => sum + amplitude * Math.sin(TURN * (i + 1) * cycles), 0);
}

interface Tone {
  readonly encoding: SampleSource['encoding'];
  readonly rootKey: number;
  /** Samples in one cycle. */
  readonly period: number;
  readonly attackCycles: number;
  /** The harmonics that last, and those that are gone by the end of the attack. */
  readonly steady: readonly number[];
  readonly fading: readonly number[];
  readonly breath?: number;
}

/** An attack that settles into a loop of a few cycles. */
function tone({ encoding, rootKey, period, attackCycles, steady, fading, breath = 0 }: Tone): SampleSource {
  const loopStart = period * attackCycles;
  const noise = noiseSource(0.6);
  const samples = normalised(loopStart + 4 * period, (i) => {
    const left = Math.max(0, 1 - i / loopStart) ** 2;
    return harmonics(steady, i / period) + left * (harmonics(fading, i / period) + breath * noise());
  });
  return { encoding, rate: period * hertzOf(rootKey), samples, loopStart };
}

/** Three soft sawtooth waves a few cents apart, each with a whole number of cycles in the loop. */
function strings(rootKey: number): SampleSource {
  const [period, cycles, lead] = [80, 224, 160];
  const spectrum = Array.from({ length: 9 }, (_, i) => 0.82 ** i / (i + 1));
  const samples = normalised(lead + period * cycles, (i) => {
    const turns = i / (period * cycles);
    const sides =
      harmonics(spectrum, turns * (cycles - 1) + 0.25) + harmonics(spectrum, turns * (cycles + 1) + 0.25);
    return harmonics(spectrum, turns * cycles) + 0.5 * sides;
  });
  return { encoding: 'adpcm', rate: period * hertzOf(rootKey), samples, loopStart: lead };
}

/** A skin that starts sharp and settles on its pitch, with a share of noise. */
function drum(
  encoding: SampleSource['encoding'],
  length: number,
  hz: number,
  drop: number,
  rattle: number,
): SampleSource {
  const noise = noiseSource(0.25);
  let phase = 0;
  const samples = normalised(length, (i) => {
    const left = 1 - i / length;
    phase += (hz * (1 + drop * Math.exp(-i / (0.02 * DRUM_RATE)))) / DRUM_RATE;
    return left ** 3 * ((1 - rattle) * Math.sin(TURN * phase) + rattle * 1.6 * noise());
  });
  return { encoding, rate: DRUM_RATE, samples };
}

/** A small bank with every kind of sound and of program that the DS has. Program numbers follow General MIDI. */
export function buildBank(): { sbnk: Uint8Array; swar: Uint8Array } {
  const samples: SampleSource[] = [];
  const sampled = (
    source: SampleSource,
    rootKey: number,
    envelope: RegionSource['envelope'],
  ): RegionSource => ({
    type: 'sample',
    wave: samples.push(source) - 1,
    rootKey,
    envelope,
  });
  const pitched = (source: Tone, ...envelope: RegionSource['envelope']): RegionSource =>
    sampled(tone(source), source.rootKey, envelope);
  const harp = (rootKey: number, period: number): RegionSource =>
    pitched(
      {
        encoding: 'adpcm',
        rootKey,
        period,
        attackCycles: 48,
        steady: [1, 0.25, 0.08],
        fading: [0.3, 0.5, 0.4, 0.25, 0.15, 0.08],
      },
      127,
      98,
      0,
      104,
    );
  const hit = (source: SampleSource, rootKey: number): RegionSource =>
    sampled(source, rootKey, [127, 127, 127, 60]);
  const cymbal = (rootKey: number, decay: number, release: number, pan: number): RegionSource => ({
    type: 'noise',
    rootKey,
    envelope: [127, decay, 0, release],
    pan,
  });
  const snare = hit(drum('adpcm', 4800, 190, 0.5, 0.6), 38);
  const tom = hit(drum('pcm8', 6400, 130, 0.6, 0.06), 45);

  const programs: Record<number, ProgramSource> = {
    8: pitched(
      {
        encoding: 'pcm16',
        rootKey: 84,
        period: 32,
        attackCycles: 96,
        steady: [1, 0.06, 0, 0.1],
        fading: [0, 0.2, 0, 0.5, 0, 0, 0.15],
      },
      127,
      92,
      0,
      96,
    ),
    33: pitched(
      {
        encoding: 'pcm8',
        rootKey: 36,
        period: 384,
        attackCycles: 12,
        steady: [1, 0.6, 0.3, 0.14, 0.06],
        fading: [0.2, 0.3, 0.4, 0.3, 0.25, 0.18, 0.1],
      },
      127,
      70,
      96,
      122,
    ),
    46: { type: 'split', keys: { 57: harp(52, 160), 127: harp(64, 96) } },
    48: sampled(strings(62), 62, [70, 127, 127, 108]),
    73: pitched(
      {
        encoding: 'pcm16',
        rootKey: 74,
        period: 64,
        attackCycles: 56,
        steady: [1, 0.36, 0.18, 0.06, 0.03],
        fading: [-0.1, 0.2, 0.1],
        breath: 0.3,
      },
      118,
      70,
      112,
      116,
    ),
    80: { type: 'square', wave: 1, rootKey: 60, envelope: [120, 84, 100, 120] },
    122: { type: 'noise', rootKey: 60, envelope: [127, 98, 0, 104] },
    127: {
      type: 'drums',
      keys: {
        36: hit(drum('pcm8', 5200, 56, 2.6, 0.02), 36),
        37: { ...snare, rootKey: 30 },
        38: snare,
        41: { ...tom, pan: 84 },
        42: cymbal(0, 122, 122, 80),
        45: tom,
        46: cymbal(2, 113, 120, 80),
        49: cymbal(8, 98, 100, 48),
        50: { ...tom, pan: 44 },
      },
    },
  };
  return { sbnk: buildSbnk(programs), swar: buildSwar(samples) };
}
