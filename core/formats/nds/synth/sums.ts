// The sums of a block. Every mixer shares them, and leaves them at zero between blocks.
import { CYCLES_PER_SAMPLE, type Wave } from '../bank/wave';
import { mixingLoops, RECIPROCAL_BITS } from './mixing-loops';

const RECIPROCAL_UNIT = 2 ** RECIPROCAL_BITS;

/** A channel, as mixing sees it. */
export interface Source {
  readonly index: number;
  readonly wave: Wave;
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

/** Adds `count` samples to the sums, in which the channel stays inside its wave. It does not move the channel on. */
export function addSamples(source: Source, from: number, count: number): void {
  const { index, wave, position, timer, countdown, leftFactor, rightFactor, shift } = source;
  const { windows, mix } = mixingLoops();
  const first = windows.placeOf(
    index,
    wave.samples(),
    position,
    (((count * CYCLES_PER_SAMPLE) / timer) | 0) + 1,
  );
  // After a rise in pitch, the step under way is longer than the timer, and is mixed by itself.
  const reciprocal = countdown > timer ? 0 : Math.ceil(RECIPROCAL_UNIT / timer) | 0;
  mix(first, timer - countdown, reciprocal, leftFactor, rightFactor, shift, from, from + count);
}

/** Writes out the first `count` sums, clipped to 16 bits. */
export function flushSums(left: Float32Array, right: Float32Array, start: number, count: number): void {
  const { finish, leftOutputs, rightOutputs } = mixingLoops();
  finish(count);
  left.set(leftOutputs[count], start);
  right.set(rightOutputs[count], start);
}
