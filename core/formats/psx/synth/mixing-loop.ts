// The voices' inner loop, as WebAssembly on four samples at a time.
import { once } from '../../../base/cache';
import { SampleWindows } from '../../../kit/dsp/sample-windows';
import {
  add,
  and,
  type Code,
  codeOf,
  compileFunction,
  isBelow,
  MemoryArray,
  memoryOf,
  multiply,
  repeatWhile,
  shiftRight,
  subtract,
  variablesOf,
} from '../../../kit/dsp/wasm';
import {
  addFloats,
  addLanes,
  addPairsOfProducts,
  addToLanes,
  andLanes,
  gatherHalves,
  inEveryLane,
  LANE_NUMBERS,
  LANES,
  lanesBefore,
  multiplyFloats,
  multiplyLanes,
  pickLanes,
  shiftLanesRight,
  toFloats,
} from '../../../kit/dsp/wasm-vectors';
import { INTERPOLATION_WEIGHTS } from './interpolation';
import { BLOCK } from './reverb/chip';

export const VOICES = 24;
/** Positions and pitches are in 4096ths of a sample. */
export const FRACTION_BITS = 12;
/** At the highest pitch a block goes through a quarter of it. */
const WINDOW_SAMPLES = 8192;

/** The last turn of the loop may reach a few samples past its end, and adds 0 there. */
const SUMS_BYTES = 4 * (BLOCK + LANES);
const gains = new MemoryArray(0, 32);
const left = new MemoryArray(8, 32);
const right = new MemoryArray(left.offset + SUMS_BYTES, 32);
const weights = new MemoryArray(right.offset + SUMS_BYTES, 16);
const windows = new MemoryArray(weights.offset + 2 * INTERPOLATION_WEIGHTS.length, 16);

/**
 * Adds to the sums from `from` up to `to`. `position` counts from the sample at `first` of the windows. The envelope's
 * `level` moves by `change` whenever `age`, which counts samples, reaches a multiple of 2 to the `periodBits`.
 */
type MixingLoop = (
  first: number,
  position: number,
  pitch: number,
  level: number,
  change: number,
  periodBits: number,
  age: number,
  from: number,
  to: number,
) => void;

function compile(memory: WebAssembly.Memory): MixingLoop {
  const counts = { parameters: 9, integers: 0, vectors: 3 };
  const [first, position, pitch, level, change, periodBits, age, at, to, early, late, samples] =
    variablesOf(counts);
  const positionIn = (lanes: number): Code => add(position.value, multiply(pitch.value, lanes));
  const oldestOf = (lane: number): Code => add(first.value, shiftRight(positionIn(lane), FRACTION_BITS));
  const phaseOf = (lane: number): Code => and(shiftRight(positionIn(lane), 2), 0x3fc);
  /** For a lane and the next: the weighted sums of the older and of the newer two samples. */
  const weighted = (lane: number): Code =>
    addPairsOfProducts(
      gatherHalves(windows, oldestOf(lane), oldestOf(lane + 1)),
      gatherHalves(weights, phaseOf(lane), phaseOf(lane + 1)),
    );
  const sums = addLanes(
    pickLanes(early.value, late.value, [0, 2, 4, 6]),
    pickLanes(early.value, late.value, [1, 3, 5, 7]),
  );
  const changes = shiftLanesRight(addLanes(inEveryLane(age.value), LANE_NUMBERS), periodBits.value);
  const levels = addLanes(inEveryLane(level.value), multiplyLanes(changes, inEveryLane(change.value)));
  const scaled = multiplyLanes(shiftLanesRight(sums, codeOf(15)), levels);
  const loop = repeatWhile(isBelow(at.value, to.value), [
    early.set(weighted(0)),
    late.set(weighted(2)),
    samples.set(toFloats(andLanes(scaled, lanesBefore(subtract(to.value, at.value))))),
    ...[left, right].map((side, index) =>
      addToLanes(side, at.value, addFloats, multiplyFloats(samples.value, inEveryLane(gains.get(index)))),
    ),
    position.set(positionIn(LANES)),
    age.set(add(age.value, LANES)),
    at.set(add(at.value, LANES)),
  ]);
  return compileFunction([loop], counts, memory);
}

/** Every synth shares one, since each memory reserves gigabytes of addresses. */
export const mixingLoop = once(() => {
  // The lanes past the end of a run may read a little past the last window.
  const memory = memoryOf(windows.offset + 2 * (VOICES + 1) * WINDOW_SAMPLES);
  new Int16Array(memory.buffer, weights.offset).set(INTERPOLATION_WEIGHTS);
  return {
    mix: compile(memory),
    /** Left and right, for the next call of `mix`. */
    gains: new Float32Array(memory.buffer, gains.offset, 2),
    left: new Float32Array(memory.buffer, left.offset, BLOCK),
    right: new Float32Array(memory.buffer, right.offset, BLOCK),
    windows: new SampleWindows(
      new Int16Array(memory.buffer, windows.offset, VOICES * WINDOW_SAMPLES),
      WINDOW_SAMPLES,
    ),
  };
});
