import { hasText, toS8, u16beAt, u32beAt, u32leAt } from '../../../base/bytes';
import { hexOffset, plural } from '../../../base/numbers';
import { InputError } from '../../../model/diagnostic';
import type { Notices } from '../stage/notices';
import { isRmid } from './detect';

const CHUNK_HEADER = 8;
const HEADER_FIELDS = 6;
const RIFF_HEADER = 12;
/** "29" stands for drop-frame time. */
const DROP_FRAME_RATE = 30_000 / 1001;

/** Offsets in the file. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export interface MidiLayout {
  /** Type 2: each track is a song by itself. */
  readonly hasSeparateSongs: boolean;
  /** The one or the other. */
  readonly division: { readonly ticksPerQuarter: number } | { readonly ticksPerSecond: number };
  readonly tracks: readonly Stretch[];
}

function midiWithin(bytes: Uint8Array): Stretch {
  if (!isRmid(bytes)) return { start: 0, end: bytes.length };
  for (let at = RIFF_HEADER; at + CHUNK_HEADER <= bytes.length;) {
    const start = at + CHUNK_HEADER;
    const size = u32leAt(bytes, at + 4);
    if (hasText(bytes, at, 'data')) return { start, end: Math.min(bytes.length, start + size) };
    at = start + size + (size & 1);
  }
  throw new InputError('This RMID file has no "data" chunk, so it holds no MIDI.');
}

function divisionAt(bytes: Uint8Array, at: number): MidiLayout['division'] {
  const frames = -toS8(bytes[at]);
  const ticks = frames > 0 ? bytes[at + 1] : u16beAt(bytes, at);
  if (ticks === 0) throw new InputError(`The resolution at ${hexOffset(at)} is 0, so no time can be told.`);
  if (frames <= 0) return { ticksPerQuarter: ticks };
  return { ticksPerSecond: ticks * (frames === 29 ? DROP_FRAME_RATE : frames) };
}

function nextTrack(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && !hasText(bytes, at, 'MTrk')) at++;
  return at;
}

const isChunkName = (bytes: Uint8Array, at: number): boolean =>
  bytes.subarray(at, at + 4).every((byte) => byte >= 0x20 && byte < 0x7f);

/** A size that leads to no further chunk is wrong, and the next track is then found by its name. */
function trackChunks(bytes: Uint8Array, { start: first, end }: Stretch, notices: Notices): Stretch[] {
  const tracks: Stretch[] = [];
  for (let at = first; at + CHUNK_HEADER <= end;) {
    const start = at + CHUNK_HEADER;
    const stated = start + u32beAt(bytes, at + 4);
    const isSound =
      isChunkName(bytes, at) && (stated === end || (stated < end && isChunkName(bytes, stated)));
    const next = isSound ? stated : nextTrack(bytes, at + 1, end);
    if (hasText(bytes, at, 'MTrk')) {
      tracks.push({ start, end: next });
      if (next < end && next !== stated) notices.warn(`The track at ${hexOffset(at)} states a wrong size.`);
    } else if (isSound) notices.lose('Skipped # of an unknown kind.', 'chunk');
    at = next;
  }
  return tracks;
}

/** Finds the tracks of a Standard MIDI File, bare or in an RMID wrapper. */
export function readLayout(bytes: Uint8Array, notices: Notices): MidiLayout {
  const { start, end } = midiWithin(bytes);
  if (!hasText(bytes, start, 'MThd'))
    throw new InputError(`This is not a MIDI file: there is no "MThd" at ${hexOffset(start)}.`);
  const fields = start + CHUNK_HEADER;
  if (fields + HEADER_FIELDS > end)
    throw new InputError(`The file ends at ${hexOffset(end)}, inside its header.`);
  const stated = fields + Math.max(HEADER_FIELDS, u32beAt(bytes, start + 4));
  const tracks = trackChunks(bytes, { start: stated < end ? stated : fields + HEADER_FIELDS, end }, notices);
  const expected = u16beAt(bytes, fields + 2);
  if (tracks.length < expected)
    notices.warn(
      `The file ends at ${hexOffset(end)} with ${tracks.length} of its ${plural(expected, 'track')}.`,
    );
  return { hasSeparateSongs: u16beAt(bytes, fields) === 2, division: divisionAt(bytes, fields + 4), tracks };
}
