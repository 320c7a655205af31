import { u16beAt, u32beAt } from '../../../base/bytes';
import type { Find } from '../../../model/archive';
import { LIMITS } from '../../../model/limits';
import { hasVabMagic, readLayout } from '../bank/vab';
import { EventReader } from '../layout/event-reader';
import {
  closesWithEnd,
  hasMagic,
  isSep,
  readSongs,
  SEP_VERSION,
  SEQ_VERSION,
  VERSION_OFFSET,
} from '../layout/structure';

/** Every magic has this letter: first in "pQES" and "pBAV", and last in "SEQp". */
const LETTER_P = 0x70;

function offsetsOf(bytes: Uint8Array, startsAt: (offset: number) => boolean): number[] {
  const offsets: number[] = [];
  for (
    let at = bytes.indexOf(LETTER_P);
    at >= 0 && offsets.length < LIMITS.songsPerFile;
    at = bytes.indexOf(LETTER_P, at + 1)
  ) {
    if (startsAt(at)) offsets.push(at);
    else if (startsAt(at - 3)) offsets.push(at - 3);
  }
  return offsets;
}

/** The size of the SEQ or SEP that the bytes start with, if it is whole. */
function sequenceSize(bytes: Uint8Array): number | undefined {
  const songs = readSongs(bytes);
  if (songs[0].resolution === 0) return undefined;
  if (isSep(bytes)) return songs.findLast(({ claimedEnd }) => closesWithEnd(bytes, claimedEnd))?.claimedEnd;
  if (u32beAt(bytes, VERSION_OFFSET) !== SEQ_VERSION) return undefined;
  const reader = new EventReader(bytes, songs[0]);
  do reader.next();
  while (!reader.isLast);
  return reader.fault ? undefined : reader.position;
}

export function findSequences(bytes: Uint8Array): Find[] {
  const starts = offsetsOf(
    bytes,
    (at) => hasMagic(bytes, at) && u16beAt(bytes, at + VERSION_OFFSET) === SEP_VERSION,
  );
  return starts.flatMap((offset, index) => {
    const end = Math.min(starts.at(index + 1) ?? bytes.length, offset + LIMITS.sequenceBytes);
    const size = sequenceSize(bytes.subarray(offset, end));
    return size === undefined ? [] : [{ offset, size, format: 'psx' }];
  });
}

const ADPCM_BLOCK_BYTES = 16;

/** A header is often stored apart from its samples. They are there if every block has valid flags and settings. */
function isAdpcm(body: Uint8Array): boolean {
  for (let at = 0; at < body.length; at += ADPCM_BLOCK_BYTES)
    if (body[at] >> 4 > 4 || body[at + 1] > 7) return false;
  return true;
}

/** The banks inside other data: a `vab` where the samples follow the header, and else a `vh`. */
export function findBanks(bytes: Uint8Array): Find[] {
  const starts = offsetsOf(bytes, (at) => hasVabMagic(bytes, at));
  return starts.flatMap((offset, index) => {
    const room = bytes.subarray(offset, starts.at(index + 1));
    const layout = readLayout(room);
    if (!layout || layout.blockCount === 0) return [];
    const size = layout.headerSize + layout.bodySize;
    const isWhole = size <= room.length && isAdpcm(room.subarray(layout.headerSize, size));
    return [isWhole ? { offset, size, format: 'vab' } : { offset, size: layout.headerSize, format: 'vh' }];
  });
}

export function scan(bytes: Uint8Array): Find[] {
  return [...findSequences(bytes), ...findBanks(bytes)];
}
