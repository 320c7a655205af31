import { toS16, u16leAt, u8At } from '../../../base/bytes';
import { clamp } from '../../../base/numbers';
import { PEAK } from './wave';

const ADPCM_HEADER_SIZE = 4;
/** In samples. */
const TRIAL_LENGTH = 64;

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
function adpcmSample(value: number, index: number, nibble: number): number {
  const step = STEPS[index];
  const change =
    (step >> 3) + (nibble & 1) * (step >> 2) + ((nibble >> 1) & 1) * (step >> 1) + ((nibble >> 2) & 1) * step;
  return nibble & 8 ? Math.max(-PEAK, value - change) : Math.min(PEAK, value + change);
}

function nextAdpcmIndex(index: number, nibble: number): number {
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

/** Keeps the nibble that the console's own decoder brings nearest to each sample. */
function encodeFrom(samples: Int16Array, firstIndex: number): { data: Uint8Array; error: number } {
  const data = new Uint8Array(ADPCM_HEADER_SIZE + Math.ceil(samples.length / 2));
  let value = samples[0];
  let index = firstIndex;
  let error = 0;
  data.set([value, value >> 8, index]);
  samples.forEach((sample, i) => {
    const miss = (nibble: number): number => Math.abs(adpcmSample(value, index, nibble) - sample);
    // Each nibble of one sign goes further than the one before it.
    let nibble = sample < value ? 8 : 0;
    while ((nibble & 7) < 7 && miss(nibble + 1) < miss(nibble)) nibble++;
    error += miss(nibble) ** 2;
    data[ADPCM_HEADER_SIZE + (i >> 1)] |= nibble << ((i & 1) * 4);
    value = adpcmSample(value, index, nibble);
    index = nextAdpcmIndex(index, nibble);
  });
  return { data, error };
}

/** The first step size is chosen by trial on the opening, since too small a one smears a sharp attack. */
export function encodeAdpcm(samples: Int16Array): Uint8Array {
  const errors = Array.from(STEPS, (_, index) => encodeFrom(samples.subarray(0, TRIAL_LENGTH), index).error);
  return encodeFrom(samples, errors.indexOf(Math.min(...errors))).data;
}
