import { toS16 } from '../../../base/bytes';
import { remembered } from '../../../base/cache';
import { LOOP_MODE, type SampleSpec, SOURCE } from './layer';

/** A sample in the order that it is played, so that every kind of loop runs forward. */
export interface Wave {
  /** One more than `length`: the last is what follows the end, for interpolation. */
  readonly samples: Float32Array;
  readonly length: number;
  /** The loop is this many samples at the end; 0 if there is none. */
  readonly loopLength: number;
}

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
  const samples = new Float32Array(NOISE_LENGTH + 1).map((_, index) => noiseAt(index % NOISE_LENGTH));
  return { samples, length: NOISE_LENGTH, loopLength: NOISE_LENGTH };
}

/** In samples: how much of it the bank has, how much of that repeats, and its length once it is unrolled. */
export function extentOf(bank: Uint8Array, spec: SampleSpec): Record<'end' | 'stretch' | 'length', number> {
  const { offset, bytesPerSample, loopMode, loopStart } = spec;
  const available = spec.source === SOURCE.memory ? Math.floor((bank.length - offset) / bytesPerSample) : 0;
  const end = Math.max(0, Math.min(spec.end, available));
  const stretch = loopMode === LOOP_MODE.none ? 0 : Math.max(0, end - loopStart);
  return { end, stretch, length: end + (loopMode === LOOP_MODE.alternating ? stretch : 0) };
}

function unroll(bank: Uint8Array, spec: SampleSpec): Wave {
  const { offset, bytesPerSample, flippedBits, loopMode, loopStart } = spec;
  const { end, stretch, length } = extentOf(bank, spec);
  const samples = new Float32Array(length + 1);
  for (let index = 0, at = offset; index < end; index++, at += bytesPerSample) {
    const word = (bank[at] << 8) | (bytesPerSample === 2 ? bank[at + 1] : 0);
    samples[index] = (toS16(word) ^ flippedBits) / 0x8000;
  }
  if (stretch === 0) return { samples, length, loopLength: 0 };
  if (loopMode === LOOP_MODE.alternating) samples.copyWithin(end, loopStart, end);
  if (loopMode !== LOOP_MODE.forward) samples.subarray(length - stretch, length).reverse();
  samples[length] = samples[loopStart];
  return { samples, length, loopLength: length - loopStart };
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
