import { littleEndianAt } from '../../../base/bytes';
import { LIMITS } from '../../../model/limits';

const LZ10 = 0x10;
const HEADER_SIZE = 4;
const SHORTEST_COPY = 3;
/** Two bytes give at most 18. */
const GREATEST_RATIO = 9;

/** Packed data shows its first eight bytes as they are from here on, unless they repeat one another. */
export const FIRST_LITERAL = HEADER_SIZE + 1;

export interface Unpacked {
  readonly bytes: Uint8Array;
  /** How many bytes it was packed in. */
  readonly packedSize: number;
}

/** The size that LZ10 data which starts with eight literals claims to unpack to, else 0. */
export function claimedSize(packed: Uint8Array): number {
  return packed[0] === LZ10 && packed[HEADER_SIZE] === 0 ? littleEndianAt(packed, 1, 3) : 0;
}

/** Undoes the compression of the DS's BIOS. Undefined if the data is cut, corrupt or past the limit. */
export function unpackLz10(packed: Uint8Array): Unpacked | undefined {
  const size = claimedSize(packed);
  if (size === 0 || size > Math.min(LIMITS.inflatedBytes, GREATEST_RATIO * packed.length)) return undefined;
  const bytes = new Uint8Array(size);
  let from = HEADER_SIZE;
  let to = 0;
  while (to < size) {
    const flags = packed[from++];
    for (let flag = 0x80; flag > 0 && to < size; flag >>= 1) {
      const isCopy = (flags & flag) !== 0;
      if (from + (isCopy ? 2 : 1) > packed.length) return undefined;
      if (!isCopy) {
        bytes[to++] = packed[from++];
        continue;
      }
      const end = Math.min(size, to + (packed[from] >> 4) + SHORTEST_COPY);
      const distance = (((packed[from] & 0x0f) << 8) | packed[from + 1]) + 1;
      from += 2;
      if (distance > to) return undefined;
      for (; to < end; to++) bytes[to] = bytes[to - distance];
    }
  }
  return { bytes, packedSize: from };
}
