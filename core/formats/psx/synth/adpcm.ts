import { clamp } from '../../../base/numbers';

export const BLOCK_BYTES = 16;
export const BLOCK_SAMPLES = 28;
export const FLAG = { last: 1, repeat: 2, loopStart: 4 } as const;
/** By filter: the weights of the last two outputs, in 64ths. */
export const FILTERS = [
  [0, 0],
  [60, 0],
  [115, -52],
  [98, -55],
  [122, -60],
] as const;
export const LARGEST_SHIFT = 12;
/** Zeros before the first sample, since interpolation looks this far back. */
export const LEAD_IN = 3;
/** The filter's history carries into each turn of a loop. Turns are decoded until it repeats, but no more than this. */
const MOST_TURNS = 4;

export interface Wave {
  /** `LEAD_IN` zeros, then `length` samples. */
  readonly data: Int16Array;
  readonly length: number;
  /** How many samples at the end repeat; 0 if the voice falls silent there. */
  readonly loopLength: number;
}

/** Decodes blocks into `data` from `start`, and returns where they end. The history is what lies before `start`. */
function decodeBlocks(blocks: Uint8Array, data: Int16Array, start: number): number {
  let out = start;
  let last = data[out - 1];
  let beforeLast = data[out - 2];
  for (let at = 0; at < blocks.length; at += BLOCK_BYTES) {
    const shift = Math.min(LARGEST_SHIFT, blocks[at] & 0x0f);
    const [lastWeight, beforeLastWeight] = FILTERS[Math.min(FILTERS.length - 1, blocks[at] >> 4)];
    for (let i = 0; i < BLOCK_SAMPLES; i++) {
      const nibble = blocks[at + 2 + (i >> 1)] >> (4 * (i & 1));
      const prediction = (last * lastWeight + beforeLast * beforeLastWeight + 32) >> 6;
      beforeLast = last;
      last = data[out++] = clamp((((nibble << 28) >> 16) >> shift) + prediction, -32768, 32767);
    }
  }
  return out;
}

const samplesIn = (blocks: Uint8Array): number => (blocks.length / BLOCK_BYTES) * BLOCK_SAMPLES;

/** The blocks that play, and those among them that repeat. */
function splitBlocks(bytes: Uint8Array): { all: Uint8Array; loop: Uint8Array } {
  let end = 0;
  let loopStart = 0;
  let flags = 0;
  for (; end + BLOCK_BYTES <= bytes.length && !(flags & FLAG.last); end += BLOCK_BYTES) {
    flags = bytes[end + 1];
    if (flags & FLAG.loopStart) loopStart = end;
  }
  const repeats = (flags & FLAG.last) !== 0 && (flags & FLAG.repeat) !== 0;
  return { all: bytes.subarray(0, end), loop: bytes.subarray(repeats ? loopStart : end, end) };
}

/** In samples, as stored: once through, and how many at the end repeat. */
export function extentOf(bytes: Uint8Array): Omit<Wave, 'data'> {
  const { all, loop } = splitBlocks(bytes);
  return { length: samplesIn(all), loopLength: samplesIn(loop) };
}

export function decodeWave(bytes: Uint8Array): Wave {
  const { all, loop } = splitBlocks(bytes);
  const loopLength = samplesIn(loop);
  const data = new Int16Array(LEAD_IN + samplesIn(all) + MOST_TURNS * loopLength);
  let end = decodeBlocks(all, data, LEAD_IN);
  const historyRepeats = (): boolean =>
    data.subarray(end - LEAD_IN, end).every((value, i) => value === data[end - loopLength - LEAD_IN + i]);
  for (let turn = 0; turn < MOST_TURNS && !historyRepeats(); turn++) end = decodeBlocks(loop, data, end);
  return { data: data.slice(0, end), length: end - LEAD_IN, loopLength };
}
