import { decode } from '.';
import { DATA } from '../../../kit/listing/commands';
import { FIT, type Fit } from '../../../model/format';
import type { Listing } from '../../../model/listing';
import { type Encoding, endsTrack } from '../layout/encoding';
import { type Header, readHeader } from '../layout/header';

/** Addresses have 16 bits, and the Arduboy has half that much flash. */
export const LARGEST_SONG = 0x10000;
/** Several times any real one. A longer step between two addresses speaks against a song. */
export const LONGEST_TRACK = 1024;

/** The share that must be as expected, since people keep these tables by hand. */
const MOST = 0.75;

const hasErrors = (listing: Listing): boolean => listing.diagnostics.some((d) => d.severity === 'error');

/** The share of the bytes after the header that are commands. Zeros at the end do not count. */
function commandShare({ rows }: Listing, header: Header, bytes: Uint8Array): number {
  const end = bytes.findLastIndex((byte) => byte !== 0) + 1;
  const commands = rows.filter(({ opcode, offset }) => opcode !== DATA && offset >= header.size);
  return commands.reduce((sum, { size }) => sum + size, 0) / Math.max(1, end - header.size);
}

/** Whether the table looks as a real one does, as far as the file goes. Its addresses may still be stale. */
function hasOrderlyTable({ starts, size, shape }: Header, bytes: Uint8Array): boolean {
  const stored = starts.slice(0, (bytes.length - (shape.typed ? 2 : 1)) >> 1);
  const steps = stored.slice(1).map((start, index) => start - stored[index]);
  // A step of a whole 256 is what small 32-bit numbers look like when they are read as addresses.
  const likely = steps.filter((step) => step > 0 && step <= LONGEST_TRACK && step % 256 !== 0);
  return stored[0] === size && likely.length > 0 && likely.length >= MOST * steps.length;
}

/** Whether most tracks, in whatever order, start where the header or another track ends. */
function hasTidyTracks(listing: Listing, { starts, size }: Header): boolean {
  const ends = listing.rows.filter(({ opcode }) => endsTrack(opcode)).map((row) => row.offset + row.size);
  const boundaries = new Set([size, ...ends]);
  const tidy = starts.filter((start) => boundaries.has(start));
  return tidy.length >= MOST * starts.length && 2 * new Set(tidy).size >= starts.length;
}

function detectTable(encoding: Encoding, header: Header, bytes: Uint8Array): Fit {
  const { starts, size, entries } = header;
  const isOrderly = hasOrderlyTable(header, bytes);
  const inside = starts.filter((start) => start >= size && start < bytes.length);
  const isCoherent = entries.every((track) => track < starts.length) && 2 * inside.length > starts.length;
  if (header.fault || !isCoherent) return isOrderly ? FIT.damaged : FIT.none;

  // That a track starts right after the header tells what the addresses count from.
  const isAnchored = starts.includes(size);
  const listing = decode(encoding, bytes);
  const isTidy = hasTidyTracks(listing, header);
  if ((isOrderly || isTidy) && !hasErrors(listing) && commandShare(listing, header, bytes) >= MOST) {
    return isAnchored ? FIT.sound : FIT.plausible;
  }
  // An address of 0 is common in any data, unlike one that equals the size of the header.
  const hasTellingAnchor =
    encoding.fields.origin === 'file' ? starts[0] === size : isTidy && new Set(inside).size > 2;
  return isOrderly || (isAnchored && hasTellingAnchor) ? FIT.plausible : FIT.none;
}

/** With a zero for its whole header, a sound effect must be clean, complete and audible to be believed. */
function detectLonePattern(encoding: Encoding, header: Header, bytes: Uint8Array): Fit {
  if (header.fault) return FIT.none;
  const listing = decode(encoding, bytes);
  const kinds = new Set(listing.rows.map(({ opcode }) => opcode.kind));
  const isClean = listing.diagnostics.length === 0 && commandShare(listing, header, bytes) === 1;
  return isClean && kinds.has('wait') && kinds.has('mix') ? FIT.plausible : FIT.none;
}

/** No encoding has a signature, so the structure decides. */
export function detect(encoding: Encoding, bytes: Uint8Array): Fit {
  if (bytes.length > LARGEST_SONG) return FIT.none;
  const header = readHeader(encoding, bytes);
  if (header.shape.table) return detectTable(encoding, header, bytes);
  return header.shape.typed ? detectLonePattern(encoding, header, bytes) : FIT.none;
}
