import type { Wave } from './adpcm';
import { Envelope } from './envelope';
import { INTERPOLATION_WEIGHTS } from './interpolation';

/** Hz. */
export const SAMPLE_RATE = 44100;
/** Positions and pitches are in 4096ths of a sample. */
const FRACTION_BITS = 12;
const UNIT_PITCH = 1 << FRACTION_BITS;
/** From a sample times an envelope level to full scale. */
const OUTPUT_SCALE = 2 ** -30;

const NO_WAVE: Wave = { data: new Int16Array(), length: 0, loopLength: 0 };

/** One of the chip's voices. */
export class Voice {
  readonly envelope = new Envelope();
  /** Linear, 0 to 1. */
  leftGain = 0;
  rightGain = 0;
  pitch = UNIT_PITCH;
  private wave = NO_WAVE;
  private index = 0;
  private fraction = 0;

  get sounding(): boolean {
    return this.envelope.phase !== 'off';
  }

  start(wave: Wave, adsr1: number, adsr2: number): void {
    this.wave = wave;
    this.index = this.fraction = 0;
    this.envelope.start(adsr1, adsr2);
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

  /** Adds to the start of both buffers, with the noise generator's samples in place of its wave. */
  mixNoise(noise: Int16Array, left: Float32Array, right: Float32Array, count: number): void {
    for (let at = 0; at < count; at++) {
      const sample = noise[at] * this.envelope.level * OUTPUT_SCALE;
      left[at] += sample * this.leftGain;
      right[at] += sample * this.rightGain;
      this.envelope.advance(1);
    }
  }

  /** Adds to the start of both buffers. `count` is small enough to keep a position within 31 bits. */
  mix(left: Float32Array, right: Float32Array, count: number): void {
    for (let at = 0; at < count && this.sounding;) {
      const untilWaveEnd = Math.ceil(
        ((this.wave.length - this.index) * UNIT_PITCH - this.fraction) / this.pitch,
      );
      const run = Math.min(count - at, untilWaveEnd, this.envelope.steadySamples) | 0;
      this.mixSteady(left, right, at, at + run);
      this.skip(run);
      at += run;
    }
  }

  /** Mixes a stretch in which the wave does not end and the envelope keeps its course. It changes no state. */
  private mixSteady(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { envelope } = this;
    const weights = INTERPOLATION_WEIGHTS;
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
