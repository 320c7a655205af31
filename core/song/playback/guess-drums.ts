import { DRUMS, PERCUSSION } from '../../kit/standin/catalogue';
import type { Format } from '../../model/format';
import type { Performance } from '../../model/performance';
import type { Song, Steering } from '../../model/song';
import { drumPartOf, type Part } from './drum-parts';

/** By track: DRUMS or PERCUSSION, for those whose notes look unpitched. */
export function guessDrumTracks({ midi }: Format, { notes, meter }: Performance): Record<number, string> {
  const parts = new Map<number, Part[number][]>();
  for (const { track, tick, key, length } of notes) {
    const part = parts.get(track) ?? [];
    part.push({ tick, key: key + midi.keyOffset, length });
    parts.set(track, part);
  }
  const judged = Array.from(parts, ([track, part]) => ({
    track,
    kind: drumPartOf(part, track, meter.ticksPerQuarter),
  }));
  // With no tune beside it, a repeated note is more likely a sound effect than a rhythm.
  const isMusic = judged.some(({ kind }) => kind === undefined);
  return Object.fromEntries(
    judged
      .filter(({ kind }) => kind === 'kit' || (kind === 'other' && isMusic))
      .map(({ track, kind }) => [track, kind === 'kit' ? DRUMS : PERCUSSION]),
  );
}

/**
 * A song's steering with drums chosen for the tracks that look like them, which programs never tell. The user's choices
 * stay, and so does all of it if the song has its own sound. `performanceOf` gives one pass.
 */
export function guessedSteering(format: Format, song: Song, performanceOf: () => Performance): Steering {
  const { bank, steering } = song;
  if (bank.length > 0 || !format.banks || format.banks.knowsDrums?.(song)) return steering;
  return { ...steering, standIns: { ...guessDrumTracks(format, performanceOf()), ...steering.standIns } };
}
