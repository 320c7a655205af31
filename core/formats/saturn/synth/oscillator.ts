import { STEP_UNIT } from '../../../kit/dsp/buses';
import { type Layer, SOURCE } from '../bank/layer';
import type { Wave } from '../bank/wave';
import { NEVER_DUE } from './envelope';
import { type Lfo, lfoOf } from './lfo';
import { PitchEnvelope, speedOf, UNIT_SPEED, UPDATE_SAMPLES, vibratoAt } from './pitch';

/** A slot's way through its wave, with all that changes its speed. */
export class Oscillator {
  position = 0;
  /** Samples of the wave for each sample of output. */
  speed = 1;
  /** The LFO's share of the slot's attenuation. */
  tremolo = 0;
  private age = 0;
  /** The speed before the LFO. */
  private tunedSpeed = 1;
  /** Whether the driver moves its pitch, by a vibrato or an envelope. */
  private readonly isDriven: boolean;
  private bend: number;
  private lfo: Lfo | undefined;
  private readonly pitchEnvelope: PitchEnvelope | undefined;
  /** Samples from one change of speed or tremolo to the next, and until the next. */
  private interval = NEVER_DUE;
  private untilUpdate = NEVER_DUE;

  /** `keyPitch` and `bend` are in 1/256 semitone. The LFO has run for `lfoAge` samples already. */
  constructor(
    readonly wave: Wave,
    private readonly layer: Layer,
    private readonly keyPitch: number,
    bend: number,
    private readonly lfoAge: number,
  ) {
    this.bend = bend;
    this.pitchEnvelope = layer.pitchEnvelope && new PitchEnvelope(layer.pitchEnvelope);
    this.isDriven = layer.pitchEnvelope !== undefined || layer.vibrato !== undefined;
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
    return this.wave.loopLength > 0 ? this.untilUpdate : Math.min(this.untilUpdate, this.untilEnd);
  }

  /** Samples until the position reaches the end of the wave or of its loop. */
  get untilEnd(): number {
    return Math.ceil((this.wave.length - this.position) / this.speed);
  }

  setBend(bend: number): void {
    this.bend = bend;
    this.retune();
  }

  switchLfo(isOn: boolean): void {
    const { layer } = this;
    this.lfo = isOn ? lfoOf(layer.lfo) : undefined;
    this.interval = this.lfo?.interval ?? (this.isDriven ? UPDATE_SAMPLES : NEVER_DUE);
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
        this.position -= (Math.floor((this.position - length) / loopLength) + 1) * loopLength;
      }
      this.untilUpdate -= run;
      if (this.untilUpdate > 0) continue;
      this.untilUpdate = this.interval;
      if (this.isDriven && this.age % UPDATE_SAMPLES === 0) {
        this.pitchEnvelope?.update();
        this.retune();
      } else {
        this.followLfo();
      }
    }
  }

  private retune(): void {
    this.tunedSpeed = speedOf(this.pitch) / UNIT_SPEED;
    this.followLfo();
  }

  private followLfo(): void {
    const { lfo } = this;
    const step = lfo?.stepAt(Math.floor((this.lfoAge + this.age) / lfo.interval)) ?? 0;
    this.tremolo = lfo ? lfo.attenuations[step] : 0;
    if (this.layer.sample.source === SOURCE.noise) return;
    const speed = lfo ? this.tunedSpeed * lfo.speeds[step] : this.tunedSpeed;
    // In whole units, positions add up exactly however they are summed.
    this.speed = Math.ceil(speed * STEP_UNIT) / STEP_UNIT;
  }
}
