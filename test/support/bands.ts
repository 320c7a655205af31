// How far a sound is from a reference, by the power in twelve bands every tenth of a second.

const RATE = 44100;
const SIZE = 8192;
const HOP = 4410;
const LEAD = 1891;
const FIRST_BINS = [40, 100, 180, 300, 480, 750, 1200, 1900, 3000, 4800, 7500, 12000, 20000].map((hz) =>
  Math.ceil((SIZE * hz) / RATE),
);
const WINDOW = new Float64Array(SIZE).map((_, i) => 0.5 - 0.5 * Math.cos((2 * Math.PI * (i + 0.5)) / SIZE));
const COSINES = new Float64Array(SIZE / 2).map((_, i) => Math.cos((2 * Math.PI * i) / SIZE));
const SINES = new Float64Array(SIZE / 2).map((_, i) => -Math.sin((2 * Math.PI * i) / SIZE));
const REVERSED = new Uint16Array(SIZE).map((_, i) =>
  parseInt([...i.toString(2).padStart(13, '0')].reverse().join(''), 2),
);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const SCALE = 2 / (SIZE * sum(WINDOW.map((weight) => weight ** 2)));

/** In place, on input in bit-reversed order. */
function transform(real, imaginary) {
  for (let half = 1; half < SIZE; half *= 2) {
    const stride = SIZE / (2 * half);
    for (let start = 0; start < SIZE; start += 2 * half) {
      for (let a = start, b = start + half, turn = 0; a < start + half; a++, b++, turn += stride) {
        const x = real[b] * COSINES[turn] - imaginary[b] * SINES[turn];
        const y = real[b] * SINES[turn] + imaginary[b] * COSINES[turn];
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
}

/** Frame by frame: the left side's bands, then the right's. One transform takes both sides, as real and imaginary. */
export function bandPowers(left, right, frames) {
  const [real, imaginary] = [new Float64Array(SIZE), new Float64Array(SIZE)];
  const powers = [];
  for (let frame = 0; frame < frames; frame++) {
    for (let i = 0, at = HOP * frame - LEAD; i < SIZE; i++, at++) {
      real[REVERSED[i]] = (left[at] ?? 0) * WINDOW[i];
      imaginary[REVERSED[i]] = (right[at] ?? 0) * WINDOW[i];
    }
    transform(real, imaginary);
    for (const sign of [1, -1]) {
      for (let band = 1; band < FIRST_BINS.length; band++) {
        let power = 0;
        for (let bin = FIRST_BINS[band - 1]; bin < FIRST_BINS[band]; bin++)
          power +=
            (real[bin] + sign * real[SIZE - bin]) ** 2 + (imaginary[bin] - sign * imaginary[SIZE - bin]) ** 2;
        powers.push((SCALE * power) / 4 + 1e-12);
      }
    }
  }
  return powers;
}

/** The rows of a table in decibels, as powers. */
export const powersIn = (table) =>
  table.flatMap((row) => Object.values(row).slice(1)).map((decibels) => 10 ** (decibels / 10));

/** Both in dB. The distance is what remains once the levels are made equal, with more weight on loud cells. */
export function compareBands(reference, powers) {
  const gain = sum(powers) / sum(reference);
  const floor = sum(reference) / reference.length / 1000;
  let [total, weights] = [0, 0];
  reference.forEach((wanted, cell) => {
    const found = powers[cell] / gain;
    if (Math.max(wanted, found) <= floor) return;
    const weight = (Math.max(wanted, found) + floor) ** 0.25;
    total += weight * Math.abs(10 * Math.log10((found + floor) / (wanted + floor)));
    weights += weight;
  });
  return { distance: total / weights, level: 10 * Math.log10(gain) };
}
