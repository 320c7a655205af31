const KAISER_BETA = 9;

/** The modified Bessel function I0. */
function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-9 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

const WINDOW_PEAK = bessel(KAISER_BETA);

/** A low-pass filter's weight at `distance` samples, of at most `reach`. `band` is the share of frequencies kept. */
export function windowedSinc(distance: number, reach: number, band: number): number {
  const angle = Math.PI * band * distance;
  const taper = bessel(KAISER_BETA * Math.sqrt(1 - (distance / reach) ** 2));
  return (band / WINDOW_PEAK) * taper * (angle === 0 ? 1 : Math.sin(angle) / angle);
}
