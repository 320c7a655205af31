// WebAssembly's instructions for four 32-bit integers side by side, which are called lanes.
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
/** All bits of a lane are set where it is so. */
export const areLanesBelow = operator(0x39);
/** By one integer for all lanes. Keeps the sign. */
export const shiftLanesRight = operator(0xac);

export const inEveryLane = (value: Value): Code => [...codeOf(value), ...instruction(0x11)];

/** Gives 32-bit floats. */
export function divideLanes(first: Code, second: Code): Code {
  const [toFloats, divide] = [0xfa, 0xe7].map(instruction);
  return [...first, ...toFloats, ...second, ...toFloats, ...divide];
}

/** 0, 1, 2 and 3. */
export const LANE_NUMBERS: Code = [
  ...instruction(0x0c),
  ...Array.from({ length: LANES }, (_, lane) => [lane, 0, 0, 0]).flat(),
];

/** Four neighbours of an array of 32-bit numbers. */
export function getLanes(array: MemoryArray, index: Value): Code {
  return [...shiftLeft(index, 2), ...instruction(0x00), ...placeIn(array)];
}

export function setLanes(array: MemoryArray, index: Value, lanes: Code): Code {
  return [...shiftLeft(index, 2), ...lanes, ...instruction(0x0b), ...placeIn(array)];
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
