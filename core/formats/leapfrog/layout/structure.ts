import { u16beAt, u16leAt } from '../../../base/bytes';
import { LIMITS } from '../../../model/limits';

export const LEAPSTER_VERSION = 2;
export const LEAPPAD_SLOTS = 6;
export const LEAPPAD_HEADER_BYTES = 2 * LEAPPAD_SLOTS;
export const TRACK_COUNT_OFFSET = 2;
const LEAPSTER_TABLE_OFFSET = 4;
const LEAPSTER_ENTRY_BYTES = 4;

export interface TrackEntry {
  /** Its position in the header, counting empty slots. */
  readonly index: number;
  /** Of the entry itself. */
  readonly offset: number;
  /** Where the track's commands start; 0 for no track. */
  readonly pointer: number;
}

export interface Header {
  readonly kind: 'leapster' | 'leappad';
  /** As the file claims them, like `size`. */
  readonly trackCount: number;
  readonly size: number;
  /** Those that lie wholly inside the file, up to the limit on tracks. */
  readonly entries: readonly TrackEntry[];
}

/** Whatever does not start as a Leapster sequence is read as a LeapPad one. */
export function readHeader(bytes: Uint8Array): Header {
  const isLeapster = u16leAt(bytes, 0) === LEAPSTER_VERSION;
  const trackCount = isLeapster ? u16leAt(bytes, TRACK_COUNT_OFFSET) : LEAPPAD_SLOTS;
  const [table, stride, pointerAt] = isLeapster
    ? [LEAPSTER_TABLE_OFFSET, LEAPSTER_ENTRY_BYTES, u16leAt]
    : [0, 2, u16beAt];
  const entries: TrackEntry[] = [];
  for (let index = 0; index < Math.min(trackCount, LIMITS.tracks); index++) {
    const offset = table + index * stride;
    if (offset + stride <= bytes.length) entries.push({ index, offset, pointer: pointerAt(bytes, offset) });
  }
  return {
    kind: isLeapster ? 'leapster' : 'leappad',
    trackCount,
    size: table + trackCount * stride,
    entries,
  };
}

export function usedEntries({ entries }: Header): TrackEntry[] {
  return entries.filter(({ pointer }) => pointer !== 0);
}

/** Whether a pointer leads into the header's own entries. */
export function pointsIntoHeader(header: Header, { pointer }: TrackEntry): boolean {
  return (
    pointer < Math.min(header.size, LEAPSTER_TABLE_OFFSET + LEAPSTER_ENTRY_BYTES * header.entries.length)
  );
}
