import { InputError } from '../../../model/diagnostic';
import { LIMITS } from '../../../model/limits';

const WINDOW = 4096;
const SHORTEST_COPY = 3;
/** The BIOS writes two bytes at a time when it unpacks to video memory, and cannot copy from the byte just before. */
const NEAREST = 2;
const MOST_TRIES = 32;
const HASH_BITS = 14;

const LZ10 = 0x10;
/** The size has 24 bits. */
const MOST_BYTES = 0xffffff;

/** Packs in whole words. `type` is the first byte of LZ10 or LZ11, of which only the two-byte copies are used. */
export function packLz(bytes: Uint8Array, type: number): Uint8Array {
  if (bytes.length > Math.min(MOST_BYTES, LIMITS.inflatedBytes))
    throw new InputError(`${bytes.length} bytes are too many to be compressed.`);
  // The length of a copy is stored in four bits, counted from `bias`.
  const bias = type === LZ10 ? 3 : 1;
  const longest = bias + 15;
  const packed = new Uint8Array(12 + Math.ceil((bytes.length * 9) / 8));
  packed.set([type, bytes.length, bytes.length >> 8, bytes.length >> 16]);
  /** By hash, the latest place that starts so; by place, the one before it. */
  const latest = new Int32Array(1 << HASH_BITS).fill(-1);
  const earlier = new Int32Array(bytes.length);
  const hashAt = (at: number): number =>
    Math.imul(bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16), 0x9e3779b1) >>> (32 - HASH_BITS);

  let size = 4;
  let flagsAt = 0;
  for (let at = 0, token = 0; at < bytes.length; token++) {
    if (token % 8 === 0) flagsAt = size++;
    const most = Math.min(longest, bytes.length - at);
    let length = 1;
    let distance = 0;
    let from = latest[hashAt(at)];
    for (let tries = MOST_TRIES; tries > 0 && from >= 0 && at - from <= WINDOW && length < most; tries--) {
      let alike = 0;
      while (alike < most && bytes[from + alike] === bytes[at + alike]) alike++;
      if (alike > length && alike >= SHORTEST_COPY && at - from >= NEAREST) {
        length = alike;
        distance = at - from;
      }
      from = earlier[from];
    }
    if (distance === 0) {
      packed[size++] = bytes[at];
    } else {
      packed[flagsAt] |= 0x80 >> (token % 8);
      packed[size++] = ((length - bias) << 4) | ((distance - 1) >> 8);
      packed[size++] = distance - 1;
    }
    for (const end = at + length; at < end; at++) {
      const hash = hashAt(at);
      earlier[at] = latest[hash];
      latest[hash] = at;
    }
  }
  return packed.slice(0, size + (-size & 3));
}
