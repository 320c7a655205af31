// Makes files in the PSF container, and raw CD images.
import { deflateSync, gzipSync } from 'node:zlib';
import { concatBytes } from '../../core/base/bytes';
import { U32LE } from '../../core/kit/listing/codecs';

export const words = (...values) => values.flatMap((value) => U32LE.write(value));

/** `tags` are text, or bytes in some other encoding. */
export function ripFile(version, program, tags = '', reserved = []) {
  const compressed = program.length > 0 ? deflateSync(program) : Buffer.alloc(0);
  // A gzip file ends in the CRC-32 and the size of its content.
  const checksum = gzipSync(compressed).subarray(-8, -4);
  const header = [...Buffer.from('PSF'), version, ...words(reserved.length, compressed.length), ...checksum];
  return concatBytes([header, reserved, compressed, Buffer.from('[TAG]'), Buffer.from(tags)]);
}

export function psfFile(address, data, tags = '') {
  const header = new Uint8Array(0x800);
  header.set(Buffer.from('PS-X EXE'));
  header.set(words(0x80000000 + address, data.length), 0x18);
  return ripFile(0x01, concatBytes([header, data]), tags);
}

/** The data in raw sectors of 2352 bytes, 2448 with a subchannel, or 2336 without sync and address. */
export function rawDisc(data, { mode = 2, size = 2352 } = {}) {
  const head = [0, ...Array(10).fill(0xff), 0, 0, 2, 0, mode];
  const subheader = mode === 2 ? [0, 0, 8, 0, 0, 0, 8, 0] : [];
  const sectors = Array.from({ length: Math.ceil(data.length / 2048) }, (_, index) => {
    const sector = new Uint8Array(size).fill(0xa5);
    const payload = new Uint8Array(2048);
    payload.set(data.subarray(2048 * index, 2048 * (index + 1)));
    sector.set(concatBytes([size === 2336 ? [] : head, subheader, payload]));
    return sector;
  });
  return concatBytes(sectors);
}
