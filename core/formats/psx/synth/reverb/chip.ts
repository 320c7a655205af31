import type { Preset, Taps } from './presets';

/** The most samples that are processed at a time. */
export const BLOCK = 512;
/** Earlier samples that the filters look back on: at the full rate going in, and at half of it coming out. */
const INPUT_HISTORY = 38;
const RESULT_HISTORY = 19;
const INPUT_GAIN = -32768;

const saturated = (value: number): number => (value > 32767 ? 32767 : value < -32768 ? -32768 : value);
/** Twice the product of a sample and a gain. The chip keeps this spare bit until it has added such terms up. */
const scaled = (sample: number, gain: number): number => Math.imul(sample, gain) >> 14;

/** The filter that halves the rate and doubles it again, over 20 samples that lie `step` apart. It is symmetrical. */
function filtered(samples: Int16Array, first: number, step: number): number {
  const last = first + 19 * step;
  return (
    (-(samples[first] + samples[last]) +
      2 * (samples[first + step] + samples[last - step]) -
      10 * (samples[first + 2 * step] + samples[last - 2 * step]) +
      35 * (samples[first + 3 * step] + samples[last - 3 * step]) -
      103 * (samples[first + 4 * step] + samples[last - 4 * step]) +
      266 * (samples[first + 5 * step] + samples[last - 5 * step]) -
      616 * (samples[first + 6 * step] + samples[last - 6 * step]) +
      1332 * (samples[first + 7 * step] + samples[last - 7 * step]) -
      2960 * (samples[first + 8 * step] + samples[last - 8 * step]) +
      10246 * (samples[first + 9 * step] + samples[last - 9 * step])) |
    0
  );
}

/** One side's way from the full rate to half of it, and back. */
class RateFilter {
  private readonly inputs = new Int16Array(INPUT_HISTORY + BLOCK);
  private readonly results = new Int16Array(RESULT_HISTORY + BLOCK / 2);
  /** What the network takes in and gives out, at half the rate. */
  readonly halved = this.results.subarray(RESULT_HISTORY);

  /** `firstOdd` is the index of the first sample on which the network runs. */
  halve(samples: Int16Array, count: number, firstOdd: number): void {
    const { inputs, halved } = this;
    for (let at = 0; at < count; at++) inputs[INPUT_HISTORY + at] = samples[at];
    for (let at = firstOdd; at < count; at += 2)
      halved[at >> 1] = saturated((filtered(inputs, at, 2) + (inputs[at + INPUT_HISTORY / 2] << 14)) >> 15);
    inputs.copyWithin(0, count, count + INPUT_HISTORY);
  }

  double(samples: Int16Array, count: number, firstOdd: number): void {
    const { results } = this;
    for (let at = firstOdd; at < count; at += 2) samples[at] = saturated(filtered(results, at >> 1, 1) >> 14);
    for (let at = 1 - firstOdd; at < count; at += 2) samples[at] = results[((at + 1 - firstOdd) >> 1) + 9];
    const made = (count + 1 - firstOdd) >> 1;
    results.copyWithin(0, made, made + RESULT_HISTORY);
  }
}

/** Indexes into the places of one side's taps. Each reflection has its source, its destination and the word before that. */
const SAME = 0;
const CROSSING = 3;
const COMBS = 6;
/** Each all-pass filter has the place that it writes, and the one that it reads. */
const ALL_PASSES = 10;

/** In words, once the ring's start has moved on to `start`. */
function placesOf(taps: Taps, { ringWords, allPassDelays }: Preset, start = 0): Int32Array {
  const places = [
    ...[taps.same, taps.crossing].flatMap(([source, target]) => [4 * source, 4 * target, 4 * target - 1]),
    ...taps.combs.map((comb) => 4 * comb),
    ...taps.allPasses.flatMap((target, index) => [4 * target, 4 * (target - allPassDelays[index])]),
  ];
  return Int32Array.from(places, (place) => (start + place + ringWords) % ringWords);
}

/** The chip's reverb, sample for sample: two reflections, four combs and two all-pass filters a side, in one ring. */
export class ReverbChip {
  private readonly ring: Int16Array;
  private readonly left = new RateFilter();
  private readonly right = new RateFilter();
  /** Where each tap is now. They all move on by a word in every turn. */
  private readonly leftPlaces: Int32Array;
  private readonly rightPlaces: Int32Array;
  private start = 0;
  /** 1 if the next sample is an even one. */
  private firstOdd = 1;

  constructor(private preset: Preset) {
    this.ring = new Int16Array(preset.ringWords);
    this.leftPlaces = placesOf(preset.left, preset);
    this.rightPlaces = placesOf(preset.right, preset);
  }

  /** Takes other registers for a ring of the same size, and keeps what is in it. */
  retune(preset: Preset): void {
    this.preset = preset;
    this.leftPlaces.set(placesOf(preset.left, preset, this.start));
    this.rightPlaces.set(placesOf(preset.right, preset, this.start));
  }

  /** Replaces up to BLOCK samples of each side with their reverberation. */
  process(left: Int16Array, right: Int16Array, count: number): void {
    const { firstOdd } = this;
    this.left.halve(left, count, firstOdd);
    this.right.halve(right, count, firstOdd);
    this.runNetwork((count + 1 - firstOdd) >> 1);
    this.left.double(left, count, firstOdd);
    this.right.double(right, count, firstOdd);
    this.firstOdd = firstOdd ^ (count & 1);
  }

  /** Goes in stretches within which no tap passes the ring's end, so that a turn need not look for that. */
  private runNetwork(turns: number): void {
    const { leftPlaces, rightPlaces } = this;
    const { length } = this.ring;
    const left = this.left.halved;
    const right = this.right.halved;
    for (let done = 0; done < turns;) {
      let run = turns - done;
      for (let tap = 0; tap < leftPlaces.length; tap++)
        run = Math.min(run, length - leftPlaces[tap], length - rightPlaces[tap]);
      for (let turn = 0; turn < run; turn++, done++) {
        left[done] = this.runSide(leftPlaces, turn, left[done]);
        right[done] = this.runSide(rightPlaces, turn, right[done]);
      }
      for (let tap = 0; tap < leftPlaces.length; tap++) {
        leftPlaces[tap] = (leftPlaces[tap] + run) % length;
        rightPlaces[tap] = (rightPlaces[tap] + run) % length;
      }
    }
    this.start = (this.start + turns) % length;
  }

  private runSide(places: Int32Array, turn: number, sample: number): number {
    const { ring } = this;
    const { combGains, allPassGains } = this.preset;
    const input = scaled(sample, INPUT_GAIN);
    const same = this.reflect(input, ring[places[SAME] + turn], ring[places[SAME + 2] + turn]);
    const crossing = this.reflect(input, ring[places[CROSSING] + turn], ring[places[CROSSING + 2] + turn]);
    ring[places[SAME + 1] + turn] = same;
    ring[places[CROSSING + 1] + turn] = crossing;
    const combs =
      scaled(ring[places[COMBS] + turn], combGains[0]) +
      scaled(ring[places[COMBS + 1] + turn], combGains[1]) +
      scaled(ring[places[COMBS + 2] + turn], combGains[2]) +
      scaled(ring[places[COMBS + 3] + turn], combGains[3]);
    const firstDelayed = ring[places[ALL_PASSES + 1] + turn];
    const secondDelayed = ring[places[ALL_PASSES + 3] + turn];
    const first = saturated((combs + scaled(firstDelayed, -allPassGains[0] | 0)) >> 1);
    const second = saturated(
      firstDelayed + ((scaled(first, allPassGains[0]) + scaled(secondDelayed, -allPassGains[1] | 0)) >> 1),
    );
    ring[places[ALL_PASSES] + turn] = first;
    ring[places[ALL_PASSES + 2] + turn] = second;
    return saturated(secondDelayed + (scaled(second, allPassGains[1]) >> 1));
  }

  private reflect(input: number, source: number, previous: number): number {
    const { wall, reflection } = this.preset;
    const arriving = saturated((scaled(source, wall) + input) >> 1);
    return saturated((scaled(arriving, reflection) + scaled(previous, 32768 - reflection)) >> 1);
  }
}
