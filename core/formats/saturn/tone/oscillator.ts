import { NEVER_DUE } from './envelope';
import { type Layer, SOURCE } from './layer';
import { type Lfo, lfoOf } from './lfo';
import { PitchEnvelope, speedOf, UPDATE_SAMPLES, vibratoAt } from './pitch';
import type { Wave } from './wave';

/** Speeds are whole multiples of one over this, so that positions add up exactly however they are summed. */
const SPEED_RESOLUTION = 2 ** 18;

/** A slot's way through its wave, with all that changes its speed. */
export class Oscillator {
  position = 0;
  /** Samples of the wave for each sample of output. */
  speed = 1;
  /** The LFO's share of the slot's gain. */
  tremolo = 1;
  private age = 0;
  private bend: number;
  private lfo: Lfo | undefined;
  private readonly pitchEnvelope: PitchEnvelope | undefined;
  /** Samples from one change of speed or tremolo to the next, and until the next. */
  private interval = NEVER_DUE;
  private untilUpdate = NEVER_DUE;

  /** `keyPitch` and `bend` are in 1/256 semitone. */
  constructor(
    readonly wave: Wave,
    private readonly layer: Layer,
    private readonly keyPitch: number,
    bend: number,
  ) {
    this.bend = bend;
    this.pitchEnvelope = layer.pitchEnvelope && new PitchEnvelope(layer.pitchEnvelope);
    this.switchLfo(!layer.lfo.waitsForModWheel);
  }

  /** What the driver gives the chip, in 1/256 semitone. */
  get pitch(): number {
    const { vibrato } = this.layer;
    const wobble = vibrato ? vibratoAt(vibrato, Math.floor(this.age / UPDATE_SAMPLES)) : 0;
    return this.keyPitch + this.bend + wobble + (this.pitchEnvelope?.units ?? 0);
  }

  get ended(): boolean {
    return this.position >= this.wave.length;
  }

  /** Samples until the speed or tremolo may change, or the wave runs out. */
  get steadyFor(): number {
    return Math.min(this.untilUpdate, Math.ceil((this.wave.length - this.position) / this.speed));
  }

  setBend(bend: number): void {
    this.bend = bend;
    this.retune();
  }

  switchLfo(isOn: boolean): void {
    const { layer } = this;
    this.lfo = isOn ? lfoOf(layer.lfo) : undefined;
    this.interval =
      this.lfo?.interval ?? ((layer.pitchEnvelope ?? layer.vibrato) ? UPDATE_SAMPLES : NEVER_DUE);
    this.untilUpdate = this.interval - (this.age % this.interval);
    this.retune();
  }

  release(): void {
    this.pitchEnvelope?.release();
  }

  advance(samples: number): void {
    const { length, loopLength } = this.wave;
    for (let left = samples; left > 0 && !this.ended;) {
      const run = Math.min(left, this.untilUpdate);
      left -= run;
      this.age += run;
      this.position += this.speed * run;
      if (this.position >= length && loopLength > 0) {
        this.position = length - loopLength + ((this.position - length) % loopLength);
      }
      this.untilUpdate -= run;
      if (this.untilUpdate > 0) continue;
      this.untilUpdate = this.interval;
      if (this.age % UPDATE_SAMPLES === 0) this.pitchEnvelope?.update();
      this.retune();
    }
  }

  private retune(): void {
    const { lfo, age } = this;
    this.tremolo = lfo ? lfo.gainAt(age) : 1;
    if (this.layer.sample.source === SOURCE.noise) return;
    const speed = speedOf(this.pitch);
    this.speed = lfo ? Math.round(speed * lfo.speedAt(age) * SPEED_RESOLUTION) / SPEED_RESOLUTION : speed;
  }
}
