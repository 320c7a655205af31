import { littleEndianAt, u32leAt, u8At } from '../../../base/bytes';
import { LIMITS } from '../../../model/limits';

const KINDS = { lz10: 0x10, lz11: 0x11 };
/** A size of 0 in the short header means that four more bytes hold it. */
const HEADER_SIZES = { short: 4, long: 8 };
/** Two bytes of LZ10 give at most 18, and four of LZ11 at most 65,808. */
const GREATEST_RATIOS = { lz10: 9, lz11: 16_452 };

/** Where packed data may show its first eight bytes as they are: after either header and one byte of flags. */
export const FIRST_LITERALS = [HEADER_SIZES.short + 1, HEADER_SIZES.long + 1];

export interface Unpacked {
  readonly bytes: Uint8Array;
  /** How many bytes it was packed in. */
  readonly packedSize: number;
}

const headerSize = (packed: Uint8Array): number =>
  littleEndianAt(packed, 1, 3) === 0 ? HEADER_SIZES.long : HEADER_SIZES.short;

/** Where packed data shows its first eight bytes as they are, unless they repeat one another. */
export const firstLiteral = (packed: Uint8Array): number => headerSize(packed) + 1;

/** The size that LZ10 or LZ11 data which starts with eight literals claims to unpack to, else 0. */
export function claimedSize(packed: Uint8Array): number {
  if ((packed[0] !== KINDS.lz10 && packed[0] !== KINDS.lz11) || packed[headerSize(packed)] !== 0) return 0;
  return littleEndianAt(packed, 1, 3) || u32leAt(packed, HEADER_SIZES.short);
}

/** How long a copy is, and how many bytes say so. The last 12 bits of those bytes are its distance. */
function copyAt(packed: Uint8Array, at: number): [length: number, size: number] {
  const head = packed[at] >> 4;
  if (packed[0] === KINDS.lz10) return [head + 3, 2];
  if (head > 1) return [head + 1, 2];
  const bits = ((packed[at] & 0x0f) << 16) | (u8At(packed, at + 1) << 8) | u8At(packed, at + 2);
  return head === 0 ? [(bits >> 12) + 0x11, 3] : [(bits >> 4) + 0x111, 4];
}

/** Undoes the DS's two LZ compressions. Undefined if the data is cut, corrupt or past the limit. */
export function unpackLz(packed: Uint8Array): Unpacked | undefined {
  const size = claimedSize(packed);
  const ratio = packed[0] === KINDS.lz10 ? GREATEST_RATIOS.lz10 : GREATEST_RATIOS.lz11;
  if (size === 0 || size > Math.min(LIMITS.inflatedBytes, ratio * packed.length)) return undefined;
  const bytes = new Uint8Array(size);
  let from = headerSize(packed);
  let to = 0;
  while (to < size) {
    const flags = packed[from++];
    for (let flag = 0x80; flag > 0 && to < size; flag >>= 1) {
      if (from >= packed.length) return undefined;
      if ((flags & flag) === 0) {
        bytes[to++] = packed[from++];
        continue;
      }
      const [length, copySize] = copyAt(packed, from);
      from += copySize;
      const distance = (((packed[from - 2] & 0x0f) << 8) | packed[from - 1]) + 1;
      if (from > packed.length || distance > to) return undefined;
      for (const end = Math.min(size, to + length); to < end; to++) bytes[to] = bytes[to - distance];
    }
  }
  return { bytes, packedSize: from };
}
