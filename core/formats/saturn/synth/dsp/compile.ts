// Turns an effect program into straight WebAssembly, in which each step does only what its fields ask for.

import { remembered } from '../../../../base/cache';
import {
  add,
  and,
  choose,
  type Code,
  compileFunction,
  isBelow,
  leadingZeros,
  MemoryArray,
  or,
  repeatWhile,
  shiftedProduct,
  shiftLeft,
  shiftRight,
  subtract,
  type Value,
  Variable,
  xor,
} from '../../../../kit/dsp/wasm';
import { type EffectProgram, FACTOR, INPUT, SHIFT, type Step } from '../../bank/effect-program';
import { BLOCK, BUSES, LAYOUT, RING_WORDS, sharedMemory, TEMP_COUNT } from './memory';

const LARGEST = 2 ** 23 - 1;

const ring = new MemoryArray(LAYOUT.ring, 16);
const temps = new MemoryArray(LAYOUT.temp, 32);
const savedRegisters = new MemoryArray(LAYOUT.registers, 32);
const busAt = (offset: number, bus: number): MemoryArray => new MemoryArray(offset + 4 * BLOCK * bus, 32);

let variableCount = 0;
const variable = (): Variable => new Variable(variableCount++);
const variables = (count: number): Variable[] => Array.from({ length: count }, variable);

const [sampleCount, sample, shifted, word, exponent] = variables(5);
/** The chip's IN, ACC, YREG, FRC, ADRS, READ, NEXT and DEC. */
const [input, accumulator, heldFactor, fraction, offset, read, next, start] = variables(8);
/** MEMS and EFREG. */
const fetched = variables(32);
const outputs = variables(BUSES);
const REGISTERS = [
  input,
  accumulator,
  heldFactor,
  fraction,
  offset,
  read,
  next,
  start,
  ...fetched,
  ...outputs,
];

const wrapped = (value: Code, bits: number): Code => shiftRight(shiftLeft(value, 32 - bits), 32 - bits);
const atMost = (value: Code, most: number): Code => choose(isBelow(value, most), value, most);
const atLeast = (value: Code, least: number): Code => choose(isBelow(value, least), least, value);
const tempIndex = (index: number): Code => and(add(start.value, index), TEMP_COUNT - 1);

/** A word of the ring is a sign, four bits of exponent and eleven of mantissa. An exponent of 12 has no hidden bit. */
function packing(): Code[] {
  const sign = shiftRight(shifted.value, 31);
  const mantissa = and(shiftRight(shifted.value, subtract(11, atMost(exponent.value, 11))), 2047);
  return [
    exponent.set(subtract(leadingZeros(or(xor(shifted.value, sign), 1024)), 9)),
    word.set(or(or(and(sign, 0x8000), shiftLeft(exponent.value, 11)), mantissa)),
  ];
}

function unpacking(): Code[] {
  const top = xor(and(shiftRight(word.value, 31), -2048), shiftLeft(isBelow(exponent.value, 12), 11));
  return [
    exponent.set(and(shiftRight(word.value, 11), 15)),
    next.set(shiftRight(shiftLeft(or(top, and(word.value, 2047)), 11), atMost(exponent.value, 11))),
  ];
}

function usesShifted(step: Step): boolean {
  const { tempWrite, output, writesRing, holdsFraction, holdsOffset, shift } = step;
  return (
    (tempWrite ?? output) !== undefined ||
    writesRing ||
    holdsFraction ||
    (holdsOffset && shift === SHIFT.wrapped)
  );
}

/** For each step, whether the next has a use for its accumulator. Twice round, since the first step follows the last. */
function neededSums(steps: readonly Step[]): boolean[] {
  const needed = steps.map(() => false);
  for (let count = 2 * steps.length; count > 0; count--) {
    const index = count % steps.length;
    const step = steps[index];
    needed[(count - 1) % steps.length] =
      usesShifted(step) || (step.addend === 'accumulator' && needed[index]);
  }
  return needed;
}

function inputOf({ input: number }: Step): Value {
  if (number < INPUT.sends) return fetched[number].value;
  if (number < INPUT.cdAudio)
    return shiftLeft(busAt(LAYOUT.inputs, number - INPUT.sends).get(sample.value), 4);
  return number < INPUT.unchanged ? 0 : input.value;
}

/** Brings the accumulator that the last step left down to 24 bits. */
function shifting({ shift }: Step): Code[] {
  const isDoubled = shift === SHIFT.doubledClamped || shift === SHIFT.doubledWrapped;
  const value = isDoubled ? shiftLeft(accumulator.value, 1) : accumulator.value;
  if (shift === SHIFT.wrapped || shift === SHIFT.doubledWrapped) return [shifted.set(wrapped(value, 24))];
  return [shifted.set(atMost(value, LARGEST)), shifted.set(atLeast(shifted.value, ~LARGEST))];
}

function sumOf(step: Step): Code {
  const temp = temps.get(tempIndex(step.tempRead));
  const factors: Record<number, Value> = {
    [FACTOR.fraction]: fraction.value,
    [FACTOR.coefficient]: step.coefficient,
    [FACTOR.heldHigh]: shiftRight(heldFactor.value, 11),
    [FACTOR.heldLow]: and(shiftRight(heldFactor.value, 4), 4095),
  };
  const product = shiftedProduct(step.multipliesInput ? input.value : temp, factors[step.factor], 12);
  const addend = { zero: 0, accumulator: accumulator.value, temp }[step.addend];
  return wrapped((step.negates ? subtract : add)(product, addend), 26);
}

function ringAccess(step: Step, ringWords: number): Code[] {
  const base = step.addsOffset ? add(offset.value, step.address) : step.address;
  const address = step.isTable ? and(base, RING_WORDS - 1) : and(add(base, start.value), ringWords - 1);
  const reading = step.isUnpacked ? [next.set(shiftLeft(word.value, 8))] : unpacking();
  const writing = step.isUnpacked ? [word.set(shiftRight(shifted.value, 8))] : packing();
  return [
    ...(step.readsRing ? [word.set(ring.get(address)), ...reading] : []),
    ...(step.writesRing ? [...writing, ring.set(address, word.value)] : []),
  ];
}

/** In the chip's own order. */
function statementsOf(step: Step, isSumNeeded: boolean, ringWords: number): Code[] {
  const isWrapped = step.shift === SHIFT.wrapped;
  const code = [input.set(inputOf(step))];
  if (usesShifted(step)) code.push(...shifting(step));
  if (isSumNeeded) code.push(accumulator.set(sumOf(step)));
  if (step.holdsFactor) code.push(heldFactor.set(input.value));
  if (step.holdsFraction)
    code.push(fraction.set(isWrapped ? and(shifted.value, 4095) : shiftRight(shifted.value, 11)));
  if (step.tempWrite !== undefined) code.push(temps.set(tempIndex(step.tempWrite), shifted.value));
  if (step.output !== undefined) code.push(outputs[step.output].set(shiftRight(shifted.value, 8)));
  if (step.fetchedWrite !== undefined) code.push(fetched[step.fetchedWrite].set(read.value));
  code.push(read.set(next.value), ...ringAccess(step, ringWords));
  if (step.holdsOffset)
    code.push(offset.set(isWrapped ? shiftRight(shifted.value, 12) : shiftRight(input.value, 16)));
  return code;
}

/** Gives what runs the program on the shared memory for a number of samples, up to BLOCK. */
export const compile = remembered((program: EffectProgram): ((count: number) => void) => {
  const { steps, ringWords } = program;
  const needed = neededSums(steps);
  const eachSample = [
    ...steps.flatMap((step, index) => statementsOf(step, needed[index], ringWords)),
    ...program.outputs.map((bus) => busAt(LAYOUT.outputs, bus).set(sample.value, outputs[bus].value)),
    start.set(and(subtract(start.value, 1), ringWords - 1)),
    sample.set(add(sample.value, 1)),
  ];
  const statements = [
    ...REGISTERS.map((register, index) => register.set(savedRegisters.get(index))),
    repeatWhile(isBelow(sample.value, sampleCount.value), eachSample),
    ...REGISTERS.map((register, index) => savedRegisters.set(index, register.value)),
  ];
  const run = compileFunction(
    statements,
    { parameters: 1, integers: variableCount - 1, vectors: 0 },
    sharedMemory().memory,
  );
  // An engine may put off its own compiling until the first call.
  run(0);
  return run;
});
