import type { Find } from '../../../model/archive';
import { LIMITS } from '../../../model/limits';
import { claimedSize, FIRST_LITERAL, unpackLz10 } from './lz10';
import { isPackedSdat } from './sdat';
import { sdatSize } from './sdat-layout';
import { dataFileSize, magicAt, signatureOffsets } from './signatures';

/** For one file in all, so that thousands of compressed headers cannot each cost the limit for one. */
const MOST_UNPACKED_BYTES = LIMITS.inflatedBytes;

/** The DS sound files inside any data, in order, without those that lie inside another. */
export function scanSoundFiles(bytes: Uint8Array): Find[] {
  const offsets = signatureOffsets(bytes);
  const finds: Find[] = [];
  let unpackedBytes = 0;
  let end = 0;
  const add = (offset: number, size: number, format: string): void => {
    if (size === 0) return;
    finds.push({ offset, size, format });
    end = offset + size;
  };

  for (const [index, offset] of offsets.entries()) {
    const magic = magicAt(bytes, offset);
    if (offset < end || magic === undefined) continue;
    if (magic !== 'SDAT') {
      // A wrong size field must not swallow the next file.
      add(offset, dataFileSize(bytes.subarray(offset, offsets.at(index + 1))), magic.toLowerCase());
      continue;
    }
    add(offset, sdatSize(bytes.subarray(offset)), 'sdat');
    const packedAt = offset - FIRST_LITERAL;
    if (packedAt < end) continue;
    const packed = bytes.subarray(packedAt);
    if (isPackedSdat(packed) && unpackedBytes < MOST_UNPACKED_BYTES) {
      unpackedBytes += claimedSize(packed);
      add(packedAt, unpackLz10(packed)?.packedSize ?? 0, 'sdat');
    }
  }
  return finds;
}
