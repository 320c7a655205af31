import type { Find } from '../../../model/archive';
import { LIMITS } from '../../../model/limits';
import { claimedSize, FIRST_LITERALS, unpackLz } from './lz';
import { isPackedSdat } from './sdat';
import { sdatSize } from './sdat-layout';
import { dataFileSize, magicAt, signatureOffsets } from './signatures';

/** The DS sound files inside any data, in order, without those that lie inside another. */
export function scanSoundFiles(
  bytes: Uint8Array,
  offsets: readonly number[] = signatureOffsets(bytes),
): Find[] {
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
    const packedAt = FIRST_LITERALS.map((distance) => offset - distance).find(
      (at) => at >= end && isPackedSdat(bytes.subarray(at)),
    );
    if (packedAt === undefined) continue;
    const packed = bytes.subarray(packedAt);
    // The limit is for the whole file, so that thousands of compressed headers cannot each cost it.
    if (unpackedBytes + claimedSize(packed) > LIMITS.inflatedBytes) continue;
    unpackedBytes += claimedSize(packed);
    add(packedAt, unpackLz(packed)?.packedSize ?? 0, 'sdat');
  }
  return finds;
}
