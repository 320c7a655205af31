import { once } from '../../../../base/cache';
import { BUS_SAMPLES } from '../../../../kit/dsp/buses';
import { memoryOf } from '../../../../kit/dsp/wasm';

/** The most samples that are processed at a time. */
export const BLOCK = BUS_SAMPLES;
/** How many sends go into the DSP, and how many outputs come out. */
export const BUSES = 16;
export const RING_WORDS = 0x10000;
export const TEMP_COUNT = 128;
const MOST_REGISTERS = 64;

const temp = 2 * RING_WORDS;
const registers = temp + 4 * TEMP_COUNT;
const inputs = registers + 4 * MOST_REGISTERS;
const outputs = inputs + 4 * BUSES * BLOCK;

/** Byte offsets. All before the inputs is the DSP's state. Inputs and outputs have BLOCK 32-bit values for each bus. */
export const LAYOUT = { ring: 0, temp, registers, inputs, outputs } as const;

/** There is one for all programs and songs, since each reserves gigabytes of addresses and every seek would ask for another. */
export const sharedMemory = once(() => {
  const memory = memoryOf(outputs + 4 * BUSES * BLOCK);
  return {
    memory,
    state: new Uint16Array(memory.buffer, 0, inputs / 2),
    inputs: new Int32Array(memory.buffer, inputs, BUSES * BLOCK),
    outputs: new Int32Array(memory.buffer, outputs, BUSES * BLOCK),
  };
});
