import { windowedSinc } from './sinc';

/** Overwrites `count` samples of each channel from `start`. */
export type SampleSource = (left: Float32Array, right: Float32Array, start: number, count: number) => void;

/** The filter's length, in samples of the lower rate. */
const TAPS = 64;
/** With this, the filter is flat to 0.41 of the lower rate and 90 dB down from half of it. */
const CUTOFF = 0.455;
/** Input samples that are fetched at a time. */
const READ_AHEAD = 2048;

/** A windowed sinc for each of the `phases` places between two input samples at which an output can fall. */
interface Kernel {
  readonly phases: number;
  /** Phases from one output sample to the next. */
  readonly stride: number;
  readonly taps: number;
  readonly weights: Float32Array;
}

let latestKernel: Kernel | undefined;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function kernelFor(fromRate: number, toRate: number): Kernel {
  const divisor = greatestCommonDivisor(fromRate, toRate);
  const phases = toRate / divisor;
  const stride = fromRate / divisor;
  if (latestKernel?.phases === phases && latestKernel.stride === stride) return latestKernel;
  const narrowing = Math.min(1, toRate / fromRate);
  const half = Math.ceil(TAPS / 2 / narrowing);
  const taps = 2 * half;
  const band = 2 * CUTOFF * narrowing;
  const weights = new Float32Array(phases * taps);
  for (let phase = 0; phase < phases; phase++) {
    for (let tap = 0; tap < taps; tap++) {
      const distance = tap - (half - 1) - phase / phases;
      weights[phase * taps + tap] = windowedSinc(distance, half, band);
    }
  }
  return (latestKernel = { phases, stride, taps, weights });
}

/** The source at another rate, with no delay. Both rates are whole numbers of hertz. */
export function resampled(source: SampleSource, fromRate: number, toRate: number): SampleSource {
  if (fromRate === toRate) return source;
  const { phases, stride, taps, weights } = kernelFor(fromRate, toRate);
  const size = taps + READ_AHEAD;
  const inLeft = new Float32Array(size);
  const inRight = new Float32Array(size);
  // Silence before the start centres the filter on the first sample.
  const lead = taps / 2 - 1;
  source(inLeft, inRight, lead, size - lead);
  const cursor = { first: 0, phase: 0 };

  return (left, right, start, count) => {
    let { first, phase } = cursor;
    for (let i = start; i < start + count; i++) {
      if (first + taps > size) {
        inLeft.copyWithin(0, first);
        inRight.copyWithin(0, first);
        source(inLeft, inRight, size - first, first);
        first = 0;
      }
      let leftSum = 0;
      let rightSum = 0;
      for (let at = first, weight = phase * taps; at < first + taps; at++, weight++) {
        leftSum += weights[weight] * inLeft[at];
        rightSum += weights[weight] * inRight[at];
      }
      left[i] = leftSum;
      right[i] = rightSum;
      for (phase += stride; phase >= phases; phase -= phases) first++;
    }
    cursor.first = first;
    cursor.phase = phase;
  };
}
