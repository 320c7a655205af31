import type { Performance } from '../../model/performance';
import type { Song } from '../../model/song';
import { perform } from '../analysis/perform';
import { guessedSteering } from './guess-drums';

/** The song with its `guessedSteering`. `performance` is of one pass, and is made if it is needed and not given. */
export function withGuessedStandIns(song: Song, performance?: Performance): Song {
  const steering = guessedSteering(song.format, song, () => performance ?? perform(song));
  return steering === song.steering ? song : { ...song, steering };
}
