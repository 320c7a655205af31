import { u16leAt, u32leAt } from '../../../base/bytes';
import { once, remembered } from '../../../base/cache';
import { decodeAdpcm, encodeAdpcm } from './adpcm';
import { itemWord } from './offset-table';
import { ONE_SHOT, PCM_FIRST_STEP, PEAK, type Wave } from './wave';

export const WAVE_HEADER_SIZE = 12;
export const WORD_SIZE = 4;

export interface Encoding {
  readonly name: string;
  readonly samplesPerWord: number;
  /** Words before the first sample, which the loop start counts too. */
  readonly headerWords: number;
  readonly firstStep: number;
  decode(data: Uint8Array, length: number): Int16Array;
  /** Takes whole words. */
  encode(samples: Int16Array): Uint8Array;
}

const PCM8: Encoding = {
  name: '8-bit PCM',
  samplesPerWord: 4,
  headerWords: 0,
  firstStep: PCM_FIRST_STEP,
  decode: (data, length) => new Int16Array(length).map((_, i) => data[i] << 8),
  encode: (samples) => Uint8Array.from(samples, (sample) => Math.min(PEAK, sample + 0x80) >> 8),
};

export const PCM16: Encoding = {
  name: '16-bit PCM',
  samplesPerWord: 2,
  headerWords: 0,
  firstStep: PCM_FIRST_STEP,
  decode: (data, length) => new Int16Array(length).map((_, i) => data[2 * i] | (data[2 * i + 1] << 8)),
  encode: (samples) => new Uint8Array(2 * samples.length).map((_, i) => samples[i >> 1] >> (8 * (i & 1))),
};

export const ADPCM: Encoding = {
  name: 'IMA ADPCM',
  samplesPerWord: 8,
  headerWords: 1,
  firstStep: 11,
  decode: decodeAdpcm,
  encode: encodeAdpcm,
};

/** By format number. */
export const ENCODINGS: readonly Encoding[] = [PCM8, PCM16, ADPCM];

export interface StoredWave extends Wave {
  /** Its header and data, as far as the file has them. */
  readonly stored: Uint8Array;
  readonly isCut: boolean;
  readonly encoding: string;
}

function readWave(bytes: Uint8Array, offset: number): StoredWave | undefined {
  const dataStart = offset + WAVE_HEADER_SIZE;
  const encoding = offset > 0 && dataStart <= bytes.length ? ENCODINGS.at(bytes[offset]) : undefined;
  if (!encoding) return undefined;
  const loopWords = u16leAt(bytes, offset + 6);
  const claimedWords = loopWords + u32leAt(bytes, offset + 8);
  const words = Math.min(claimedWords, Math.floor((bytes.length - dataStart) / WORD_SIZE));
  const samplesIn = (count: number): number =>
    Math.max(0, count - encoding.headerWords) * encoding.samplesPerWord;
  const length = samplesIn(words);
  const stored = bytes.subarray(offset, dataStart + words * WORD_SIZE);
  return {
    kind: 'sample',
    timer: u16leAt(bytes, offset + 4),
    length,
    loopStart: bytes[offset + 1] !== 0 && samplesIn(loopWords) < length ? samplesIn(loopWords) : ONE_SHOT,
    firstStep: encoding.firstStep,
    samples: once(() => encoding.decode(stored.subarray(WAVE_HEADER_SIZE), length)),
    stored,
    isCut: words < claimedWords,
    encoding: encoding.name,
  };
}

/** Waves do not overlap in a sound file. In a damaged one they may cover it this many times before the rest are refused. */
const MOST_OVERLAP = 4;

/** The waves of an SWAR, each read when it is first asked for. */
export class WaveArchive {
  /** Decoded samples are kept for as long as the bytes are, so that a seek or an edit decodes nothing again. */
  static readonly of = remembered((bytes: Uint8Array) => new WaveArchive(bytes));

  private readonly byOffset = new Map<number, StoredWave | undefined>();
  private bytesLeft: number;

  private constructor(private readonly bytes: Uint8Array) {
    this.bytesLeft = MOST_OVERLAP * bytes.length;
  }

  wave(index: number): StoredWave | undefined {
    const offset = itemWord(this.bytes, index);
    if (!this.byOffset.has(offset)) {
      const wave = readWave(this.bytes, offset);
      this.bytesLeft -= wave?.stored.length ?? 0;
      this.byOffset.set(offset, this.bytesLeft >= 0 ? wave : undefined);
    }
    return this.byOffset.get(offset);
  }
}
