import { concatBytes } from '../../../base/bytes';
import { clamp } from '../../../base/numbers';
import { recast } from '../../../kit/instruments/recast';
import type { Recording } from '../../../model/bank-maker';
import { type Encoding, ENCODINGS, WAVE_HEADER_SIZE, WORD_SIZE } from './swar';
import { CLOCK_RATE, CYCLES_PER_SAMPLE, PEAK } from './wave';

/** Hz. The mixer takes no more of a wave than this, so a higher rate only wastes memory. */
export const MIXER_RATE = CLOCK_RATE / CYCLES_PER_SAMPLE;
const LARGEST_FIELD = 0xffff;
/** Hz. Below this the timer would not fit its field. */
const LOWEST_RATE = 300;

export interface WaveOrder {
  readonly recording: Recording;
  readonly encoding: Encoding;
  /** How far above its own rate the recording is to sound at the root key. */
  readonly cents: number;
  readonly gain: number;
  /** Hz. */
  readonly highestRate: number;
  /** Of the recording's samples, if the rest is never heard. */
  readonly needed?: number;
}

export interface PlannedWave {
  /** In bytes, with its header; Infinity if its loop starts too late for the header to say. */
  readonly size: number;
  /** Hz. */
  readonly rate: number;
  write(): Uint8Array;
}

const wordsBefore = (sample: number, { headerWords, samplesPerWord }: Encoding): number =>
  headerWords + sample / samplesPerWord;

/** A wave with its header. The samples are from -1 to 1, and their number and `loopStart` are whole words. */
export function waveBytes(
  encoding: Encoding,
  rate: number,
  samples: Float32Array,
  loopStart?: number,
): Uint8Array {
  const loopWords = wordsBefore(loopStart ?? 0, encoding);
  const header = new DataView(new ArrayBuffer(WAVE_HEADER_SIZE));
  header.setUint8(0, ENCODINGS.indexOf(encoding));
  header.setUint8(1, loopStart === undefined ? 0 : 1);
  header.setUint16(2, Math.round(rate), true);
  header.setUint16(4, Math.round(CLOCK_RATE / rate), true);
  header.setUint16(6, loopWords, true);
  header.setUint32(8, wordsBefore(samples.length, encoding) - loopWords, true);
  const levels = new Int16Array(samples.map((sample) => Math.round(clamp(sample, -1, 1) * PEAK)));
  return concatBytes([new Uint8Array(header.buffer), encoding.encode(levels)]);
}

export function planWave({ recording, encoding, cents, gain, highestRate, needed }: WaveOrder): PlannedWave {
  const tunedRate = recording.rate * 2 ** (cents / 1200);
  const wantedStep = tunedRate / Math.max(LOWEST_RATE, Math.min(tunedRate, highestRate));
  const cast = recast(recording, wantedStep, encoding.samplesPerWord, needed);
  const rate = tunedRate / cast.step;
  const fits = wordsBefore(cast.loopStart ?? 0, encoding) <= LARGEST_FIELD;
  return {
    size: fits ? WAVE_HEADER_SIZE + WORD_SIZE * wordsBefore(cast.length, encoding) : Infinity,
    rate: Math.round(rate),
    write: () =>
      waveBytes(
        encoding,
        rate,
        cast.samples().map((sample) => sample * gain),
        cast.loopStart,
      ),
  };
}
