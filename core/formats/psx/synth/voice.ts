import { LEAD_IN, type Wave } from './adpcm';
import { Envelope } from './envelope';
import { FRACTION_BITS, mixingLoop } from './mixing-loop';

/** Hz. */
export const SAMPLE_RATE = 44100;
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

  constructor(private readonly number: number) {}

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

  /** Adds to the start of the sums, with the noise generator's samples in place of its wave. */
  mixNoise(noise: Int16Array, count: number): void {
    const { left, right } = mixingLoop();
    for (let at = 0; at < count; at++) {
      const sample = noise[at] * this.envelope.level * OUTPUT_SCALE;
      left[at] += sample * this.leftGain;
      right[at] += sample * this.rightGain;
      this.envelope.advance(1);
    }
  }

  /** Adds up to a block to the start of the sums. */
  mix(count: number): void {
    for (let at = 0; at < count && this.sounding;) {
      const untilWaveEnd = Math.ceil(
        ((this.wave.length - this.index) * UNIT_PITCH - this.fraction) / this.pitch,
      );
      const run = Math.min(count - at, untilWaveEnd, this.envelope.steadySamples) | 0;
      this.mixSteady(at, at + run);
      this.skip(run);
      at += run;
    }
  }

  /** Mixes a stretch in which the wave does not end and the envelope keeps its course. It changes no state. */
  private mixSteady(start: number, end: number): void {
    const { fraction, pitch } = this;
    const { level, change, period, untilChange } = this.envelope;
    const { windows, gains, mix } = mixingLoop();
    const reach = ((fraction + pitch * (end - start)) >> FRACTION_BITS) + LEAD_IN;
    const first = windows.placeOf(this.number, this.wave.data, this.index, reach);
    gains[0] = this.leftGain * OUTPUT_SCALE;
    gains[1] = this.rightGain * OUTPUT_SCALE;
    mix(first, fraction, pitch, level, change, 31 - Math.clz32(period), period - untilChange, start, end);
  }
}
