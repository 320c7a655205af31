import { toS16 } from '../../../base/bytes';
import { once, remembered } from '../../../base/cache';
import { LOOP_MODE, type SampleSpec, SOURCE } from './layer';

/** A sample in the order that it is played, so that every kind of loop runs forward. */
export interface Wave {
  /** One more than `length`: the last is what follows the end, for interpolation. */
  readonly samples: Float32Array;
  readonly length: number;
  /** The loop is this many samples at the end; 0 if there is none. */
  readonly loopLength: number;
  /** From this index on, `samples` runs backward through memory: index i is the sample at `mirror - i`. */
  readonly backwardFrom: number;
  readonly mirror: number;
  /** The samples as they lie in memory, with FM_REACH more on each side. */
  surroundings(): Float32Array;
}

/** FM moves a slot's reading by up to this many samples, to whatever lies there. */
export const FM_REACH = 1024;
export const NOISE_LENGTH = 0x10000;
/** Per bank. Real banks need a twentieth of this; one whose layers all differ could otherwise ask for gigabytes. */
const MOST_CACHED_SAMPLES = 16 * 1024 * 1024;

/** From -1 to 1, and always the same for an index. */
export function noiseAt(index: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return (bits ^ (bits >>> 13)) / 2 ** 31;
}

function noiseWave(): Wave {
  const noiseOf = (count: number): Float32Array =>
    new Float32Array(count).map((_, index) => noiseAt(index % NOISE_LENGTH));
  const surroundings = once(() => noiseOf(NOISE_LENGTH + 2 * FM_REACH + 1));
  const length = NOISE_LENGTH;
  return {
    samples: noiseOf(length + 1),
    length,
    loopLength: length,
    backwardFrom: length,
    mirror: 0,
    surroundings,
  };
}

/** In samples: how much of it the bank has, how much of that repeats, and its length once it is unrolled. */
export function extentOf(bank: Uint8Array, spec: SampleSpec): Record<'end' | 'stretch' | 'length', number> {
  const { offset, bytesPerSample, loopMode, loopStart } = spec;
  const available = spec.source === SOURCE.memory ? Math.floor((bank.length - offset) / bytesPerSample) : 0;
  const end = Math.max(0, Math.min(spec.end, available));
  const stretch = loopMode === LOOP_MODE.none ? 0 : Math.max(0, end - loopStart);
  return { end, stretch, length: end + (loopMode === LOOP_MODE.alternating ? stretch : 0) };
}

/** Fills `samples` from memory, starting with the sample of index `first`. Outside the bank there is silence. */
function read(
  bank: Uint8Array,
  { offset, bytesPerSample, flippedBits }: SampleSpec,
  first: number,
  samples: Float32Array,
): Float32Array {
  for (
    let index = 0, at = offset + first * bytesPerSample;
    index < samples.length;
    index++, at += bytesPerSample
  ) {
    if (at < 0 || at + bytesPerSample > bank.length) continue;
    const word = (bank[at] << 8) | (bytesPerSample === 2 ? bank[at + 1] : 0);
    samples[index] = (toS16(word) ^ flippedBits) / 0x8000;
  }
  return samples;
}

function unroll(bank: Uint8Array, spec: SampleSpec): Wave {
  const { loopMode, loopStart } = spec;
  const { end, stretch, length } = extentOf(bank, spec);
  const samples = new Float32Array(length + 1);
  const backwardFrom = loopMode === LOOP_MODE.forward ? length : length - stretch;
  read(bank, spec, 0, samples.subarray(0, end));
  if (loopMode === LOOP_MODE.alternating) samples.copyWithin(end, loopStart, end);
  samples.subarray(backwardFrom, length).reverse();
  if (stretch > 0) samples[length] = samples[loopStart];
  return {
    samples,
    length,
    loopLength: stretch > 0 ? length - loopStart : 0,
    backwardFrom,
    mirror: backwardFrom + end - 1,
    surroundings: once(() => read(bank, spec, -FM_REACH, new Float32Array(end + 2 * FM_REACH + 1))),
  };
}

class WaveCache {
  /** Layers often share a sample, but finding that out is too slow to do for every note. */
  private readonly bySpec = new Map<SampleSpec, Wave>();
  private readonly byContent = new Map<string, Wave>();
  private size = 0;

  get(bank: Uint8Array, spec: SampleSpec): Wave {
    return this.bySpec.get(spec) ?? this.add(bank, spec);
  }

  private add(bank: Uint8Array, spec: SampleSpec): Wave {
    if (this.size > MOST_CACHED_SAMPLES) {
      this.bySpec.clear();
      this.byContent.clear();
      this.size = 0;
    }
    const key = spec.source === SOURCE.noise ? 'noise' : Object.values(spec).join();
    let wave = this.byContent.get(key);
    if (!wave) {
      wave = spec.source === SOURCE.noise ? noiseWave() : unroll(bank, spec);
      this.byContent.set(key, wave);
      this.size += wave.length;
    }
    this.bySpec.set(spec, wave);
    return wave;
  }
}

const cacheOf = remembered<Uint8Array, WaveCache>(() => new WaveCache());

export function waveOf(bank: Uint8Array, spec: SampleSpec): Wave {
  return cacheOf(bank).get(bank, spec);
}
