import type { ModulatorSpec } from '../bank/layer';
import { ENVELOPE_GAINS, NO_ENVELOPE, POINT_FRACTION_BITS } from './envelope';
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

  constructor(readonly slot: Slot) {}

  /** Works out `count` samples, within `longestBlock` and the slot's `steadyFor`. It does not advance. */
  render(count: number): void {
    const { output, slot } = this;
    const { envelope, oscillator, layer } = slot;
    const { samples, length, loopLength } = oscillator.wave;
    const { output: first, start: firstStart } = this.first;
    const { output: second, start: secondStart } = this.second;
    const loopStart = length - loopLength;
    const perLoop = 1 / loopLength;
    const gains = layer.isDirect ? NO_ENVELOPE : ENVELOPE_GAINS;
    const gain = layer.isDirect ? 1 : slot.levelGain * oscillator.tremolo;
    // The mean of the two inputs, times 2 to the depth.
    const reach = (1 << layer.fmDepth) / 2;
    const { speed } = oscillator;
    // Local integers keep the loop free of conversions and look-ups.
    const shift = POINT_FRACTION_BITS | 0;
    const slope = envelope.slope | 0;
    let point = envelope.point | 0;
    let unmoved = oscillator.position;
    for (let i = 0, end = count | 0; i < end; i++, unmoved += speed, point += slope) {
      while (unmoved >= length && loopLength > 0) unmoved -= loopLength;
      const position = unmoved + (first[firstStart + i] + second[secondStart + i]) * reach;
      let index = Math.floor(position) | 0;
      const fraction = position - index;
      if (index >= length || index < (unmoved < loopStart ? 0 : loopStart)) {
        if (loopLength === 0) {
          output[HISTORY + i] = 0;
          continue;
        }
        // Most samples of a deep modulation come this way, so a remainder would be too slow.
        index -= (Math.floor((index - loopStart + 0.5) * perLoop) | 0) * loopLength;
      }
      const here = samples[index];
      output[HISTORY + i] = (here + (samples[index + 1] - here) * fraction) * gains[point >> shift] * gain;
    }
  }

  /** Adds the rendered samples to the mix, and readies the output for the next block. */
  finishBlock(left: Float32Array, right: Float32Array, start: number, count: number): void {
    const { output } = this;
    const { leftGain, rightGain } = this.slot;
    if (leftGain > 0 || rightGain > 0) {
      for (let i = 0; i < count; i++) {
        left[start + i] += output[HISTORY + i] * leftGain;
        right[start + i] += output[HISTORY + i] * rightGain;
      }
    }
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
