import type { Layer } from '../bank/layer';
import type { Wave } from '../bank/wave';
import { BEND_CENTRE } from '../opcodes/events';
import type { Channel } from './channel';
import { Envelope, ENVELOPE_GAINS, NO_ENVELOPE, POINT_FRACTION_BITS, STEP_DB } from './envelope';
import type { Operator } from './fm';
import {
  chipPan,
  DRY_LEVEL_DB,
  DRY_LEVEL_GAINS,
  type LayerLoudness,
  LEFT_GAINS,
  RIGHT_GAINS,
  TOTAL_LEVEL_DB,
  TOTAL_LEVEL_GAINS,
  totalLevelOf,
} from './loudness';
import { Oscillator } from './oscillator';
import { fractionOf, octaveOf, UNITS_PER_SEMITONE } from './pitch';

export interface LayerStart extends LayerLoudness {
  readonly key: number;
  readonly wave: Wave;
  /** Semitones. */
  readonly bendRange: number;
}

/** One of the chip's slots, for as long as it plays one layer of one note. */
export class Slot {
  readonly layer: Layer;
  readonly envelope: Envelope;
  readonly oscillator: Oscillator;
  /** The chip's TL and DIPAN. */
  totalLevel = 0;
  pan = 0;
  /**
   * What its output is scaled by apart from envelope and tremolo, and then on its way to each side of the mix.
   * They are fields because a call that returns a fraction allocates, unless the engine happens to inline it.
   */
  levelGain = 1;
  leftGain = 1;
  rightGain = 1;
  /** Its level and dry level together, in the envelope's steps. */
  private attenuation = 0;
  /** Its gate has run out, but the damper holds it. */
  isSustained = false;
  /** Set if it takes part in FM. */
  operator: Operator | undefined;
  /** Samples that were skipped, and that the oscillator has still to go through. */
  private owed = 0;

  constructor(
    readonly start: LayerStart,
    readonly channel: Channel,
  ) {
    const { layer, key, wave } = start;
    this.layer = layer;
    const keyPitch = UNITS_PER_SEMITONE * (key - layer.baseKey) + layer.fineTune;
    this.oscillator = new Oscillator(wave, layer, keyPitch, this.bend());
    const { pitch, speed } = this.oscillator;
    const untilLoop = layer.envelope.waitsForLoop ? Math.ceil(layer.sample.loopStart / speed) : 0;
    this.envelope = new Envelope(layer.envelope, octaveOf(pitch) + (fractionOf(pitch) >> 9), untilLoop);
    this.followVolume();
    this.followPan();
  }

  get isDone(): boolean {
    return this.envelope.phase === 'done' || this.oscillator.ended;
  }

  get isReleased(): boolean {
    return this.envelope.phase === 'release';
  }

  /** What is heard of it, from 0 to 1. */
  get amplitude(): number {
    const gain = this.layer.isDirect ? 1 : this.envelope.gain * this.levelGain;
    return gain * DRY_LEVEL_GAINS[this.layer.dryLevel];
  }

  /** Samples until anything but the envelope's point and the wave's position changes. */
  get steadyFor(): number {
    return Math.min(this.envelope.untilTurn, this.oscillator.steadyFor);
  }

  followVolume(): void {
    this.totalLevel = totalLevelOf(this.start, this.channel);
    this.levelGain = TOTAL_LEVEL_GAINS[this.totalLevel];
    const decibels = TOTAL_LEVEL_DB * this.totalLevel + DRY_LEVEL_DB * (7 - this.layer.dryLevel);
    this.attenuation = Math.round(decibels / STEP_DB);
  }

  followPan(): void {
    this.pan = this.channel.pan === undefined ? this.layer.pan : chipPan(this.channel.pan);
    this.leftGain = DRY_LEVEL_GAINS[this.layer.dryLevel] * LEFT_GAINS[this.pan];
    this.rightGain = DRY_LEVEL_GAINS[this.layer.dryLevel] * RIGHT_GAINS[this.pan];
  }

  followBend(): void {
    this.catchUp();
    this.oscillator.setBend(this.bend());
  }

  switchLfo(isOn: boolean): void {
    if (!this.layer.lfo.waitsForModWheel) return;
    this.catchUp();
    this.oscillator.switchLfo(isOn);
  }

  release(): void {
    if (this.layer.pitchEnvelope) this.catchUp();
    this.oscillator.release();
    this.envelope.release();
  }

  /** A looping wave never ends its slot, so its position can wait until it is needed. In a seek it seldom is. */
  skip(samples: number): void {
    this.envelope.advance(samples);
    if (this.oscillator.wave.loopLength > 0) this.owed += samples;
    else this.oscillator.advance(samples);
  }

  catchUp(): void {
    if (this.owed === 0) return;
    this.oscillator.advance(this.owed);
    this.owed = 0;
  }

  advance(samples: number): void {
    this.envelope.advance(samples);
    this.oscillator.advance(samples);
  }

  /** Adds samples `start` up to `end`, and moves on by as many. Not for a slot with an operator. */
  mix(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { envelope, layer } = this;
    for (let at = start; at < end && !this.isDone;) {
      const audibleFor =
        layer.dryLevel === 0 ? 0 : layer.isDirect ? end - at : envelope.audibleFor(this.attenuation);
      if (audibleFor === 0) {
        this.skip(end - at);
        return;
      }
      this.catchUp();
      const run = Math.min(end - at, this.steadyFor, this.oscillator.untilEnd, audibleFor);
      this.addSteady(left, right, at, at + run);
      this.advance(run);
      at += run;
    }
  }

  private addSteady(left: Float32Array, right: Float32Array, from: number, to: number): void {
    const { envelope, oscillator, layer } = this;
    const { speed } = oscillator;
    const { samples } = oscillator.wave;
    const gains = layer.isDirect ? NO_ENVELOPE : ENVELOPE_GAINS;
    const gain = layer.isDirect ? 1 : this.levelGain * oscillator.tremolo;
    const leftGain = gain * this.leftGain;
    const rightGain = gain * this.rightGain;
    // Local integers keep the loop free of conversions and look-ups.
    const shift = POINT_FRACTION_BITS | 0;
    const slope = envelope.slope | 0;
    let point = envelope.point | 0;
    let { position } = oscillator;
    for (let i = from | 0, end = to | 0; i < end; i++) {
      const index = position | 0;
      const here = samples[index];
      const value = (here + (samples[index + 1] - here) * (position - index)) * gains[point >> shift];
      left[i] += value * leftGain;
      right[i] += value * rightGain;
      position += speed;
      point += slope;
    }
  }

  private bend(): number {
    return (UNITS_PER_SEMITONE / BEND_CENTRE) * this.start.bendRange * (this.channel.bend - BEND_CENTRE);
  }
}
