import { u16beAt, u32beAt } from '../../../base/bytes';

/** The most that the driver's play command can address. */
export const MOST_SONGS = 256;
/** What the driver accepts: ticks, and microseconds, in a quarter note. */
export const RESOLUTIONS = [24, 960] as const;
export const TEMPOS = [200_000, 1_500_000] as const;

export const SONG_HEADER_BYTES = 8;
export const TEMPO_ENTRY_BYTES = 8;

export const isWithin = (value: number, [min, max]: readonly [number, number]): boolean =>
  value >= min && value <= max;

/** Where a bank holds a song's pointer; for the song count, the size of the bank's header. */
export const pointerOffset = (song: number): number => 2 + 4 * song;

/** From the start of a song; for the tempo count, the start of its events. */
export const tempoOffset = (entry: number): number => SONG_HEADER_BYTES + TEMPO_ENTRY_BYTES * entry;
export const tempoIndexAt = (offset: number): number =>
  Math.floor((offset - SONG_HEADER_BYTES) / TEMPO_ENTRY_BYTES);

/** Bytes 2-3 are the high half of a bank's first pointer, and a bare song's tempo count. */
export function isBank(bytes: Uint8Array): boolean {
  return u16beAt(bytes, 2) === 0;
}

/** Where each song starts. A bank's list stops where it would run into a song or out of the file. */
export function songOffsets(bytes: Uint8Array): number[] {
  if (!isBank(bytes)) return [0];
  const count = Math.min(u16beAt(bytes, 0), MOST_SONGS);
  const offsets: number[] = [];
  let listEnd = bytes.length;
  for (let song = 0; song < count && pointerOffset(song + 1) <= listEnd; song++) {
    const offset = u32beAt(bytes, pointerOffset(song));
    if (offset >= pointerOffset(song + 1)) listEnd = Math.min(listEnd, offset);
    offsets.push(offset);
  }
  return offsets;
}

export interface SongHeader {
  readonly offset: number;
  readonly resolution: number;
  /** The entries that the driver sees, which is as many as fit before the events. */
  readonly tempoCount: number;
  /** An offset in the file. */
  readonly eventStart: number;
  /** The index of the entry at which the tempo list resumes, if the header names one. */
  readonly tempoLoop: number | undefined;
}

export function readSongHeader(bytes: Uint8Array, offset: number): SongHeader {
  const eventStart = u16beAt(bytes, offset + 4);
  const tempoCount = Math.max(0, tempoIndexAt(Math.min(eventStart, bytes.length - offset)));
  const loopOffset = u16beAt(bytes, offset + 6);
  const loop = tempoIndexAt(loopOffset);
  return {
    offset,
    resolution: u16beAt(bytes, offset),
    tempoCount,
    eventStart: offset + eventStart,
    tempoLoop: loop >= 0 && loop < tempoCount && loopOffset === tempoOffset(loop) ? loop : undefined,
  };
}

/** Undefined if the file has no such song, or the song has no room for a header before its events. */
export function headerOfSong(bytes: Uint8Array, entry: number): SongHeader | undefined {
  const offset = songOffsets(bytes).at(entry);
  if (offset === undefined || offset + SONG_HEADER_BYTES > bytes.length) return undefined;
  const header = readSongHeader(bytes, offset);
  return header.eventStart < offset + SONG_HEADER_BYTES ? undefined : header;
}

export interface TempoEntry {
  /** In the file. */
  readonly offset: number;
  readonly ticks: number;
  readonly microseconds: number;
}

export function readTempos(bytes: Uint8Array, header: SongHeader): TempoEntry[] {
  return Array.from({ length: header.tempoCount }, (_, entry) => {
    const offset = header.offset + tempoOffset(entry);
    return { offset, ticks: u32beAt(bytes, offset), microseconds: u32beAt(bytes, offset + 4) };
  });
}
