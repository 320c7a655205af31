/** Samples within this level pass untouched. */
const KNEE = 0.75;

/** Rounds off peaks in place, so that a crowded moment stays within full scale without a hard edge. */
export function softClip(samples: Float32Array, start: number, count: number): void {
  for (let i = start; i < start + count; i++) {
    const excess = Math.abs(samples[i]) - KNEE;
    if (excess > 0) samples[i] = Math.sign(samples[i]) * (KNEE + (1 - KNEE) * Math.tanh(excess / (1 - KNEE)));
  }
}

/** Copies a mixer's first `count` sums to `start` of its output, cut off at full scale as a sound chip does. */
export function copyClipped(
  sums: Float32Array,
  samples: Float32Array,
  start: number,
  count: number,
  gain: number,
): void {
  for (let at = 0; at < count; at++) {
    // Not `clamp`: a call that is not inlined boxes its fractions.
    const sample = sums[at] * gain;
    samples[start + at] = sample > 1 ? 1 : sample < -1 ? -1 : sample;
  }
}
