import { NO_SEND, sharedBuses } from '../../../kit/dsp/buses';
import type { ModulatorSpec } from '../bank/layer';
import { FM_REACH } from '../bank/wave';
import { POINT_FRACTION_BITS } from './envelope';
import { ATTENUATION_GAINS } from './loudness';
import type { Slot } from './slot';

/** The most samples that operators work out at a time. */
const BLOCK = 128;
/** Samples of the previous block that are kept in front of each output. */
const HISTORY = 2;
const NO_OUTPUT = new Float64Array(HISTORY + BLOCK);

interface Input {
  readonly output: Float64Array;
  /** The index in it for a block's first sample. */
  readonly start: number;
}

const NO_INPUT: Input = { output: NO_OUTPUT, start: 0 };

/** A slot's part in FM: it keeps the slot's output for others, and moves its read position by theirs. */
export class Operator {
  /** After envelope and level. */
  readonly output = new Float64Array(HISTORY + BLOCK);
  first = NO_INPUT;
  second = NO_INPUT;
  /** 1 if it needs the output of an operator that runs after it. */
  longestBlock = BLOCK;

  private readonly memory: Float32Array;

  constructor(readonly slot: Slot) {
    this.memory = slot.oscillator.wave.surroundings();
  }

  /** Works out `count` samples, within `longestBlock` and the slot's `steadyFor`. It does not advance. */
  render(count: number): void {
    const { output, slot, memory } = this;
    const { envelope, oscillator, layer, course } = slot;
    const { length, loopLength, backwardFrom, mirror } = oscillator.wave;
    const { output: first, start: firstStart } = this.first;
    const { output: second, start: secondStart } = this.second;
    const gains = ATTENUATION_GAINS;
    // The mean of the two inputs, times 2 to the depth.
    const reach = (1 << layer.fmDepth) / 2;
    const { speed } = oscillator;
    // Local integers keep the loop free of conversions and look-ups.
    const attenuation = slot.attenuation | 0;
    const shift = POINT_FRACTION_BITS | 0;
    const slope = envelope.slope | 0;
    let point = envelope.point | 0;
    let unmoved = oscillator.position;
    for (let i = 0, end = count | 0; i < end; i++, unmoved += speed, point += slope) {
      while (unmoved >= length && loopLength > 0) unmoved -= loopLength;
      const place = unmoved < backwardFrom ? unmoved : Math.max(0, mirror - unmoved);
      const whole = place | 0;
      // The chip keeps 11 bits of the distance, and does not hold the result to the loop.
      const moved = place - whole + (first[firstStart + i] + second[secondStart + i]) * reach;
      const distance = Math.floor(moved);
      const index = whole + (((distance | 0) + FM_REACH) & (2 * FM_REACH - 1));
      const here = memory[index];
      const gain = gains[course[point >> shift] + attenuation];
      output[HISTORY + i] = (here + (memory[index + 1] - here) * (moved - distance)) * gain;
    }
  }

  /** Adds the rendered samples to the mix, and readies the output for the next block. */
  finishBlock(start: number, count: number): void {
    const { output } = this;
    const { left, right, sends } = sharedBuses();
    const { leftGain, rightGain, send, sendGain } = this.slot;
    if (leftGain > 0 || rightGain > 0) {
      for (let i = 0; i < count; i++) {
        left[start + i] += output[HISTORY + i] * leftGain;
        right[start + i] += output[HISTORY + i] * rightGain;
      }
    }
    if (send !== NO_SEND)
      for (let i = 0; i < count; i++) sends[send][start + i] += output[HISTORY + i] * sendGain;
    for (let i = 0; i < HISTORY; i++) output[i] = output[count + i];
  }
}

/** Makes operators of those of a note's slots that take part in FM. Returns the slots with modulators first. */
export function connectOperators(slots: readonly Slot[]): readonly Slot[] {
  if (slots.every(({ layer }) => layer.fmDepth === 0)) return slots;
  const sourceOf = (spec: ModulatorSpec): Slot | undefined =>
    slots.find(({ layer }) => layer.index === spec.layer && layer.offersOutput);
  const ordered: Slot[] = [];
  const seen = new Set<Slot>();
  const visit = (slot: Slot): void => {
    if (seen.has(slot)) return;
    seen.add(slot);
    if (slot.layer.fmDepth > 0) {
      const operator = (slot.operator ??= new Operator(slot));
      [operator.first, operator.second] = slot.layer.modulators.map((spec) => {
        const source = sourceOf(spec);
        if (!source) return NO_INPUT;
        visit(source);
        const runsFirst = ordered.includes(source);
        if (!runsFirst && source !== slot) operator.longestBlock = 1;
        const { output } = (source.operator ??= new Operator(source));
        return { output, start: HISTORY - Number(!runsFirst) - Number(spec.takesOlderSample) };
      });
    }
    ordered.push(slot);
  };
  slots.forEach(visit);
  return ordered;
}
