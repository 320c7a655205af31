import { hasText, u16leAt, u32leAt, u8At } from '../../../base/bytes';

/** Offsets of the fields that writing a ROM has to keep right. */
export const FIELD = {
  capacity: 0x14,
  fileTable: 0x48,
  usedSize: 0x80,
  checksum: 0x15e,
  usedSizeWithDsi: 0x210,
  /** Where some tools note the place of the signature. */
  signature: 0x1000,
} as const;

/** It lets a game be sent by Download Play, and lies just after the used size. */
export const SIGNATURE_SIZE = 0x88;

const UNIT_CODE = 0x12;
const ARM9 = 0x20;
const BANNER = 0x68;
const HASH_TABLE_SIZE = 0x1f4;
const SMALLEST_HEADER = 0x200;
const FULL_HEADER = 0x4000;
/** The start of a retail ARM9 program is encrypted, and has a checksum in the header. */
const SECURE_AREA_END = 0x8000;
/** Three words may follow the ARM9 program without being counted in its size. */
const ARM9_FOOTER_SIZE = 12;
/** By version. */
const BANNER_SIZES: Readonly<Partial<Record<number, number>>> = { 1: 0x840, 2: 0x940, 3: 0xa40 };
const LARGEST_BANNER = 0x23c0;

/** The fields of an offset and a size: the ARM7 program, the name, file and overlay tables, and a debug program. */
const DS_AREAS = [
  [0x30, 0x3c],
  [0x40, 0x44],
  [0x48, 0x4c],
  [0x50, 0x54],
  [0x58, 0x5c],
  [0x160, 0x164],
];
/** The two DSi programs and the two hash tables. */
const DSI_AREAS = [
  [0x1c0, 0x1cc],
  [0x1d0, 0x1dc],
  [0x1f0, 0x1f4],
  [0x1f8, 0x1fc],
];

export interface Area {
  readonly offset: number;
  readonly size: number;
}

export const endOf = ({ offset, size }: Area): number => offset + size;

/** `homebrew` has DSi programs but no hashes of its files. `enhanced` also runs as a DS game; `exclusive` does not. */
type DsiUse = 'none' | 'homebrew' | 'enhanced' | 'exclusive';

export interface RomHeader {
  /** Up to the first program, which old homebrew has right after the DS's own fields. */
  readonly size: number;
  readonly dsi: DsiUse;
  /** Nothing before this offset may change, apart from tables. */
  readonly protectedEnd: number;
  /** All that the header points at, but for the signature. */
  readonly areas: readonly Area[];
}

function dsiUseOf(rom: Uint8Array, headerSize: number): DsiUse {
  const unit = u8At(rom, UNIT_CODE);
  if ((unit & 2) === 0 || headerSize <= FIELD.usedSizeWithDsi) return 'none';
  if (u32leAt(rom, HASH_TABLE_SIZE) === 0) return 'homebrew';
  return unit === 2 ? 'enhanced' : 'exclusive';
}

export function readRomHeader(rom: Uint8Array): RomHeader {
  const areaAt = ([offset, size]: number[]): Area => ({
    offset: u32leAt(rom, offset),
    size: u32leAt(rom, size),
  });
  const arm9 = areaAt([ARM9, ARM9 + 12]);
  const size = Math.max(SMALLEST_HEADER, Math.min(arm9.offset, FULL_HEADER));
  const dsi = dsiUseOf(rom, size);
  const banner = u32leAt(rom, BANNER);
  const hasFooter = hasText(rom, endOf(arm9), '\x21\x06\xc0\xde');
  const areas = [
    { offset: arm9.offset, size: arm9.size + (hasFooter ? ARM9_FOOTER_SIZE : 0) },
    { offset: banner, size: BANNER_SIZES[u16leAt(rom, banner)] ?? LARGEST_BANNER },
    ...[...DS_AREAS, ...(dsi === 'none' ? [] : DSI_AREAS)].map(areaAt),
  ].filter((area) => area.offset > 0 && area.size > 0);
  const protectedEnd = arm9.offset === FULL_HEADER ? Math.min(SECURE_AREA_END, endOf(arm9)) : size;
  return { size, dsi, protectedEnd, areas: [{ offset: 0, size }, ...areas] };
}

/** CRC-16/MODBUS, which the header has of its own first bytes. */
export function headerChecksum(header: Uint8Array): number {
  let crc = 0xffff;
  for (const byte of header.subarray(0, FIELD.checksum)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xa001 : 0);
  }
  return crc;
}
