import { Dsp } from '../../core/formats/saturn/synth/dsp';
import { BLOCK, BUSES, sharedMemory } from '../../core/formats/saturn/synth/dsp/memory';

/** The input of the effects' vectors: each call gives the next signed number of so many bits. */
export function burstOf(bits) {
  let state = 1;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) | 0) >> (32 - bits);
}

export const BURST_SAMPLES = 2000;

/** All 16 outputs of the Saturn's DSP, sample by sample, for a burst on all its inputs. `between` runs between blocks. */
export function dspOutput(program, bits, samples, between = () => {}) {
  const { inputs, outputs } = sharedMemory();
  const [dsp, next, words] = [new Dsp(program), burstOf(bits), new Int16Array(BUSES * samples)];
  for (let done = 0, turn = 0, count; done < samples; done += count) {
    count = Math.min(1 + ((137 * turn++) % BLOCK), samples - done);
    between();
    for (let at = 0; at < count; at++)
      for (let bus = 0; bus < BUSES; bus++) inputs[BLOCK * bus + at] = done + at < BURST_SAMPLES ? next() : 0;
    dsp.run(count);
    for (const bus of program.outputs)
      for (let at = 0; at < count; at++) words[BUSES * (done + at) + bus] = outputs[BLOCK * bus + at];
  }
  return words;
}
