/** Samples within this level pass untouched. */
const KNEE = 0.75;

/** Rounds off peaks in place, so that a crowded moment stays within full scale without a hard edge. */
export function softClip(samples: Float32Array, start: number, count: number): void {
  for (let i = start; i < start + count; i++) {
    const excess = Math.abs(samples[i]) - KNEE;
    if (excess > 0) samples[i] = Math.sign(samples[i]) * (KNEE + (1 - KNEE) * Math.tanh(excess / (1 - KNEE)));
  }
}
