import { CYCLES_PER_SAMPLE, NOISE_WAVE, ONE_SHOT, type Wave } from '../bank/wave';
import { addSamples, type Source } from './sums';

/** The mixer divides each product of a sample and a gain by 2 to this power, rounding down. */
const GAIN_SHIFT = 10;
const LARGEST_MULTIPLIER = 128;

/** One channel of the sound hardware. It holds each sample for `timer` clock cycles, with no interpolation. */
export class Channel implements Source {
  isPlaying = false;
  /** The track whose note it plays, for muting and meters. */
  track = 0;
  timer = CYCLES_PER_SAMPLE;
  /** Up to FULL_GAIN. */
  gain = 0;
  leftFactor = 0;
  rightFactor = 0;
  shift = 0;
  wave = NOISE_WAVE;
  position = 0;
  countdown = 0;
  private length = 0;
  private loopStart = ONE_SHOT;

  constructor(readonly index: number) {}

  /** `timer` must be set first. */
  start(wave: Wave): void {
    this.isPlaying = true;
    this.wave = wave;
    this.length = wave.length;
    this.loopStart = wave.loopStart;
    this.position = -wave.firstStep;
    this.countdown = this.timer;
  }

  setVolume(gain: number, pan: number): void {
    const rightShare = pan === 127 ? 128 : pan;
    // A gain is a multiplier times a power of two. Moving that power into the shift keeps products within 32 bits.
    let multiplier = (this.gain = gain);
    for (this.shift = GAIN_SHIFT; multiplier > LARGEST_MULTIPLIER; multiplier >>= 1) this.shift--;
    this.leftFactor = multiplier * (128 - rightShare);
    this.rightFactor = multiplier * rightShare;
  }

  /** Moves on by so many samples of the mix. */
  skip(count: number): void {
    this.countdown -= count * CYCLES_PER_SAMPLE;
    if (this.countdown > 0) return;
    const steps = ((-this.countdown / this.timer) | 0) + 1;
    this.countdown += steps * this.timer;
    this.position += steps;
    if (this.position < this.length) return;
    if (this.loopStart === ONE_SHOT) this.isPlaying = false;
    else this.position = this.loopStart + ((this.position - this.length) % (this.length - this.loopStart));
  }

  /** Adds `count` samples to the sums. */
  mix(count: number): void {
    for (let done = 0; done < count;) {
      this.skip(1);
      if (!this.isPlaying) return;
      const run = Math.min(count - done, this.evenRun());
      if (this.position >= 0) addSamples(this, done, run);
      this.skip(run - 1);
      done += run;
    }
  }

  /** For how many samples, from the present one, the position rises evenly and stays inside the wave. */
  private evenRun(): number {
    const { position, countdown, timer } = this;
    // After a rise in pitch, the step under way is longer than those that follow.
    const stepsLeft = countdown > timer ? 0 : (position < 0 ? 0 : this.length) - position - 1;
    return Math.ceil((countdown + stepsLeft * timer) / CYCLES_PER_SAMPLE);
  }
}
