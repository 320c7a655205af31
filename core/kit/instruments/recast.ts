import { once } from '../../base/cache';
import type { Recording } from '../../model/bank-maker';
import { windowedSinc } from '../dsp/sinc';

/** The filter's reach to each side, in samples of the lower rate, and the weights that are kept for each. */
const REACH = 12;
const WEIGHTS_PER_SAMPLE = 1024;
const BAND = 0.88;
/** A shorter loop is repeated, so that rounding its length changes its rate little. */
const SHORTEST_LOOP = 96;
/** In samples, at the end of a recording that is cut short. */
const FADE = 256;

const weights = once(() =>
  Float32Array.from({ length: REACH * WEIGHTS_PER_SAMPLE + 1 }, (_, at) =>
    windowedSinc(at / WEIGHTS_PER_SAMPLE, REACH, BAND),
  ),
);

/** A recording at another rate. Its size is known before any sample is worked out. */
export interface Recast {
  /** The recording's samples to each of these. */
  readonly step: number;
  readonly length: number;
  readonly loopStart?: number;
  samples(): Float32Array;
}

/** Inside the loop the filter reads it as repeating in both directions, so that its ends meet as they did. */
function filtered({ samples, loopStart }: Recording, position: number, step: number): number {
  const period = samples.length - (loopStart ?? 0);
  const first = loopStart !== undefined && position >= loopStart ? loopStart : 0;
  const wrapped = (at: number): number =>
    loopStart === undefined || (at < first && position < loopStart)
      ? 0
      : samples[loopStart + ((((at - loopStart) % period) + period) % period)];
  if (step === 1)
    return position >= first && position < samples.length ? samples[position] : wrapped(position);
  const widening = Math.max(1, step);
  const table = weights();
  let sum = 0;
  for (let at = Math.ceil(position - REACH * widening); at < position + REACH * widening; at++) {
    const weight = table[Math.round((Math.abs(at - position) * WEIGHTS_PER_SAMPLE) / widening)];
    sum += weight * (at >= first && at < samples.length ? samples[at] : wrapped(at));
  }
  return sum / widening;
}

function recastOneShot(recording: Recording, step: number, unit: number, needed: number): Recast {
  const length = unit * Math.ceil(Math.min(needed, recording.samples.length) / step / unit);
  const fade = needed < recording.samples.length ? Math.min(FADE, length / 4) : 1;
  return {
    step,
    length,
    samples: () =>
      new Float32Array(length).map(
        (_, at) => filtered(recording, at * step, step) * Math.min(1, (length - at) / fade),
      ),
  };
}

/**
 * Resamples by about `wantedStep`, so that the length and the loop's start are multiples of `unit`. A loop is never
 * rounded, which would put it out of tune: the step is changed to fit it instead. If fewer samples are `needed` than
 * the recording has, it becomes a one-shot that fades out there.
 */
export function recast(recording: Recording, wantedStep: number, unit: number, needed = Infinity): Recast {
  const { samples, loopStart: from } = recording;
  if (from === undefined || needed < samples.length)
    return recastOneShot(recording, wantedStep, unit, needed);
  const period = samples.length - from;
  const span = period * Math.ceil((SHORTEST_LOOP * wantedStep) / period);
  const loopLength = unit * Math.round(span / wantedStep / unit);
  const step = span / loopLength;
  const loopStart = unit * Math.ceil(from / step / unit);
  const length = loopStart + loopLength;
  return {
    step,
    length,
    loopStart,
    samples: () =>
      new Float32Array(length).map((_, at) => filtered(recording, from + (at - loopStart) * step, step)),
  };
}
