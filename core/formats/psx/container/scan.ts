import { u16beAt, u32beAt } from '../../../base/bytes';
import type { Find, Scanner } from '../../../model/archive';
import { LIMITS } from '../../../model/limits';
import { EventReader } from '../layout/event-reader';
import { STATUS } from '../layout/messages';
import {
  closesWithEnd,
  hasMagic,
  isSep,
  readSongs,
  SEP_VERSION,
  SEQ_VERSION,
  type SongHeader,
  VERSION_OFFSET,
} from '../layout/structure';
import { magicOffsets } from './magics';
import { findPackedBanks, isWhole } from './packed-banks';

/**
 * Zeros are valid events, so a few may lie inside a song. A run of `likely` ends a song that turns out to have no end
 * event, and one of `certain` ends any, since an end event beyond it is left over from other data.
 */
const ENDING_ZEROS = { likely: 16, certain: 1024 };

const ONLY_HEADER = "Only a bank's header (VH) is here. Its samples (VB) were not found in this file.";

function zerosAt(bytes: Uint8Array, start: number): number {
  let end = start;
  while (end < start + ENDING_ZEROS.certain && bytes[end] === 0) end++;
  return end - start;
}

/** Where the events end: after the end event, or else where a song with notes runs into zeros. */
function eventsEnd(bytes: Uint8Array, song: SongHeader): number | undefined {
  const reader = new EventReader(bytes, song);
  let hasNotes = false;
  let zerosStart: number | undefined;
  let checkedEnd = 0;
  do {
    const { position } = reader;
    if (position >= checkedEnd) {
      const zeros = zerosAt(bytes, position);
      checkedEnd = position + zeros;
      const isRun = zeros >= ENDING_ZEROS.likely || (zeros > 0 && checkedEnd === bytes.length);
      if (hasNotes && isRun) zerosStart ??= position;
      if (zeros === ENDING_ZEROS.certain) return hasNotes ? position : undefined;
    }
    reader.next();
    hasNotes ||= !reader.fault && reader.type === STATUS.noteOn && reader.second > 0;
  } while (!reader.isLast);
  return reader.fault ? zerosStart : reader.position;
}

/** The size of the SEQ or SEP that the bytes start with, if it is whole. */
function sequenceSize(bytes: Uint8Array): number | undefined {
  const songs = readSongs(bytes);
  if (songs[0].resolution === 0) return undefined;
  if (isSep(bytes)) return songs.findLast(({ claimedEnd }) => closesWithEnd(bytes, claimedEnd))?.claimedEnd;
  return u32beAt(bytes, VERSION_OFFSET) === SEQ_VERSION ? eventsEnd(bytes, songs[0]) : undefined;
}

export function findSequences(bytes: Uint8Array, magics: readonly number[] = magicOffsets(bytes)): Find[] {
  const starts = magics
    .filter((at) => hasMagic(bytes, at) && u16beAt(bytes, at + VERSION_OFFSET) === SEP_VERSION)
    .slice(0, LIMITS.songsPerFile);
  return starts.flatMap((offset, index) => {
    const end = Math.min(starts.at(index + 1) ?? bytes.length, offset + LIMITS.sequenceBytes);
    const size = sequenceSize(bytes.subarray(offset, end));
    return size === undefined ? [] : [{ offset, size, format: 'psx' }];
  });
}

/** A `vab` where the samples follow the header, and else a `vh` with its `vb` if that is found. */
function findBanks(bytes: Uint8Array, magics: readonly number[]): Find[] {
  return findPackedBanks(bytes, magics).flatMap((bank): Find[] => {
    const { offset, bodyOffset, layout } = bank;
    if (isWhole(bank)) return [{ offset, size: layout.headerSize + layout.bodySize, format: 'vab' }];
    const header = { offset, size: layout.headerSize, format: 'vh' };
    if (bodyOffset === undefined) return [{ ...header, warning: ONLY_HEADER }];
    return [header, { offset: bodyOffset, size: layout.bodySize, format: 'vb', partOf: offset }];
  });
}

export const SCANNER: Scanner = {
  candidates: magicOffsets,
  finds: (bytes, magics) => [...findSequences(bytes, magics), ...findBanks(bytes, magics)],
};
