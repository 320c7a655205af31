import type { SpessaSynthProcessor } from 'spessasynth_core';

/** Samples of the SoundFont for each sample of output: eight octaves up. */
const FASTEST_STEP = 256;

interface Oscillator {
  readonly playbackStep: number;
  process: (this: Oscillator, count: number, tuningRatio: number, output: Float32Array) => boolean;
}

interface Internals {
  readonly synthCore: { readonly voices: readonly { readonly oscillators: Record<number, Oscillator> }[] };
}

let limited = false;

/**
 * The library's oscillators wrap round a loop one turn at a time, so an absurd pitch hangs them. A sample's rate,
 * any tuning or modulator, or a song's bend can ask for one, and only the oscillator sees their sum. It has no
 * public way in, so this wraps its method, once.
 */
export function limitPitch(processor: SpessaSynthProcessor): void {
  if (limited) return;
  limited = true;
  for (const oscillator of Object.values(
    (processor as unknown as Internals).synthCore.voices[0].oscillators,
  )) {
    const prototype = Object.getPrototypeOf(oscillator) as Oscillator;
    const unlimited = prototype.process;
    prototype.process = function (count, tuningRatio, output) {
      return unlimited.call(this, count, Math.min(tuningRatio, FASTEST_STEP / this.playbackStep), output);
    };
  }
}
