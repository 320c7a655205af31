export const BLOCK_SAMPLES = 256;
const OUTPUT_SCALE = 1 / 32768;

// Every mixer shares these, and leaves them at zero between blocks. Arrays that are fixed when the code is compiled
// need fewer checks than ones that are passed in, which makes mixing a third faster.
const leftSums = new Int32Array(BLOCK_SAMPLES);
const rightSums = new Int32Array(BLOCK_SAMPLES);

/** A sample times one of the factors, shifted right by `shift`, is what that side gets. */
export interface Volume {
  leftFactor: number;
  rightFactor: number;
  shift: number;
}

/** Adds to the sums from `from` up to `to`. `phase` counts samples after the `first`, and moves on by `stride`. */
export function addSamples(
  samples: Int16Array,
  first: number,
  phase: number,
  stride: number,
  volume: Volume,
  from: number,
  to: number,
): void {
  const { leftFactor, rightFactor, shift } = volume;
  for (let at = from; at < to; at++, phase += stride) {
    const sample = samples[first + (phase | 0)];
    leftSums[at] += Math.imul(sample, leftFactor) >> shift;
    rightSums[at] += Math.imul(sample, rightFactor) >> shift;
  }
}

/** Writes out the first `count` sums, clipped to 16 bits. */
export function flushSums(left: Float32Array, right: Float32Array, start: number, count: number): void {
  for (let at = 0; at < count; at++) {
    left[start + at] = Math.max(-32768, Math.min(32767, leftSums[at] >> 8)) * OUTPUT_SCALE;
    right[start + at] = Math.max(-32768, Math.min(32767, rightSums[at] >> 8)) * OUTPUT_SCALE;
    leftSums[at] = rightSums[at] = 0;
  }
}
