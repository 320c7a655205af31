import { clamp } from '../../../base/numbers';

export const FRAME_SAMPLES = 16;
const GROUP = 8;

/** The bytes of a frame: a header, then 16 values of 4 bits, or of 2 in the small codec. */
export const frameSize = (isSmall: boolean): number => (isSmall ? 5 : 9);

/** `book` has 16 numbers for each predictor: 8 for the sample before last, and 8 for the last. */
export function decodeVadpcm(
  stored: Uint8Array,
  book: Int16Array,
  length: number,
  isSmall: boolean,
): Int16Array {
  const pcm = new Int16Array(Math.ceil(length / FRAME_SAMPLES) * FRAME_SAMPLES);
  const residuals = new Int32Array(GROUP);
  const bits = isSmall ? 2 : 4;
  const predictors = Math.max(1, book.length >> 4);
  for (let start = 0; start < pcm.length; start += GROUP) {
    const frame = (start >> 4) * frameSize(isSmall);
    const shift = stored[frame] >> 4;
    const older = 16 * ((stored[frame] & 15) % predictors);
    const newer = older + GROUP;
    const beforeLast = start > 0 ? pcm[start - 2] : 0;
    const last = start > 0 ? pcm[start - 1] : 0;
    for (let i = 0; i < GROUP; i++) {
      const bit = ((start & GROUP) + i) * bits;
      residuals[i] = ((stored[frame + 1 + (bit >> 3)] << (24 + (bit & 7))) >> (32 - bits)) << shift;
      let prediction = book[older + i] * beforeLast + book[newer + i] * last;
      for (let k = 0; k < i; k++) prediction += book[newer + i - 1 - k] * residuals[k];
      pcm[start + i] = clamp(residuals[i] + Math.floor(prediction / 2048), -0x8000, 0x7fff);
    }
  }
  return pcm.subarray(0, length);
}
