import { bigEndianAt, hasText, u16beAt, u32beAt, u8At } from '../../../base/bytes';
import { LIMITS } from '../../../model/limits';

export const SEQ_VERSION = 1;
export const SEP_VERSION = 0;
export const VERSION_OFFSET = 4;
export const DEFAULT_RESOLUTION = 480;
/** Microseconds in a quarter note. */
export const DEFAULT_TEMPO = 500_000;
const FIRST_SEP_SONG = 6;
const SEP_SONG_HEADER_BYTES = 13;
const SEQ_HEADER_BYTES = 15;
/** Where a SEP has its first song's size, and a SEQ its first events. */
const FIRST_SIZE_OFFSET = 15;
const END_EVENT = 0xff2f00;

export interface SongHeader {
  /** Of its first field: the song number in a SEP, and the resolution in a SEQ. */
  readonly offset: number;
  readonly number: number;
  readonly resolution: number;
  readonly tempo: number;
  readonly beatsPerBar: number;
  /** The time signature's denominator, as a power of two. */
  readonly beatPower: number;
  readonly eventsStart: number;
  /** Where the header says that the events end; in a SEQ, the end of the file. */
  readonly claimedEnd: number;
  /** The same, but inside the file. */
  readonly eventsEnd: number;
}

export function hasMagic(bytes: Uint8Array, at = 0): boolean {
  return hasText(bytes, at, 'pQES') || hasText(bytes, at, 'SEQp');
}

/** Whether the three bytes before `end` are an end event. */
export function closesWithEnd(bytes: Uint8Array, end: number): boolean {
  return end <= bytes.length && bigEndianAt(bytes, end - 3, 3) === END_EVENT;
}

/**
 * Events cannot start with a number as small as a song's size, so a small one there tells a SEP. This also finds
 * the SEQ variant that stores a size, which is laid out as a SEP whose one song has the number 1.
 */
export function isSep(bytes: Uint8Array): boolean {
  const size = u32beAt(bytes, FIRST_SIZE_OFFSET);
  if (size > LIMITS.sequenceBytes) return false;
  if (u32beAt(bytes, VERSION_OFFSET) === 0) return bytes.length > VERSION_OFFSET + 4;
  return size > 0 && (size <= 0xffff || closesWithEnd(bytes, FIRST_SIZE_OFFSET + 4 + size));
}

function timingAt(
  bytes: Uint8Array,
  at: number,
): Pick<SongHeader, 'resolution' | 'tempo' | 'beatsPerBar' | 'beatPower'> {
  return {
    resolution: u16beAt(bytes, at),
    tempo: bigEndianAt(bytes, at + 2, 3),
    beatsPerBar: u8At(bytes, at + 5),
    beatPower: u8At(bytes, at + 6),
  };
}

function sepSongAt(bytes: Uint8Array, offset: number): SongHeader {
  const eventsStart = offset + SEP_SONG_HEADER_BYTES;
  const claimedEnd = eventsStart + u32beAt(bytes, eventsStart - 4);
  const eventsEnd = Math.min(claimedEnd, bytes.length);
  return {
    offset,
    number: u16beAt(bytes, offset),
    ...timingAt(bytes, offset + 2),
    eventsStart,
    claimedEnd,
    eventsEnd,
  };
}

/** Songs are not counted, so what follows the last must be told from a song by its looks. */
function isSong(bytes: Uint8Array, song: SongHeader, previous: SongHeader): boolean {
  if (song.eventsStart > bytes.length) return false;
  if (song.claimedEnd > song.eventsStart && closesWithEnd(bytes, song.claimedEnd)) return true;
  return song.number === previous.number + 1 && song.resolution > 0 && song.tempo > 0;
}

/** Never empty: the first song is there however little of it the file has. */
export function readSongs(bytes: Uint8Array): SongHeader[] {
  if (!isSep(bytes)) {
    const offset = VERSION_OFFSET + 4;
    const extent = { eventsStart: SEQ_HEADER_BYTES, claimedEnd: bytes.length, eventsEnd: bytes.length };
    return [{ offset, number: 0, ...timingAt(bytes, offset), ...extent }];
  }
  const songs = [sepSongAt(bytes, FIRST_SEP_SONG)];
  while (songs.length < LIMITS.songsPerFile) {
    const previous = songs[songs.length - 1];
    const song = sepSongAt(bytes, previous.claimedEnd);
    if (!isSong(bytes, song, previous)) break;
    songs.push(song);
  }
  return songs;
}

/** The last song, if an edit has taken away the one that is asked for. */
export function songAt(songs: readonly SongHeader[], entry: number): SongHeader {
  return songs[Math.min(entry, songs.length - 1)];
}

export function resolutionOf({ resolution }: SongHeader): number {
  return resolution || DEFAULT_RESOLUTION;
}
