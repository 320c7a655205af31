import type { Wave } from './adpcm';
import { Envelope } from './envelope';
import { interpolationWeights } from './interpolation';

/** Hz. */
export const SAMPLE_RATE = 44100;
/** Positions and pitches are in 4096ths of a sample. */
const FRACTION_BITS = 12;
const UNIT_PITCH = 1 << FRACTION_BITS;
const HIGHEST_PITCH = 4 * UNIT_PITCH;
/** Samples mixed in one go. It keeps a position within 31 bits. */
const LONGEST_RUN = 0x8000;
/** From a sample times an envelope level to full scale. */
const OUTPUT_SCALE = 2 ** -30;

const NO_WAVE: Wave = { data: new Int16Array(), length: 0, loopLength: 0 };

/** One of the chip's voices. */
export class Voice {
  readonly envelope = new Envelope();
  /** Linear, 0 to 1. */
  leftGain = 0;
  rightGain = 0;
  private wave = NO_WAVE;
  private index = 0;
  private fraction = 0;
  private pitch = UNIT_PITCH;
  private readonly weights = interpolationWeights();

  get sounding(): boolean {
    return this.envelope.phase !== 'off';
  }

  start(wave: Wave, adsr1: number, adsr2: number): void {
    this.wave = wave;
    this.index = this.fraction = 0;
    this.envelope.start(adsr1, adsr2);
  }

  /** 0 plays the sample at the chip's own rate. */
  tune(semitones: number): void {
    this.pitch = Math.max(1, Math.min(HIGHEST_PITCH, Math.round(UNIT_PITCH * 2 ** (semitones / 12))));
  }

  skip(count: number): void {
    const { length, loopLength } = this.wave;
    const travelled = this.fraction + this.pitch * count;
    const whole = Math.floor(travelled / UNIT_PITCH);
    const index = this.index + whole;
    this.fraction = (travelled - whole * UNIT_PITCH) | 0;
    if (index >= length && loopLength === 0) {
      this.envelope.silence();
      return;
    }
    this.index = (index < length ? index : length - loopLength + ((index - length) % loopLength)) | 0;
    this.envelope.advance(count);
  }

  /** Adds to both buffers. */
  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    for (let at = start, end = start + count; at < end && this.sounding;) {
      const untilWaveEnd = Math.ceil(
        ((this.wave.length - this.index) * UNIT_PITCH - this.fraction) / this.pitch,
      );
      const run = Math.min(end - at, untilWaveEnd, this.envelope.steadySamples, LONGEST_RUN) | 0;
      this.mixSteady(left, right, at, at + run);
      this.skip(run);
      at += run;
    }
  }

  /** Mixes a stretch in which the wave does not end and the envelope keeps its course. It changes no state. */
  private mixSteady(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { weights, envelope } = this;
    const { data } = this.wave;
    // Each "| 0" lets the engine keep a number in an integer register.
    const index = this.index | 0;
    const pitch = this.pitch | 0;
    const change = envelope.change | 0;
    const period = envelope.period | 0;
    const leftGain = this.leftGain * OUTPUT_SCALE;
    const rightGain = this.rightGain * OUTPUT_SCALE;
    let level = envelope.level | 0;
    let untilChange = envelope.untilChange | 0;
    let position = this.fraction | 0;
    for (let at = start | 0; at < end; at++) {
      const oldest = index + (position >> FRACTION_BITS);
      const phase = (position >> 2) & 0x3fc;
      const sum =
        Math.imul(weights[phase], data[oldest]) +
        Math.imul(weights[phase + 1], data[oldest + 1]) +
        Math.imul(weights[phase + 2], data[oldest + 2]) +
        Math.imul(weights[phase + 3], data[oldest + 3]);
      const sample = Math.imul(sum >> 15, level);
      left[at] += sample * leftGain;
      right[at] += sample * rightGain;
      position += pitch;
      if (--untilChange === 0) {
        untilChange = period;
        level += change;
      }
    }
  }
}
