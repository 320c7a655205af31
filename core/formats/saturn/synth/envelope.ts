import { clamp } from '../../../base/numbers';
import type { EnvelopeSpec } from '../bank/layer';
import { SAMPLE_RATE } from '../layout/settings';
import { STEPS } from './loudness';

/** A count of samples that stands for "not by itself". Small enough to stay an integer in any engine. */
export const NEVER_DUE = 0x3fffffff;

const ATTACK_START = 640;
const NO_KEY_SCALING = 15;
const FASTEST_RATE = 60;
const INSTANT_ATTACK_RATE = 64;
/** Milliseconds for a whole sweep, times the weight of its rate. */
const ATTACK_SWEEP = 49_000;
const DECAY_SWEEP = 760_900;

/** The bits of `Envelope.point` below an index into ENVELOPE_COURSE. */
export const POINT_FRACTION_BITS = 18;
const pointAt = (index: number): number => index << POINT_FRACTION_BITS;
const FULL_LEVEL = pointAt(STEPS);
const SILENCE = pointAt(2 * STEPS);

/** Each step of an attack takes a sixteenth off the attenuation, and one more. */
function attackCourse(): number[] {
  const course: number[] = [];
  for (let steps = ATTACK_START; steps > 0; steps -= (steps >> 4) + 1) course.push(steps);
  return course;
}

const ATTACK = attackCourse();

/** The attenuation along an attack, and then along a decay to silence. */
export const ENVELOPE_COURSE = Uint16Array.from({ length: 2 * STEPS + 1 }, (_, index) =>
  index < STEPS ? ATTACK[Math.floor((index * ATTACK.length) / STEPS)] : index - STEPS,
);

/** For a slot that bypasses its envelope. */
export const NO_ENVELOPE = new Uint16Array(ENVELOPE_COURSE.length);

/** Seconds for a whole sweep at a rate, or Infinity if it does not move. `octave` is the chip's OCT. */
export function sweepSeconds(spec: EnvelopeSpec, octave: number, phase: Phase, rate: number): number {
  if (rate === 0) return Infinity;
  const scaling = spec.keyRateScaling === NO_KEY_SCALING ? 0 : clamp(spec.keyRateScaling + octave, 0, 15);
  const scaled = 2 * (rate + scaling);
  if (phase === 'attack' && scaled >= INSTANT_ATTACK_RATE) return 0;
  const effective = Math.min(scaled, FASTEST_RATE);
  const weight = (4 + (effective & 3)) << (effective >> 2);
  return (phase === 'attack' ? ATTACK_SWEEP : DECAY_SWEEP) / weight / 1000;
}

type Phase = 'attack' | 'decay1' | 'decay2' | 'release' | 'done';

/** The chip's amplitude envelope. It moves through ENVELOPE_COURSE in straight runs, so any stretch takes one sum. */
export class Envelope {
  phase: Phase = 'attack';
  /** Where it is in ENVELOPE_COURSE, and how far it moves each sample. */
  point = 0;
  slope = 0;
  /** Samples until the slope changes; at least 1. */
  untilTurn = NEVER_DUE;
  private target = 0;

  /** `octave` is the chip's OCT. The attack lasts at least `shortestAttack` samples. */
  constructor(
    private readonly spec: EnvelopeSpec,
    private readonly octave: number,
    private shortestAttack: number,
  ) {
    if (sweepSeconds(spec, octave, 'attack', spec.attackRate) === 0) this.point = FULL_LEVEL;
    this.run('attack', spec.attackRate, FULL_LEVEL);
    if (spec.holdsAttack) this.holdFor(this.untilTurn);
  }

  get attenuation(): number {
    return ENVELOPE_COURSE[this.point >> POINT_FRACTION_BITS];
  }

  /** Samples of the present run before it and `otherSteps` together attenuate to silence, as the chip has it. */
  audibleFor(otherSteps: number): number {
    if (this.phase === 'attack') return NEVER_DUE;
    const distance = SILENCE - pointAt(otherSteps) - this.point;
    return distance <= 0 ? 0 : this.slope === 0 ? NEVER_DUE : Math.ceil(distance / this.slope);
  }

  advance(samples: number): void {
    let left = samples;
    while (left > 0 && this.phase !== 'done') {
      const run = Math.min(left, this.untilTurn);
      left -= run;
      this.shortestAttack = Math.max(0, this.shortestAttack - run);
      if (this.untilTurn === NEVER_DUE) continue;
      this.point += this.slope * run;
      this.untilTurn -= run;
      if (this.untilTurn === 0) this.turn();
    }
  }

  release(): void {
    if (this.phase === 'release' || this.phase === 'done') return;
    if (this.point < FULL_LEVEL) {
      this.point = FULL_LEVEL + pointAt(this.attenuation);
    }
    this.run('release', this.spec.releaseRate, SILENCE);
  }

  private run(phase: Phase, rate: number, target: number): void {
    this.phase = phase;
    this.target = target;
    const sweepSamples = sweepSeconds(this.spec, this.octave, phase, rate) * SAMPLE_RATE;
    this.slope = sweepSamples > 0 ? Math.round(pointAt(STEPS) / sweepSamples) : 0;
    this.untilTurn = this.slope === 0 ? NEVER_DUE : Math.ceil((target - this.point) / this.slope);
    if (this.point >= target) this.turn();
  }

  /** Stays at full level, as part of the attack. */
  private holdFor(samples: number): void {
    if (this.phase !== 'attack') return;
    this.point = FULL_LEVEL;
    this.slope = 0;
    this.untilTurn = samples;
  }

  private turn(): void {
    const { spec } = this;
    this.point = this.target;
    if (this.phase === 'attack') {
      if (this.shortestAttack > 0) this.holdFor(this.shortestAttack);
      else this.run('decay1', spec.decay1Rate, FULL_LEVEL + pointAt(32 * spec.decayLevel));
    } else if (this.phase === 'decay1') {
      this.run('decay2', spec.decay2Rate, SILENCE);
    } else {
      this.phase = 'done';
      this.slope = 0;
      this.untilTurn = NEVER_DUE;
    }
  }
}
