import { u16beAt, u32beAt } from '../../../base/bytes';
import type { Find } from '../../../model/archive';
import { FIT, type Fit } from '../../../model/format';
import { LIMITS } from '../../../model/limits';
import {
  isBank,
  isWithin,
  MOST_SONGS,
  pointerOffset,
  readSongHeader,
  RESOLUTIONS,
  songOffsets,
  tempoOffset,
  TEMPOS,
} from '../layout/structure';
import { BY_STATUS, EVENT_SIZES } from '../opcodes';
import { END, INVALID } from '../opcodes/flow';

export const FORMAT_ID = 'saturn';

/** How often the bytes may be walked over. Without a bound, headers that share one long stream take quadratic time. */
const MOST_PASSES = 4;

function hasSongHeader(bytes: Uint8Array, at: number): boolean {
  if (!isWithin(u16beAt(bytes, at), RESOLUTIONS)) return false;
  const tempoCount = u16beAt(bytes, at + 2);
  if (tempoCount === 0 || u16beAt(bytes, at + 4) !== tempoOffset(tempoCount)) return false;
  const { eventStart, tempoLoop } = readSongHeader(bytes, at);
  return eventStart < bytes.length && (tempoLoop !== undefined || u16beAt(bytes, at + 6) === 0);
}

function hasBankHeader(bytes: Uint8Array, at: number): boolean {
  const count = u16beAt(bytes, at);
  return isWithin(count, [1, MOST_SONGS]) && u32beAt(bytes, at + 2) === pointerOffset(count);
}

/** Tells where sound songs and banks end, in linear time over all calls. */
export class Measurer {
  private bytesLeft: number;

  constructor(private readonly bytes: Uint8Array) {
    this.bytesLeft = MOST_PASSES * bytes.length;
  }

  /** Just after the end event. Undefined if there is no sound song at `at`. */
  songEnd(at: number): number | undefined {
    const { bytes } = this;
    if (this.bytesLeft < 0 || !hasSongHeader(bytes, at)) return undefined;
    const { tempoCount, eventStart } = readSongHeader(bytes, at);
    for (let entry = 0; entry < tempoCount; entry++) {
      this.bytesLeft--;
      if (!isWithin(u32beAt(bytes, at + tempoOffset(entry) + 4), TEMPOS)) return undefined;
    }
    const limit = Math.min(bytes.length, at + LIMITS.sequenceBytes);
    const stops = (status: number): boolean => BY_STATUS[status] === END || BY_STATUS[status] === INVALID;
    let position = eventStart;
    while (position < limit && !stops(bytes[position])) position += EVENT_SIZES[bytes[position]];
    this.bytesLeft -= position - eventStart;
    return position < limit && BY_STATUS[bytes[position]] === END ? position + 1 : undefined;
  }

  /** The end of the last sound song of the bank at `at`, and whether all are sound. Undefined if none is. */
  bank(at: number): { end: number; isSound: boolean } | undefined {
    const offsets = new Set(songOffsets(this.bytes.subarray(at, at + LIMITS.sequenceBytes)));
    const ends = [...offsets].flatMap((offset) => this.songEnd(at + offset) ?? []);
    const fitting = ends.filter((end) => end - at <= LIMITS.sequenceBytes);
    if (fitting.length === 0) return undefined;
    return { end: Math.max(...fitting), isSound: fitting.length === offsets.size };
  }
}

export function detectSequence(file: Uint8Array): Fit {
  const bytes = file.subarray(0, LIMITS.sequenceBytes);
  const measurer = new Measurer(bytes);
  if (!isBank(bytes)) {
    if (!hasSongHeader(bytes, 0)) return FIT.none;
    return measurer.songEnd(0) === undefined ? FIT.damaged : FIT.sound;
  }
  const bank = measurer.bank(0);
  if (bank) return bank.isSound && hasBankHeader(bytes, 0) ? FIT.sound : FIT.plausible;
  return hasBankHeader(bytes, 0) ? FIT.damaged : FIT.none;
}

/** The start of the bank whose first song is at `song`, no earlier than `earliest`. */
function bankBefore(bytes: Uint8Array, song: number, earliest: number): number | undefined {
  for (let count = 1; count <= MOST_SONGS && song - pointerOffset(count) >= earliest; count++) {
    const at = song - pointerOffset(count);
    if (u16beAt(bytes, at) === count && hasBankHeader(bytes, at)) return at;
  }
  return undefined;
}

/** The offsets in a stretch that look like a song's header. */
export function songHeaderOffsets(bytes: Uint8Array, from = 0, to = bytes.length): number[] {
  const offsets: number[] = [];
  for (let at = from, end = Math.min(to, bytes.length - tempoOffset(1)); at < end; at++) {
    // The low byte of the event offset follows from that of the tempo count, which rules out nearly every place.
    if (bytes[at + 5] === (tempoOffset(bytes[at + 3]) & 0xff) && hasSongHeader(bytes, at)) offsets.push(at);
  }
  return offsets;
}

/** Finds banks, and songs that are in no bank, at any offset. Only a wholly sound song counts as evidence. */
export function scanForSequences(
  bytes: Uint8Array,
  headers: readonly number[] = songHeaderOffsets(bytes),
): Find[] {
  const measurer = new Measurer(bytes);
  const finds: Find[] = [];
  let taken = 0;
  for (const at of headers) {
    if (at < taken || finds.length === LIMITS.songsPerFile) continue;
    const songEnd = measurer.songEnd(at);
    if (songEnd === undefined) continue;
    const bank = bankBefore(bytes, at, taken);
    const offset = bank ?? at;
    taken = (bank === undefined ? undefined : measurer.bank(bank)?.end) ?? songEnd;
    finds.push({ offset, size: taken - offset, format: FORMAT_ID });
  }
  return finds;
}
