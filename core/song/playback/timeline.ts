import type { Performance } from '../../model/performance';
import { secondsAt } from '../../kit/sequencing/time';

/** A stretch of a song, in seconds. */
export interface Passage {
  readonly start: number;
  readonly end: number;
}

/** What a player must know of a song's first pass. */
export interface Timeline {
  readonly seconds: number;
  readonly ending: Performance['ending'];
  /** Seconds; the loop runs from here to the end. */
  readonly loopStart?: number;
}

export function timelineOf(performance: Performance): Timeline {
  const { seconds, ending, loop } = performance;
  return { seconds, ending, loopStart: loop && secondsAt(performance, loop.startTick) };
}
