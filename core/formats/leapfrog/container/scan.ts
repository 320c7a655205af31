import { hasText, u16beAt, u16leAt, u32beAt, u32leAt } from '../../../base/bytes';
import type { Find } from '../../../model/archive';
import { LIMITS } from '../../../model/limits';
import { sequenceSize } from '../decode/detect';
import { LEAPPAD_HEADER_BYTES, LEAPSTER_VERSION } from '../layout/structure';

const LEAPSTER_ROM = { copyright: 0x100, baseAddress: 0x11c, resourceTable: 0x140 };
const ASSET_GROUP = 0x1006;
const SEQUENCE_ASSETS = 6;
const RECORD_BYTES = 8;

/** Where the addresses of the BIOS's and of a cartridge's sequence index are, and what each counts from. */
const LEAPPAD_INDEXES = [
  { field: 0x10120, baseAddress: 0 },
  { field: 0x10124, baseAddress: 0x1400000 },
];

/** The offset of the record with this id, among records that start with one. */
function findRecord(rom: Uint8Array, first: number, count: number, id: number): number | undefined {
  for (let at = first; at < first + count * RECORD_BYTES; at += RECORD_BYTES)
    if (u16leAt(rom, at) === id) return at;
  return undefined;
}

function leapsterStarts(rom: Uint8Array): number[] {
  if (!hasText(rom, LEAPSTER_ROM.copyright, 'Copyright LeapFrog')) return [];
  const follow = (at: number): number => u32leAt(rom, at) - u32leAt(rom, LEAPSTER_ROM.baseAddress);
  const table = follow(LEAPSTER_ROM.resourceTable);
  if (!hasText(rom, table, 'LEAP')) return [];
  const group = findRecord(rom, table + 0x20, u16leAt(rom, table + 6), ASSET_GROUP);
  if (group === undefined) return [];
  const assets = findRecord(rom, follow(group + 4), u16leAt(rom, group + 2), SEQUENCE_ASSETS);
  if (assets === undefined) return [];
  const index = follow(assets + 4);
  const count = Math.min(u32leAt(rom, index + 12), LIMITS.songsPerFile, (rom.length - index - 16) / 4);
  const starts: number[] = [];
  for (let entry = 0; entry < count; entry++) starts.push(follow(index + 16 + 4 * entry));
  return starts.filter((start) => u16leAt(rom, start) === LEAPSTER_VERSION);
}

/** Older ROMs store no count, so an index is read until an entry leads to no header. */
function leapPadStarts(rom: Uint8Array): number[] {
  return LEAPPAD_INDEXES.flatMap(({ field, baseAddress }) => {
    const index = u32beAt(rom, field) - baseAddress;
    const starts: number[] = [];
    while (index > 0 && starts.length < LIMITS.songsPerFile) {
      const distance = u32beAt(rom, index + 4 * starts.length);
      if (distance === 0 || u16beAt(rom, index + distance) !== LEAPPAD_HEADER_BYTES) break;
      starts.push(index + distance);
    }
    return starts;
  });
}

/** The sequences that a Leapster or LeapPad ROM lists. They have no signature to search other data for. */
export function scanRom(rom: Uint8Array): Find[] {
  const starts = [...new Set([...leapsterStarts(rom), ...leapPadStarts(rom)])].sort((a, b) => a - b);
  return starts.flatMap((offset, index) => {
    const size = sequenceSize(rom.subarray(offset, starts.at(index + 1)));
    return size === undefined ? [] : [{ offset, size, format: 'leapfrog' }];
  });
}
