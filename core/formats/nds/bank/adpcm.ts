import { toS16, u16leAt, u8At } from '../../../base/bytes';
import { clamp } from '../../../base/numbers';
import { PEAK } from './wave';

const ADPCM_HEADER_SIZE = 4;

/** IMA's step sizes. */
// prettier-ignore
const STEPS = Int32Array.of(
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97,
  107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796,
  876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428,
  4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350,
  22385, 24623, 27086, 29794, 32767,
);
const LAST_INDEX = STEPS.length - 1;
const INDEX_CHANGES = Int32Array.of(-1, -1, -1, -1, 2, 4, 6, 8);

/** The sample that a nibble gives after `value`. The hardware rounds each term down by itself. */
export function adpcmSample(value: number, index: number, nibble: number): number {
  const step = STEPS[index];
  const change =
    (step >> 3) + (nibble & 1) * (step >> 2) + ((nibble >> 1) & 1) * (step >> 1) + ((nibble >> 2) & 1) * step;
  return nibble & 8 ? Math.max(-PEAK, value - change) : Math.min(PEAK, value + change);
}

export function nextAdpcmIndex(index: number, nibble: number): number {
  return clamp(index + INDEX_CHANGES[nibble & 7], 0, LAST_INDEX);
}

/** `data` starts with the header word. */
export function decodeAdpcm(data: Uint8Array, length: number): Int16Array {
  const samples = new Int16Array(length);
  let value = toS16(u16leAt(data, 0));
  let index = Math.min(LAST_INDEX, u8At(data, 2) & 0x7f);
  for (let i = 0; i < length; i++) {
    const nibble = (data[ADPCM_HEADER_SIZE + (i >> 1)] >> ((i & 1) * 4)) & 15;
    samples[i] = value = adpcmSample(value, index, nibble);
    index = nextAdpcmIndex(index, nibble);
  }
  return samples;
}
