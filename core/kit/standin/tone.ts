import { clamp } from '../../base/numbers';
import { addNoise, fading, type NoiseBurst, samplesIn, toPcm } from './signal';
import { CENTRE_PAN, type Envelope, lazyZone, STAND_IN_RATE, type Zone } from './zone';

/** The amplitude of a harmonic, counted from 1, that lies at `hz`. */
export type Spectrum = (harmonic: number, hz: number) => number;

/** One periodic wave of a timbre. It lasts as long as the note unless it `fades`. */
export interface Layer {
  readonly spectrum: Spectrum;
  readonly gain: number;
  /** Its frequency over the note's. Defaults to 1. */
  readonly ratio?: number;
  /** Cycles gained or lost in each turn of the loop, so that it beats against the others. */
  readonly drift?: -1 | 0 | 1;
  /** Seconds until it is gone. */
  readonly fades?: number;
  /** Seconds until it is at full level. */
  readonly swells?: number;
}

export interface Timbre {
  readonly layers: readonly Layer[];
  /** The hammer, pick or breath at the start. */
  readonly noise?: NoiseBurst;
  /** At middle C. A sound that dies away does so faster on higher keys. */
  readonly envelope: Envelope;
}

/** Where a key's loop lies, and how many periods of the note it holds. */
interface Layout {
  readonly loopStart: number;
  readonly loopLength: number;
  readonly cycles: number;
  /** What the timbre's times are multiplied by on this key. */
  readonly pace: number;
}

const TABLE_BITS = 10;
const TABLE_SIZE = 1 << TABLE_BITS;
const FRACTION_BITS = 32 - TABLE_BITS;
const MOST_HARMONICS = 48;
/** Leaves room to bend up a fourth before anything folds over. */
const HIGHEST_PARTIAL_HZ = 12_000;
/** Rounding a loop of this length to an even one detunes it by under a cent. */
const SHORTEST_LOOP = 2048;
/** One cycle of drift in this many is 9 cents. */
const CHORUS_CYCLES = 190;
const CHORUS_SECONDS = { min: 0.25, max: 0.8 };
/** The RMS of a note's first moments, as a share of full scale. Sixteen such voices seldom clip a mixer. */
const LOUDNESS = 0.21;
const LOUDNESS_SECONDS = 0.25;

let sineTable: Float32Array | undefined;

function hertzOf(key: number): number {
  return 440 * 2 ** ((key - 69) / 12);
}

/** One period, with its first sample again at the end for interpolation. */
function waveTable({ spectrum, drift = 0 }: Layer, hz: number): Float32Array {
  const sine = (sineTable ??= Float32Array.from({ length: TABLE_SIZE }, (_, i) =>
    Math.sin((2 * Math.PI * i) / TABLE_SIZE),
  ));
  const table = new Float32Array(TABLE_SIZE + 1);
  const harmonics = clamp(Math.floor(HIGHEST_PARTIAL_HZ / hz), 1, MOST_HARMONICS);
  for (let harmonic = 1; harmonic <= harmonics; harmonic++) {
    const amplitude = spectrum(harmonic, harmonic * hz);
    if (Math.abs(amplitude) < 1e-3) continue;
    // Spread phases keep the peak low. Drifting layers start a quarter turn on, so that a pair of them
    // sways the fundamental's phase and leaves its level steady.
    const turns = (harmonic * harmonic - 1) * (0.037 + 0.21 * drift) + Math.abs(drift) / 4;
    const phase = Math.round(turns * TABLE_SIZE);
    for (let i = 0; i <= TABLE_SIZE; i++)
      table[i] += amplitude * sine[(phase + i * harmonic) & (TABLE_SIZE - 1)];
  }
  return table;
}

function layoutOf({ layers, noise, envelope }: Timbre, key: number): Layout {
  const hz = hertzOf(key);
  const pace = envelope.sustain === 0 ? clamp(2 ** ((60 - key) / 30), 0.35, 1.3) : 1;
  const changes = layers.map((layer) => pace * (layer.fades ?? layer.swells ?? 0));
  const loopSeconds = layers.some((layer) => layer.drift)
    ? clamp(CHORUS_CYCLES / hz, CHORUS_SECONDS.min, CHORUS_SECONDS.max)
    : SHORTEST_LOOP / STAND_IN_RATE;
  const cycles = Math.ceil(loopSeconds * hz);
  return {
    loopStart: samplesIn(Math.max(0.002, noise?.seconds ?? 0, ...changes)),
    loopLength: samplesIn(cycles / hz),
    cycles,
    pace,
  };
}

function addLayer(into: Float32Array, layer: Layer, { loopLength, cycles, pace }: Layout): void {
  const { gain, ratio = 1, drift = 0, fades, swells = 0 } = layer;
  const turns = fades === undefined ? Math.round(cycles * ratio) + drift : cycles * ratio;
  const hz = (turns * STAND_IN_RATE) / loopLength;
  if (ratio > 1 && hz > HIGHEST_PARTIAL_HZ) return;
  const table = waveTable(layer, hz);
  const length = fades === undefined ? into.length : samplesIn(fades * pace);
  const fadeStep = fades === undefined ? 0 : 1 / length;
  const swellLength = samplesIn(swells * pace);
  // The phase is a 32-bit fraction of a turn, and wraps by itself.
  const step = Math.round((turns / loopLength) * 2 ** 32) | 0;
  for (let i = 0, phase = 0; i < length; i++, phase = (phase + step) | 0) {
    const index = phase >>> FRACTION_BITS;
    const between = (phase & ((1 << FRACTION_BITS) - 1)) / (1 << FRACTION_BITS);
    const level = i < swellLength ? 1 - fading(1 - i / swellLength) : fading(1 - i * fadeStep);
    into[i] += gain * level * (table[index] + between * (table[index + 1] - table[index]));
  }
}

/** The RMS of the note's first moments under its envelope, with treble counted for more, as the ear does. */
function loudnessOf(samples: Float32Array, layout: Layout, { decay, sustain }: Envelope): number {
  const count = samplesIn(LOUDNESS_SECONDS);
  const fall = 0.001 ** (1 / (decay * STAND_IN_RATE));
  let [energy, bass, level] = [0, 0, 1];
  for (let i = 0, at = 0; i < count; i++) {
    bass += 0.25 * (samples[at] - bass);
    const heard = level * (samples[at] + 1.2 * (samples[at] - bass));
    energy += heard * heard;
    if (level > sustain) level *= fall;
    if (++at === samples.length) at = layout.loopStart;
  }
  return Math.sqrt(energy / count);
}

function render(timbre: Timbre, layout: Layout, envelope: Envelope): Int16Array {
  const samples = new Float32Array(layout.loopStart + layout.loopLength);
  for (const layer of timbre.layers) addLayer(samples, layer, layout);
  if (timbre.noise) addNoise(samples, timbre.noise);
  return toPcm(samples, LOUDNESS / loudnessOf(samples, layout, envelope));
}

/** One key of a pitched sound: an attack, then a loop of whole periods. */
export function toneZone(timbre: Timbre, key: number): Zone {
  const layout = layoutOf(timbre, key);
  const envelope = { ...timbre.envelope, decay: timbre.envelope.decay * layout.pace };
  const traits = {
    ...envelope,
    length: layout.loopStart + layout.loopLength,
    loopStart: layout.loopStart,
    pan: CENTRE_PAN,
  };
  return lazyZone(key, traits, () => render(timbre, layout, envelope));
}
