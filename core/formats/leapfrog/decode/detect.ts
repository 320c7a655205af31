import { FIT, type Fit } from '../../../model/format';
import { LIMITS } from '../../../model/limits';
import { type Header, readHeader, usedEntries } from '../layout/structure';
import { endsTrack, NOTE, REST } from '../opcodes';
import { commandAt, trackCommands } from './track-reader';

/** Pointers have 16 bits, and this leaves the last track as much again. */
export const MOST_BYTES_SEARCHED = 0x20000;

/** The offset just past a track's end command, if it has one. */
function trackEnd(bytes: Uint8Array, start: number): number | undefined {
  for (const { opcode, offset, size } of trackCommands(bytes, start))
    if (endsTrack(opcode)) return offset + size;
  return undefined;
}

function pointersOf(header: Header): number[] {
  return usedEntries(header).map(({ pointer }) => pointer);
}

/** The length of the sequence that the bytes start with, if its header is sane and every track has an end. */
export function sequenceSize(bytes: Uint8Array): number | undefined {
  const header = readHeader(bytes);
  const pointers = pointersOf(header);
  if (header.entries.length < header.trackCount || pointers.length === 0) return undefined;
  const searched = bytes.subarray(0, MOST_BYTES_SEARCHED);
  let size = 0;
  for (const pointer of pointers) {
    const end = pointer < header.size ? undefined : trackEnd(searched, pointer);
    if (end === undefined) return undefined;
    size = Math.max(size, end);
  }
  return size;
}

/** Two bytes of LeapPad header prove little, and most bytes read as notes, so more is asked of a broken file. */
function resemblesLeapPad(bytes: Uint8Array, pointers: readonly number[]): boolean {
  const opcode = commandAt(bytes, pointers[0])?.opcode;
  const opensWithSetUp = opcode !== undefined && opcode !== NOTE && opcode !== REST;
  return opensWithSetUp || trackEnd(bytes.subarray(0, MOST_BYTES_SEARCHED), pointers[0]) !== undefined;
}

export function detect(bytes: Uint8Array): Fit {
  const header = readHeader(bytes);
  const pointers = pointersOf(header);
  if (bytes.length > LIMITS.sequenceBytes || header.trackCount > LIMITS.tracks) return FIT.none;
  const followsHeader = Math.min(...pointers) === header.size;
  if (header.kind === 'leappad' && !followsHeader) return FIT.none;
  if (sequenceSize(bytes) !== undefined) return followsHeader ? FIT.sound : FIT.plausible;
  if (header.kind === 'leapster') return pointers.includes(header.size) ? FIT.damaged : FIT.none;
  return pointers[0] === header.size && resemblesLeapPad(bytes, pointers) ? FIT.damaged : FIT.none;
}
