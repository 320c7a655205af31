import { u16beAt, u32beAt, u32leAt } from '../../../base/bytes';
import { LIMITS } from '../../../model/limits';
import { ASSET, type LeapsterRom } from '../layout/leapster-rom';
import { LEAPPAD_HEADER_BYTES } from '../layout/structure';

/** An entry of an index of sequences. */
export interface Listed {
  /** The offset of the entry itself. */
  readonly entry: number;
  /** The offset that it leads to, which may lie outside the ROM. */
  readonly start: number;
}

const LEAPPAD_BASE_ADDRESS = 0x1014c;
const LEAPPAD_CARTRIDGE = 0x1400000;
/** Where the addresses of a BIOS's and of a cartridge's two indexes are, and where such a ROM usually starts. */
const LEAPPAD_INDEXES = [
  { field: 0x10120, usualBase: 0 },
  { field: 0x1019c, usualBase: 0 },
  { field: 0x10124, usualBase: LEAPPAD_CARTRIDGE },
  { field: 0x101a0, usualBase: LEAPPAD_CARTRIDGE },
];
const NO_INDEX = [0, 0xffffffff];

export function leapsterSequences(rom: LeapsterRom): Listed[] {
  const entries = rom.indexes(ASSET.sequences).flat();
  return entries
    .filter((entry) => u32leAt(rom.bytes, entry) !== 0)
    .map((entry) => ({ entry, start: rom.follow(entry) }));
}

/** Older ROMs store no count, so an index is read until an entry leads to no header. Its distances are signed. */
function readLeapPadIndex(rom: Uint8Array, index: number): Listed[] {
  const listed: Listed[] = [];
  for (let entry = index; index > 0 && listed.length < LIMITS.songsPerFile; entry += 4) {
    const start = index + (u32beAt(rom, entry) | 0);
    if (start === index || u16beAt(rom, start) !== LEAPPAD_HEADER_BYTES) break;
    listed.push({ entry, start });
  }
  return listed;
}

export function leapPadSequences(rom: Uint8Array): Listed[] {
  return LEAPPAD_INDEXES.flatMap(({ field, usualBase }) => {
    const address = u32beAt(rom, field);
    if (NO_INDEX.includes(address)) return [];
    const listed = readLeapPadIndex(rom, address - u32beAt(rom, LEAPPAD_BASE_ADDRESS));
    return listed.length > 0 ? listed : readLeapPadIndex(rom, address - usualBase);
  });
}
