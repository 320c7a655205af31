import { u16leAt } from '../../../base/bytes';
import { DATA } from '../../../kit/listing/commands';
import type { Find, Scanner } from '../../../model/archive';
import { FIT, type Format } from '../../../model/format';
import { LARGEST_SONG, LONGEST_TRACK } from '../decode/detect';
import { CHANNEL_COUNT } from '../layout/encoding';
import { SCORE_TYPE } from '../layout/header-fields';
import type { AtmFormats } from './formats';

/** The Arduboy FX's flash chip. A larger file is no dump of one. */
const LARGEST_DUMP = 16 * 1024 * 1024;
/** A shorter table turns up by chance. */
const FEWEST_TRACKS = 3;
/** Decoding is costly, so data that keeps looking like a header without being one is given up on. */
const MOST_MISSES = 1000;

/** The last address of a table that rises as a real one does. */
function lastAddress(
  bytes: Uint8Array,
  tableAt: number,
  count: number,
  entriesAt: number,
): number | undefined {
  if (count < FEWEST_TRACKS) return undefined;
  let last = u16leAt(bytes, tableAt);
  for (let track = 1; track < count; track++) {
    const address = u16leAt(bytes, tableAt + 2 * track);
    if (address <= last || address > last + LONGEST_TRACK) return undefined;
    last = address;
  }
  const entries = bytes.subarray(entriesAt, entriesAt + CHANNEL_COUNT);
  return entries.every((track) => track < count) ? last : undefined;
}

/** A header at this offset, and how far from it the last track starts. */
function candidateAt(
  formats: AtmFormats,
  bytes: Uint8Array,
  at: number,
): { format: Format; lastStart: number } | undefined {
  if (bytes[at + 1] === 0) {
    if (bytes[at + 2] !== 0) return undefined;
    const tableSize = 2 * bytes[at];
    const last = lastAddress(bytes, at + 1, bytes[at], at + 1 + tableSize);
    if (last === undefined) return undefined;
    return { format: formats.released, lastStart: 1 + tableSize + CHANNEL_COUNT + last };
  }
  const tableSize = 2 * bytes[at + 1];
  if (bytes[at] !== SCORE_TYPE.full || u16leAt(bytes, at + 2) !== 3 + tableSize + CHANNEL_COUNT)
    return undefined;
  const lastStart = lastAddress(bytes, at + 2, bytes[at + 1], at + 3 + tableSize);
  return lastStart === undefined ? undefined : { format: formats.atm2, lastStart };
}

/** A song has no length of its own: it reaches as far as its commands do. Undefined if it is not sound. */
function measure(format: Format, window: Uint8Array): number | undefined {
  const { rows } = format.decode(window, 0);
  const last = rows.findLast(({ opcode }) => opcode !== DATA);
  const size = last ? last.offset + last.size : 0;
  const takesTime = rows.some(({ opcode, tracks }) => opcode.kind === 'wait' && tracks !== 0);
  return takesTime && format.detect(window.subarray(0, size)) === FIT.sound ? size : undefined;
}

/** Finds songs of four channels in a dump of a game. */
export function scannerFor(formats: AtmFormats): Scanner {
  return {
    candidates(bytes, from, to) {
      const offsets: number[] = [];
      if (bytes.length > LARGEST_DUMP) return offsets;
      for (let at = from; at < to; at++)
        if (bytes[at] !== 0 && candidateAt(formats, bytes, at)) offsets.push(at);
      return offsets;
    },
    finds(bytes, offsets) {
      const finds: Find[] = [];
      let [end, misses] = [0, 0];
      for (const offset of offsets) {
        const candidate = offset >= end && misses < MOST_MISSES && candidateAt(formats, bytes, offset);
        if (!candidate) continue;
        const { format, lastStart } = candidate;
        const reach = Math.min(LARGEST_SONG, lastStart + LONGEST_TRACK);
        const size = measure(format, bytes.subarray(offset, offset + reach));
        if (size === undefined) misses++;
        else finds.push({ offset, size, format: format.id });
        end = offset + (size ?? 0);
      }
      return finds;
    },
  };
}
