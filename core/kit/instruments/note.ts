import type { Synth } from '../../model/engine';
import type { SoundingNote } from '../../model/instruments';

export const SILENT_NOTE: SoundingNote = {
  sounding: false,
  mix(left, right, start, count) {
    left.fill(0, start, start + count);
    right.fill(0, start, start + count);
  },
  release() {},
};

/**
 * The one note that a synth has been given. If a driver moves that synth on in frames, `step` does one frame's work
 * and returns the samples until the next.
 */
export function noteOn(synth: Synth, release: () => void, step = (): number => Infinity): SoundingNote {
  let untilStep = step();
  return {
    get sounding() {
      return synth.sounding;
    },
    mix(left, right, start, count) {
      for (let done = 0; done < count;) {
        const samples = Math.min(count - done, Math.ceil(untilStep));
        synth.mix(left, right, start + done, samples);
        done += samples;
        untilStep -= samples;
        if (untilStep <= 0) untilStep += step();
      }
    },
    release,
  };
}
