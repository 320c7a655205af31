// The sums of a block. Every mixer shares them, and leaves them at zero between blocks.
import { CYCLES_PER_SAMPLE, type Wave } from '../bank/wave';
import { CHANNEL_COUNT, mixingLoops, RECIPROCAL_BITS, WINDOW_SAMPLES } from './mixing-loops';

const RECIPROCAL_UNIT = 2 ** RECIPROCAL_BITS;

/** A channel, as mixing sees it. */
export interface Source {
  readonly index: number;
  readonly wave: Wave;
  /** Stands for the wave, among those of all channels, where keeping it would keep its whole file in memory. */
  readonly waveSerial: number;
  /** The sample being held. Negative during the delay at the start. */
  readonly position: number;
  /** Clock cycles from one step to the next, and until the next. */
  readonly timer: number;
  readonly countdown: number;
  /** A sample times one of the factors, shifted right by `shift`, is what that side gets. */
  readonly leftFactor: number;
  readonly rightFactor: number;
  readonly shift: number;
}

/** By channel: the wave that its window holds, and from which sample on. */
const held = Array.from({ length: CHANNEL_COUNT }, () => ({ waveSerial: -1, start: 0 }));

/** Where the channel's present sample is in the windows, with so many more after it. */
function placeOf({ index, wave, waveSerial, position }: Source, reach: number): number {
  const window = held[index];
  if (
    window.waveSerial !== waveSerial ||
    position < window.start ||
    position + reach >= window.start + WINDOW_SAMPLES
  ) {
    // A wave that fits is taken whole, so that its loop needs no further copy.
    const start = wave.length + reach < WINDOW_SAMPLES ? 0 : position;
    mixingLoops().windows.set(wave.samples().subarray(start, start + WINDOW_SAMPLES), index * WINDOW_SAMPLES);
    window.waveSerial = waveSerial;
    window.start = start;
  }
  return index * WINDOW_SAMPLES + position - window.start;
}

/** Adds `count` samples to the sums, in which the channel stays inside its wave. It does not move the channel on. */
export function addSamples(source: Source, from: number, count: number): void {
  const { timer, countdown, leftFactor, rightFactor, shift } = source;
  const first = placeOf(source, (((count * CYCLES_PER_SAMPLE) / timer) | 0) + 1);
  // After a rise in pitch, the step under way is longer than the timer, and is mixed by itself.
  const reciprocal = countdown > timer ? 0 : Math.ceil(RECIPROCAL_UNIT / timer) | 0;
  mixingLoops().mix(first, timer - countdown, reciprocal, leftFactor, rightFactor, shift, from, from + count);
}

/** Writes out the first `count` sums, clipped to 16 bits. */
export function flushSums(left: Float32Array, right: Float32Array, start: number, count: number): void {
  const { finish, leftOutputs, rightOutputs } = mixingLoops();
  finish(count);
  left.set(leftOutputs[count], start);
  right.set(rightOutputs[count], start);
}
