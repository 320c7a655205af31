import { once } from '../../../base/cache';
import { LEAD_IN, type Wave } from './adpcm';

/** The shift register takes every value but one. */
const STEPS = 0xffff;
const FASTEST_CLOCK = 60;
/** The register steps whenever a counter has gained this much. */
const COUNT_PER_STEP = 8;

/** The values of the chip's shift register, one for each step. */
export const noiseWave = once((): Wave => {
  const data = new Int16Array(LEAD_IN + STEPS);
  for (let step = 0, bits = 0; step < STEPS; step++) {
    data[LEAD_IN + step] = bits;
    bits = ((bits << 1) & 0xffff) | (~((bits >> 15) ^ (bits >> 12) ^ (bits >> 11) ^ (bits >> 10)) & 1);
  }
  return { data, length: STEPS, loopLength: STEPS };
});

/** The one noise generator, which all voices share. */
export class Noise {
  private step = 0;
  private counter = 0;
  /** The counter gains `gain` once in `period` samples, of which `waited` have passed. */
  private gain = 0;
  private period = 1;
  private waited = 0;

  /** `clock` is from 0 to 63. */
  setClock(clock: number): void {
    this.gain = clock < FASTEST_CLOCK ? 4 + (clock & 3) : COUNT_PER_STEP;
    this.period = 1 << Math.max(0, 14 - (clock >> 2));
    this.waited %= this.period;
  }

  skip(count: number): void {
    const counted = this.counter + this.gain * Math.floor((this.waited + count) / this.period);
    this.waited = (this.waited + count) % this.period;
    this.counter = counted % COUNT_PER_STEP;
    this.step = (this.step + Math.floor(counted / COUNT_PER_STEP)) % STEPS;
  }

  fill(samples: Int16Array, count: number): void {
    const { data } = noiseWave();
    for (let at = 0; at < count; at++) {
      this.skip(1);
      samples[at] = data[LEAD_IN + this.step];
    }
  }
}
