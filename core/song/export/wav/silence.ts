import type { SampleSource } from '../../../kit/dsp/resampler';
import { hasTrack } from '../../../model/engine';
import type { Note, Performance } from '../../../model/performance';
import type { Song } from '../../../model/song';
import { causeOfSilence } from '../../analysis/silence';
import { secondsAt } from '../../../kit/sequencing/time';

/** Anything smaller is written as 0 in 16 bits. */
const FAINTEST = 0.5 / 32768;

/** Listens to the files that are made of one song, to tell whether any of them has a sound. */
export class SilenceWatch {
  private hasListened = false;
  private hasHeard = false;

  listenTo(source: SampleSource): SampleSource {
    return (left, right, start, count) => {
      source(left, right, start, count);
      this.hasListened = true;
      for (let at = start; at < start + count && !this.hasHeard; at++)
        this.hasHeard = Math.abs(left[at]) >= FAINTEST || Math.abs(right[at]) >= FAINTEST;
    };
  }

  /** Nothing, unless an audible track starts a note within `seconds` and all that was made is silent. */
  notices(song: Song, performance: Performance, audibleTracks: number, seconds: number): string[] {
    if (!this.hasListened || this.hasHeard) return [];
    const isDue = ({ track, tick }: Note): boolean =>
      hasTrack(audibleTracks, track) && secondsAt(performance, tick) < seconds;
    if (!performance.notes.some(isDue)) return [];
    return [`It has notes, but the export is silent. ${causeOfSilence(song, performance)}`];
  }
}
