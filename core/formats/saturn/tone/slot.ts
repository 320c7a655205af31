import type { Channel } from '../channel';
import { BEND_CENTRE } from '../opcodes/events';
import { Envelope, ENVELOPE_GAINS, POINT_FRACTION_BITS } from './envelope';
import type { Layer } from './layer';
import {
  chipPan,
  DRY_LEVEL_GAINS,
  type LayerLoudness,
  LEFT_GAINS,
  RIGHT_GAINS,
  TOTAL_LEVEL_GAINS,
  totalLevelOf,
} from './loudness';
import { Oscillator } from './oscillator';
import { fractionOf, octaveOf, UNITS_PER_SEMITONE } from './pitch';
import type { Wave } from './wave';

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
  /** Its gate has run out, but the damper holds it. */
  isSustained = false;
  /** Part of a note with FM, whose slots must be run side by side. */
  usesFm = false;
  firstModulator: Slot | undefined;
  secondModulator: Slot | undefined;
  /** Its last two samples, after envelope and level. */
  private output = 0;
  private olderOutput = 0;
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
    const gain = this.layer.isDirect ? 1 : this.envelope.gain * TOTAL_LEVEL_GAINS[this.totalLevel];
    return gain * DRY_LEVEL_GAINS[this.layer.dryLevel];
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
    this.oscillator.advance(this.owed);
    this.owed = 0;
  }

  advance(samples: number): void {
    this.envelope.advance(samples);
    this.oscillator.advance(samples);
  }

  /** Adds samples `from` up to `to`, which must be within `steadyFor`. It does not advance. */
  addSteady(left: Float32Array, right: Float32Array, from: number, to: number): void {
    const { envelope, oscillator, layer } = this;
    const { speed } = oscillator;
    const { samples } = oscillator.wave;
    const gains = layer.isDirect ? NO_ENVELOPE : ENVELOPE_GAINS;
    const gain = this.level() * DRY_LEVEL_GAINS[layer.dryLevel];
    const leftGain = gain * LEFT_GAINS[this.pan];
    const rightGain = gain * RIGHT_GAINS[this.pan];
    const { slope } = envelope;
    let { point } = envelope;
    let { position } = oscillator;
    for (let i = from; i < to; i++) {
      const index = position | 0;
      const here = samples[index];
      const value =
        (here + (samples[index + 1] - here) * (position - index)) * gains[point >> POINT_FRACTION_BITS];
      left[i] += value * leftGain;
      right[i] += value * rightGain;
      position += speed;
      point += slope;
    }
  }

  /** Works out the sample that is `ahead` samples on, within `steadyFor`, with its position moved by its modulators. */
  modulate(ahead: number): void {
    const { envelope, oscillator, layer } = this;
    const { samples, length, loopLength } = oscillator.wave;
    const first = this.firstModulator?.offered(layer.modulators[0].takesOlderSample) ?? 0;
    const second = this.secondModulator?.offered(layer.modulators[1].takesOlderSample) ?? 0;
    const unmoved = oscillator.position + oscillator.speed * ahead;
    let position = unmoved + ((first + second) / 2) * (1 << layer.fmDepth);
    const loopStart = length - loopLength;
    if (loopLength > 0 && (position >= length || position < (unmoved < loopStart ? 0 : loopStart))) {
      position -= Math.floor((position - loopStart) / loopLength) * loopLength;
    }
    this.olderOutput = this.output;
    this.output = 0;
    if (position < 0 || position >= length) return;
    const index = position | 0;
    const gain = layer.isDirect
      ? 1
      : ENVELOPE_GAINS[(envelope.point + envelope.slope * ahead) >> POINT_FRACTION_BITS];
    this.output =
      (samples[index] + (samples[index + 1] - samples[index]) * (position - index)) * gain * this.level();
  }

  /** Adds the sample that `modulate` worked out. */
  addModulated(left: Float32Array, right: Float32Array, at: number): void {
    const value = this.output * DRY_LEVEL_GAINS[this.layer.dryLevel];
    left[at] += value * LEFT_GAINS[this.pan];
    right[at] += value * RIGHT_GAINS[this.pan];
  }

  /** Stops it from modulating others, once it is no longer run. */
  silence(): void {
    this.output = this.olderOutput = 0;
  }

  private offered(older: boolean): number {
    return older ? this.olderOutput : this.output;
  }

  private level(): number {
    return this.layer.isDirect ? 1 : TOTAL_LEVEL_GAINS[this.totalLevel] * this.oscillator.tremolo;
  }

  private bend(): number {
    return (UNITS_PER_SEMITONE / BEND_CENTRE) * this.start.bendRange * (this.channel.bend - BEND_CENTRE);
  }
}

const NO_ENVELOPE = new Float32Array(ENVELOPE_GAINS.length).fill(1);
