import { NO_SEND, sharedBuses } from '../../../kit/dsp/buses';
import { Tail } from '../../../kit/dsp/tail';
import type { Effects } from '../../../model/engine';
import type { EffectProgram } from '../bank/effect-program';
import type { EffectSetUp } from '../bank/effect-files';
import { SAMPLE_RATE } from '../layout/settings';
import { Dsp } from './dsp';
import { compile } from './dsp/compile';
import { BLOCK, BUSES, sharedMemory } from './dsp/memory';
import { NEVER_DUE } from './envelope';
import { LEFT_GAINS, LEVEL_GAINS, RIGHT_GAINS } from './loudness';

const PAN_BITS = 5;
const PAN_MASK = (1 << PAN_BITS) - 1;
/** Full scale, going in and coming out. */
const INPUT_SCALE = 2 ** 19;
const OUTPUT_SCALE = 2 ** 15;
/** Drivers 2.x turn the returns down a level in each stage, and bring them back with the new program after the last. */
const STAGE_SAMPLES = Math.round(0.016 * SAMPLE_RATE);
const LOADING_SAMPLES = 11 * STAGE_SAMPLES;

const NO_SET_UP: EffectSetUp = { programs: [], first: undefined, mixer: undefined };

/** The way through the DSP: the sends of the slots, the program that the driver has loaded, and the returns. */
export class EffectPath implements Effects {
  isOn = true;
  private program: EffectProgram | undefined;
  /** Absent until something is sent. */
  private dsp: Dsp | undefined;
  /** A program that is on its way in, and the samples since it was asked for. */
  private coming: EffectProgram | undefined;
  private waited = 0;
  /** By output: a level in bits 7-5, and a pan. */
  private readonly returns = new Uint8Array(BUSES);
  /** The DSP hears each send a sample late. */
  private readonly lastSent = new Int32Array(BUSES);
  private hasInput = false;
  private readonly wetLeft = new Float64Array(BLOCK);
  private readonly wetRight = new Float64Array(BLOCK);
  private readonly tail = new Tail();

  constructor(private readonly setUp = NO_SET_UP) {
    // Ahead of the sound, which a program that a song loads later would otherwise hold up.
    for (const program of setUp.programs) if (program) compile(program);
    this.program = setUp.first;
    this.setMixer(setUp.mixer);
  }

  get isActive(): boolean {
    return this.isOn && (this.coming ?? this.program) !== undefined;
  }

  get isRinging(): boolean {
    return this.isOn && this.tail.isRinging;
  }

  /** The most samples that may be mixed in one go. */
  get steadyFor(): number {
    return Math.min(BLOCK, this.coming ? STAGE_SAMPLES - (this.waited % STAGE_SAMPLES) : NEVER_DUE);
  }

  /** A number that no program has is ignored. */
  load(number: number, isAtOnce: boolean): void {
    const program = this.setUp.programs.at(number);
    if (!program) return;
    this.coming = program;
    this.wait(isAtOnce ? LOADING_SAMPLES : 0);
  }

  setMixer(mixer: Uint8Array | undefined): void {
    if (mixer) this.returns.set(mixer.subarray(0, BUSES));
  }

  /** `level` is from 0 to 7. */
  setReturnLevel(output: number, level: number): void {
    this.returns[output] = (level << PAN_BITS) | (this.returns[output] & PAN_MASK);
  }

  setReturnPan(output: number, pan: number): void {
    this.returns[output] = (this.returns[output] & ~PAN_MASK) | pan;
  }

  /** The bus that a slot adds its share of this block to, or NO_SEND if nothing would come of it. */
  sendTo(input: number): number {
    if (!this.isOn || !this.program?.inputs.includes(input)) return NO_SEND;
    this.hasInput = true;
    return input;
  }

  /** Takes the block's sends, and adds the returns to the start of both buffers. `count` is within `steadyFor`. */
  addTo(left: Float32Array, right: Float32Array, count: number): void {
    const { program, wetLeft, wetRight, tail } = this;
    if (program && this.hasInput) this.dsp ??= new Dsp(program);
    if (!program || !this.dsp || !this.isOn) {
      this.skip(count);
      return;
    }
    for (const input of program.inputs) this.takeSend(input, count);
    this.dsp.run(count);
    wetLeft.fill(0, 0, count);
    wetRight.fill(0, 0, count);
    for (const output of program.outputs) this.addReturn(output, count);
    for (let at = 0; at < count; at++) {
      tail.follow(wetLeft[at] | 0, wetRight[at] | 0);
      left[at] += wetLeft[at] / OUTPUT_SCALE;
      right[at] += wetRight[at] / OUTPUT_SCALE;
    }
    if (this.hasInput) tail.excite(program.ringWords);
    this.hasInput = false;
    this.wait(count);
  }

  skip(count: number): void {
    this.empty();
    this.wait(count);
  }

  private empty(): void {
    if (!this.dsp) return;
    this.dsp = undefined;
    this.lastSent.fill(0);
    this.tail.clear();
  }

  private wait(count: number): void {
    if (!this.coming) return;
    this.waited += count;
    if (this.waited < LOADING_SAMPLES) return;
    this.program = this.coming;
    this.coming = undefined;
    this.waited = 0;
    this.empty();
  }

  private takeSend(input: number, count: number): void {
    const { inputs } = sharedMemory();
    const send = sharedBuses().sends[input];
    let sent = this.lastSent[input];
    for (let at = 0, to = BLOCK * input; at < count; at++, to++) {
      inputs[to] = sent;
      const word = Math.floor(send[at] * INPUT_SCALE + 0.5) | 0;
      sent = word >= INPUT_SCALE ? INPUT_SCALE - 1 : word < -INPUT_SCALE ? -INPUT_SCALE : word;
    }
    send.fill(0, 0, count);
    this.lastSent[input] = sent;
  }

  private addReturn(output: number, count: number): void {
    const { wetLeft, wetRight } = this;
    const { outputs } = sharedMemory();
    const lowered = this.coming ? 1 + Math.floor(this.waited / STAGE_SAMPLES) : 0;
    const level = (this.returns[output] >> PAN_BITS) - lowered;
    if (level <= 0) return;
    const leftGain = LEVEL_GAINS[level] * LEFT_GAINS[this.returns[output] & PAN_MASK];
    const rightGain = LEVEL_GAINS[level] * RIGHT_GAINS[this.returns[output] & PAN_MASK];
    for (let at = 0, from = BLOCK * output; at < count; at++, from++) {
      wetLeft[at] += outputs[from] * leftGain;
      wetRight[at] += outputs[from] * rightGain;
    }
  }
}
