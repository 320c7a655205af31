// Which note to sound, so that a user hears what a program or a track is.
import { clamp } from '../../base/numbers';
import type { Patch, Program } from '../../model/instruments';
import type { Note, Performance } from '../../model/performance';
import { patchedNotes } from '../../kit/instruments/usage';

export const MIDDLE_C = 60;

/** The key nearest to the one wanted on which a program has a sound. */
export function nearestKey({ zones }: Program, wanted: number): number {
  const sounding = zones.filter(({ sample }) => sample);
  return (sounding.length > 0 ? sounding : zones)
    .map(({ lowestKey, highestKey }) => clamp(wanted, lowestKey, highestKey))
    .reduce((best, key) => (Math.abs(key - wanted) < Math.abs(best - wanted) ? key : best));
}

/** A track's first note from a tick on, or else its last, with the patch that it has. */
export function noteFrom(performance: Performance, track: number, tick: number): [Note, Patch] | undefined {
  let found: [Note, Patch] | undefined;
  for (const patched of patchedNotes(performance)) {
    if (patched[0].track !== track) continue;
    found = patched;
    if (found[0].tick >= tick) break;
  }
  return found;
}
