/** Positions between two samples. */
const PHASES = 256;
/** The four weights of a position add up to this, out of 32768. */
const TOTAL_WEIGHT = 32640;
/** Samples from the peak to where the sinc first crosses zero. */
const LOBE_SAMPLES = 1 / 0.512;

/** A Blackman-windowed sinc, which has the bell shape of the chip's table. `distance` is in samples, below 2. */
function bell(distance: number): number {
  const angle = (Math.PI * distance) / 2;
  const blackman = 0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle);
  return (blackman * Math.sin((Math.PI * distance) / LOBE_SAMPLES)) / distance;
}

let weights: Int32Array | undefined;

/** Four weights for each position, the oldest sample's first. */
export function interpolationWeights(): Int32Array {
  if (weights) return weights;
  weights = new Int32Array(4 * PHASES);
  for (let phase = 0; phase < PHASES; phase++) {
    const position = 1 + (phase + 0.5) / PHASES;
    const taps = [0, 1, 2, 3].map((tap) => bell(Math.abs(tap - position)));
    const sum = taps.reduce((total, tap) => total + tap);
    weights.set(
      taps.map((tap) => Math.round((tap * TOTAL_WEIGHT) / sum)),
      4 * phase,
    );
  }
  return weights;
}
