// The mixer's inner loops. As WebAssembly on four samples at a time, they are three times as fast as in JavaScript.
import { once } from '../../../base/cache';
import { SampleWindows } from '../../../kit/dsp/sample-windows';
import {
  add,
  type Code,
  codeOf,
  compileFunction,
  isBelow,
  MemoryArray,
  memoryOf,
  repeatWhile,
  shiftedProduct,
  subtract,
  type Variable,
  variablesOf,
} from '../../../kit/dsp/wasm';
import {
  addLanes,
  addToLanes,
  andLanes,
  divideLanes,
  gatherLanes,
  getLanes,
  greatestLanes,
  inEveryLane,
  LANES,
  lanesBefore,
  leastLanes,
  multiplyLanes,
  setLanes,
  shiftLanesRight,
} from '../../../kit/dsp/wasm-vectors';
import { CYCLES_PER_SAMPLE } from '../bank/wave';

export const CHANNEL_COUNT = 16;
export const BLOCK_SAMPLES = 256;
/** How much of its wave a channel has in the loop's memory. At the highest pitch a block goes through half of it. */
const WINDOW_SAMPLES = 16_384;
/** With so many bits, a product with the timer's reciprocal gives the exact quotient for every timer and block. */
export const RECIPROCAL_BITS = 34;

/** The last turn of the loop may reach a few samples past its end, and adds 0 there. */
const SUMS_BYTES = 4 * (BLOCK_SAMPLES + LANES);
const FULL_SCALE = 32768;

const leftSums = new MemoryArray(0, 32);
const rightSums = new MemoryArray(SUMS_BYTES, 32);
const leftOutput = new MemoryArray(2 * SUMS_BYTES, 32);
const rightOutput = new MemoryArray(3 * SUMS_BYTES, 32);
const windows = new MemoryArray(4 * SUMS_BYTES, 16);

/**
 * Adds to the sums from `from` up to `to`. It starts `cycles` into the sample at `first` of the windows. A sample times
 * one of the factors, shifted right by `shift`, is what that side gets.
 */
type MixingLoop = (
  first: number,
  cycles: number,
  reciprocal: number,
  leftFactor: number,
  rightFactor: number,
  shift: number,
  from: number,
  to: number,
) => void;

function compileMixing(memory: WebAssembly.Memory): MixingLoop {
  const counts = { parameters: 8, integers: 0, vectors: 3 };
  const [
    first,
    cycles,
    reciprocal,
    leftFactor,
    rightFactor,
    shift,
    at,
    to,
    samples,
    leftFactors,
    rightFactors,
  ] = variablesOf(counts);
  const indexOf = (lane: number): Code =>
    add(
      first.value,
      shiftedProduct(add(cycles.value, lane * CYCLES_PER_SAMPLE), reciprocal.value, RECIPROCAL_BITS),
    );
  const wanted = lanesBefore(subtract(to.value, at.value));
  const addTo = (sums: MemoryArray, factors: Variable): Code => {
    const share = shiftLanesRight(multiplyLanes(samples.value, factors.value), shift.value);
    return addToLanes(sums, at.value, addLanes, share);
  };
  const statements = [
    leftFactors.set(inEveryLane(leftFactor.value)),
    rightFactors.set(inEveryLane(rightFactor.value)),
    repeatWhile(isBelow(at.value, to.value), [
      samples.set(andLanes(gatherLanes(windows, indexOf), wanted)),
      addTo(leftSums, leftFactors),
      addTo(rightSums, rightFactors),
      cycles.set(add(cycles.value, LANES * CYCLES_PER_SAMPLE)),
      at.set(add(at.value, LANES)),
    ]),
  ];
  return compileFunction(statements, counts, memory);
}

/** What it gives clips the first `count` sums to 16 bits, writes them to the outputs as floats, and clears them. */
function compileFinishing(memory: WebAssembly.Memory): (count: number) => void {
  const counts = { parameters: 1, integers: 1, vectors: 0 };
  const [count, at] = variablesOf(counts);
  const finish = (sums: MemoryArray, output: MemoryArray): Code[] => {
    const words = shiftLanesRight(getLanes(sums, at.value), codeOf(8));
    const clipped = greatestLanes(leastLanes(words, inEveryLane(FULL_SCALE - 1)), inEveryLane(-FULL_SCALE));
    return [
      setLanes(output, at.value, divideLanes(clipped, inEveryLane(FULL_SCALE))),
      setLanes(sums, at.value, inEveryLane(0)),
    ];
  };
  const loop = repeatWhile(isBelow(at.value, count.value), [
    ...finish(leftSums, leftOutput),
    ...finish(rightSums, rightOutput),
    at.set(add(at.value, LANES)),
  ]);
  return compileFunction([loop], counts, memory);
}

/** Every mixer shares them, since each memory reserves gigabytes of addresses. */
export const mixingLoops = once(() => {
  const windowsLength = CHANNEL_COUNT * WINDOW_SAMPLES;
  // The lanes past the end of a run may read a little past the last window.
  const memory = memoryOf(windows.offset + 2 * (windowsLength + WINDOW_SAMPLES));
  const startsOf = ({ offset }: MemoryArray): Float32Array[] =>
    Array.from({ length: BLOCK_SAMPLES + 1 }, (_, length) => new Float32Array(memory.buffer, offset, length));
  return {
    mix: compileMixing(memory),
    finish: compileFinishing(memory),
    windows: new SampleWindows(new Int16Array(memory.buffer, windows.offset, windowsLength), WINDOW_SAMPLES),
    /** By length: a view of that much of the output, so that copying it creates no object. */
    leftOutputs: startsOf(leftOutput),
    rightOutputs: startsOf(rightOutput),
  };
});
