import { STAND_IN_RATE } from './zone';

/** Keeps a little room for the overshoot of interpolation. */
const HIGHEST_PEAK = 0.95;
/** Long enough to take the click off a start, short enough to keep an attack crisp. */
const ONSET_SAMPLES = 24;

/** An even number of samples. */
export function samplesIn(seconds: number): number {
  return 2 * Math.round((seconds * STAND_IN_RATE) / 2);
}

/** Falls from 1 much as an exponential does, but lands smoothly on 0 when `remaining` does. */
export function fading(remaining: number): number {
  return remaining * remaining * remaining;
}

/** Noise in a band around `hz` that dies away. */
export interface NoiseBurst {
  readonly hz: number;
  /** The centre frequency over the bandwidth. */
  readonly q: number;
  readonly gain: number;
  readonly seconds: number;
  /** Seconds before it starts. */
  readonly delay?: number;
}

export function addNoise(into: Float32Array, { hz, q, gain, seconds, delay = 0 }: NoiseBurst): void {
  const start = samplesIn(delay);
  const length = Math.min(samplesIn(seconds), into.length - start);
  // A two-pole band-pass, scaled so that every bandwidth gives about the same power.
  const angle = (2 * Math.PI * hz) / STAND_IN_RATE;
  const alpha = Math.sin(angle) / (2 * q);
  const feed = gain * Math.sqrt((1.5 * alpha) / (1 + alpha));
  const back1 = (2 * Math.cos(angle)) / (1 + alpha);
  const back2 = (alpha - 1) / (1 + alpha);
  let random = Math.round(hz) + start;
  let state1 = 0;
  let state2 = 0;
  for (let i = 0; i < length; i++) {
    random = (Math.imul(random, 1664525) + 1013904223) | 0;
    const state = random / 2 ** 31 + back1 * state1 + back2 * state2;
    into[start + i] += feed * (state - state2) * fading(1 - i / length);
    state2 = state1;
    state1 = state;
  }
}

/** Scales to 16 bits by `gain`, or by as much as keeps the peak within `highestPeak`. */
export function toPcm(samples: Float32Array, gain: number, highestPeak = HIGHEST_PEAK): Int16Array {
  for (let i = 0; i < ONSET_SAMPLES; i++) samples[i] *= i / ONSET_SAMPLES;
  let peak = 0;
  for (let i = 0; i < samples.length; i++) {
    const size = Math.abs(samples[i]);
    if (size > peak) peak = size;
  }
  const scale = 32768 * Math.min(gain, highestPeak / peak);
  const pcm = new Int16Array(samples.length);
  for (let i = 0; i < samples.length; i++) pcm[i] = samples[i] * scale;
  return pcm;
}
