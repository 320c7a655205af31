import { GAIN, NO_SEND, sharedBuses, STEP_UNIT } from '../../../kit/dsp/buses';
import type { Layer } from '../bank/layer';
import type { Wave } from '../bank/wave';
import { BEND_CENTRE } from '../opcodes/events';
import type { Channel } from './channel';
import { Envelope, ENVELOPE_COURSE, NO_ENVELOPE, POINT_FRACTION_BITS } from './envelope';
import type { Operator } from './fm';
import {
  ATTENUATION_GAINS,
  chipPan,
  type LayerLoudness,
  LEFT_GAINS,
  LEVEL_GAINS,
  RIGHT_GAINS,
  STEPS_PER_TOTAL_LEVEL,
  totalLevelOf,
} from './loudness';
import { Oscillator } from './oscillator';
import { octaveOf, UNITS_PER_SEMITONE } from './pitch';

export interface LayerStart extends LayerLoudness {
  readonly key: number;
  readonly wave: Wave;
  /** Semitones. */
  readonly bendRange: number;
  /** Samples since the song began. */
  readonly time: number;
}

/** The steps of attenuation in one step of a dry or send level. */
const STEPS_PER_LEVEL = 64;

/** One of the chip's slots, for as long as it plays one layer of one note. */
export class Slot {
  readonly layer: Layer;
  readonly envelope: Envelope;
  readonly oscillator: Oscillator;
  /** The chip's TL and DIPAN. */
  totalLevel = 0;
  pan = 0;
  /**
   * What its output is scaled by on its way to each side of the mix, and to the DSP.
   * They are fields because a call that returns a fraction allocates, unless the engine happens to inline it.
   */
  leftGain = 1;
  rightGain = 1;
  readonly sendGain: number;
  /** The bus to which that share of the present block goes. */
  send = NO_SEND;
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
    const { layer, key, wave, time } = start;
    this.layer = layer;
    this.sendGain = LEVEL_GAINS[layer.sendLevel];
    const keyPitch = UNITS_PER_SEMITONE * (key - layer.baseKey) + layer.fineTune;
    this.oscillator = new Oscillator(wave, layer, keyPitch, this.bend(), layer.lfo.restarts ? 0 : time);
    const { pitch, speed } = this.oscillator;
    const untilLoop = layer.envelope.waitsForLoop ? Math.ceil(layer.sample.loopStart / speed) : 0;
    this.envelope = new Envelope(layer.envelope, octaveOf(pitch), untilLoop);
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
    const { isDirect, dryLevel, sendLevel } = this.layer;
    const gain = ATTENUATION_GAINS[isDirect ? 0 : this.envelope.attenuation + this.attenuation];
    return gain * LEVEL_GAINS[this.send === NO_SEND ? dryLevel : Math.max(dryLevel, sendLevel)];
  }

  /** What is added to that of the envelope. */
  get attenuation(): number {
    return this.layer.isDirect ? 0 : STEPS_PER_TOTAL_LEVEL * this.totalLevel + this.oscillator.tremolo;
  }

  get course(): Uint16Array {
    return this.layer.isDirect ? NO_ENVELOPE : ENVELOPE_COURSE;
  }

  /** Samples until anything but the envelope's point and the wave's position changes. */
  get steadyFor(): number {
    return Math.min(this.envelope.untilTurn, this.oscillator.steadyFor);
  }

  followVolume(): void {
    this.totalLevel = totalLevelOf(this.start, this.channel);
  }

  followPan(): void {
    this.pan = this.channel.pan === undefined ? this.layer.pan : chipPan(this.channel.pan);
    this.leftGain = LEVEL_GAINS[this.layer.dryLevel] * LEFT_GAINS[this.pan];
    this.rightGain = LEVEL_GAINS[this.layer.dryLevel] * RIGHT_GAINS[this.pan];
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

  /** Adds to the start of the buses as their `voice`, and moves on by as many samples. Not for a slot with an operator. */
  mix(voice: number, end: number): void {
    const { envelope, layer } = this;
    const level = Math.max(layer.dryLevel, this.send === NO_SEND ? 0 : layer.sendLevel);
    const otherSteps = STEPS_PER_TOTAL_LEVEL * this.totalLevel + STEPS_PER_LEVEL * (7 - level);
    for (let at = 0; at < end && !this.isDone;) {
      const audibleFor = level === 0 ? 0 : layer.isDirect ? end - at : envelope.audibleFor(otherSteps);
      if (audibleFor === 0) {
        this.skip(end - at);
        return;
      }
      this.catchUp();
      const run = Math.min(end - at, this.steadyFor, this.oscillator.untilEnd, audibleFor);
      this.addSteady(voice, at, at + run);
      this.advance(run);
      at += run;
    }
  }

  /** Goes in stretches of one gain, which are long in all but the fastest envelopes. */
  private addSteady(voice: number, from: number, to: number): void {
    const { envelope, oscillator, course, send } = this;
    const { speed } = oscillator;
    const { samples } = oscillator.wave;
    const buses = sharedBuses();
    const { gains } = buses;
    // Local integers keep the loop free of conversions and look-ups.
    const attenuation = this.attenuation | 0;
    const slope = envelope.slope | 0;
    let point = envelope.point | 0;
    let { position } = oscillator;
    for (let at = from | 0; at < to;) {
      const place = point >> POINT_FRACTION_BITS;
      const untilNext = slope === 0 ? to : Math.ceil((((place + 1) << POINT_FRACTION_BITS) - point) / slope);
      const end = Math.min(to, at + untilNext) | 0;
      const gain = ATTENUATION_GAINS[course[place] + attenuation];
      gains[GAIN.left] = gain * this.leftGain;
      gains[GAIN.right] = gain * this.rightGain;
      gains[GAIN.send] = send === NO_SEND ? 0 : gain * this.sendGain;
      gains[GAIN.leftSlope] = gains[GAIN.rightSlope] = 0;
      const index = position | 0;
      buses.add(
        voice,
        samples,
        index,
        ((position - index) * STEP_UNIT) | 0,
        (speed * STEP_UNIT) | 0,
        send,
        at,
        end,
      );
      point += slope * (end - at);
      position += speed * (end - at);
      at = end;
    }
  }

  private bend(): number {
    return (UNITS_PER_SEMITONE / BEND_CENTRE) * this.start.bendRange * (this.channel.bend - BEND_CENTRE);
  }
}
