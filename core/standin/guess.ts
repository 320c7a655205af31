import { formatById } from '../formats/registry';
import type { Performance } from '../model/performance';
import type { Song } from '../model/song';
import { perform } from '../performance/perform';
import { DRUMS } from './catalogue';

/** The tracks whose notes look like a drum part. */
export function likelyDrumTracks(song: Song, { notes }: Performance): number[] {
  const { keyOffset } = formatById(song.format).midi;
  const kit = [35, 36, 38, 40, 42, 44, 46, 49];
  return [...new Set(notes.map((note) => note.track))].filter((track) => {
    const own = notes.filter((note) => note.track === track);
    return (
      own.length >= 16 && own.filter((note) => kit.includes(note.key + keyOffset)).length > 0.85 * own.length
    );
  });
}

/**
 * The song with a stand-in chosen for each track that its programs would get wrong. The user's choices stay, and
 * a song that has its own sound is returned as it is. `performance` is of one pass, and is made if it is not given.
 */
export function withGuessedStandIns(song: Song, performance?: Performance): Song {
  if (song.bank.length > 0 || !formatById(song.format).banks) return song;
  const guesses = likelyDrumTracks(song, performance ?? perform(song)).map(
    (track) => [track, DRUMS] as const,
  );
  const standIns = { ...Object.fromEntries(guesses), ...song.steering.standIns };
  return { ...song, steering: { ...song.steering, standIns } };
}
