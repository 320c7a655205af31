// WebAssembly's instructions for four numbers of 32 bits side by side, which are called lanes. They hold integers,
// except where a name says floats.
import { type Code, codeOf, type MemoryArray, shiftLeft, unsignedLeb, type Value } from './wasm';

export const LANES = 4;

const instruction = (opcode: number): Code => [0xfd, ...unsignedLeb(opcode)];
/** With no promise of alignment. */
const placeIn = ({ offset }: MemoryArray): Code => [0, ...unsignedLeb(offset)];

const operator =
  (opcode: number) =>
  (first: Code, second: Code): Code => [...first, ...second, ...instruction(opcode)];

export const addLanes = operator(0xae);
export const multiplyLanes = operator(0xb5);
export const leastLanes = operator(0xb6);
export const greatestLanes = operator(0xb8);
export const andLanes = operator(0x4e);
/** Takes each lane as two numbers of 16 bits. */
export const addPairsOfProducts = operator(0xba);
/** By one integer for all lanes. Keeps the sign. */
export const shiftLanesRight = operator(0xac);

export const inEveryLane = (value: Value): Code => [...codeOf(value), ...instruction(0x11)];

export const toFloats = (lanes: Code): Code => [...lanes, ...instruction(0xfa)];
export const addFloats = operator(0xe4);
export const subtractFloats = operator(0xe5);
export const multiplyFloats = operator(0xe6);
/** Takes integers, and gives floats. */
export const divideLanes = (first: Code, second: Code): Code =>
  operator(0xe7)(toFloats(first), toFloats(second));

/** 0, 1, 2 and 3. */
export const LANE_NUMBERS: Code = [
  ...instruction(0x0c),
  ...Array.from({ length: LANES }, (_, lane) => [lane, 0, 0, 0]).flat(),
];

/** All bits are set in the first `count` lanes, and none in the others. */
export const lanesBefore = (count: Value): Code => operator(0x39)(LANE_NUMBERS, inEveryLane(count));

/** Four neighbours of an array of 32-bit numbers. */
export function getLanes(array: MemoryArray, index: Value): Code {
  return [...shiftLeft(index, 2), ...instruction(0x00), ...placeIn(array)];
}

export function setLanes(array: MemoryArray, index: Value, lanes: Code): Code {
  return [...shiftLeft(index, 2), ...lanes, ...instruction(0x0b), ...placeIn(array)];
}

/** `sum` is `addLanes` or `addFloats`. */
export function addToLanes(array: MemoryArray, index: Value, sum: typeof addLanes, lanes: Code): Code {
  return setLanes(array, index, sum(getLanes(array, index), lanes));
}

/** Any four of an array of 16-bit numbers. */
export function gatherLanes(array: MemoryArray, indexOf: (lane: number) => Value): Code {
  const [loadIntoEmpty, loadIntoLane, widen] = [0x5c, 0x55, 0xa7].map(instruction);
  const addressOf = (lane: number): Code => shiftLeft(indexOf(lane), 1);
  let halves: Code = [...addressOf(0), ...loadIntoEmpty, ...placeIn(array)];
  for (let lane = 1; lane < LANES; lane++)
    halves = [...addressOf(lane), ...halves, ...loadIntoLane, ...placeIn(array), lane];
  return [...halves, ...widen];
}

/** Fills each half of the lanes with the 64 bits that start at an index. */
export function gatherHalves(array: MemoryArray, first: Value, second: Value): Code {
  const [loadIntoEmpty, loadIntoHalf] = [0x5d, 0x57].map(instruction);
  const addressOf = (index: Value): Code => shiftLeft(index, Math.log2(array.bits / 8));
  const lower = [...addressOf(first), ...loadIntoEmpty, ...placeIn(array)];
  return [...addressOf(second), ...lower, ...loadIntoHalf, ...placeIn(array), 1];
}

/** The lanes of `second` are numbered on from those of `first`. */
export function pickLanes(first: Code, second: Code, numbers: readonly number[]): Code {
  const bytes = numbers.flatMap((lane) => [0, 1, 2, 3].map((byte) => 4 * lane + byte));
  return [...first, ...second, ...instruction(0x0d), ...bytes];
}
