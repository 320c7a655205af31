import { formatById } from '../formats/registry';
import type { Performance } from '../model/performance';
import type { Song } from '../model/song';
import { perform } from '../performance/perform';
import { DRUMS, PERCUSSION } from './catalogue';
import { drumPartOf, type Part } from './drum-parts';

/** By track: DRUMS or PERCUSSION, for those whose notes look unpitched. */
export function guessDrumTracks(song: Song, { notes, meter }: Performance): Record<number, string> {
  const { keyOffset } = formatById(song.format).midi;
  const parts = new Map<number, Part[number][]>();
  for (const { track, tick, key, length } of notes) {
    const part = parts.get(track) ?? [];
    part.push({ tick, key: key + keyOffset, length });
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
 * The song with drums chosen for the tracks that look like them, which programs never tell. The user's choices stay, and
 * a song that has its own sound is returned as it is. `performance` is of one pass, and is made if it is not given.
 */
export function withGuessedStandIns(song: Song, performance?: Performance): Song {
  if (song.bank.length > 0 || !formatById(song.format).banks) return song;
  const standIns = { ...guessDrumTracks(song, performance ?? perform(song)), ...song.steering.standIns };
  return { ...song, steering: { ...song.steering, standIns } };
}
