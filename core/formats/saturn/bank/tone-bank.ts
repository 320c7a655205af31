import { toS8, u16beAt, u8At } from '../../../base/bytes';
import { remembered } from '../../../base/cache';
import { hexOffset } from '../../../base/numbers';
import type { Diagnostic } from '../../../model/diagnostic';
import type { NamedFile } from '../../../model/song';
import { type Layer, LAYER_BYTES, type LayerTables, readLayer, SOURCE } from './layer';

export interface Voice {
  /** Semitones. */
  readonly bendRange: number;
  readonly volumeBias: number;
  readonly layers: readonly Layer[];
}

export interface ToneBank {
  readonly bytes: Uint8Array;
  /** By program. */
  readonly voices: readonly Voice[];
  /** The bytes that its tables and samples take. More than it has, if it is cut short. */
  readonly size: number;
  /** Whether its volume biases overflow the loudness formula of drivers 2.x, so that it must be for 1.x. */
  readonly needsOldDriver: boolean;
  /** The levels and pans of the DSP's returns, a byte each. Undefined past the end of the table. */
  mixerAt(index: number): Uint8Array | undefined;
}

/** The header has an offset for each of these, in order: mixers, velocity curves, pitch envelopes, vibratos. */
const ENTRY_BYTES = [18, 10, 10, 4];
const VOICE_LIST = 2 * ENTRY_BYTES.length;
const MOST_VOICES = 128;
const VOICE_HEADER_BYTES = 4;
const TWO_OCTAVE_BEND = 13;

/** The count is stored less one, and a negative number is an empty voice. */
const layerCount = (bytes: Uint8Array, voice: number): number =>
  Math.max(0, toS8(u8At(bytes, voice + 2)) + 1);
const voiceEnd = (bytes: Uint8Array, voice: number): number =>
  voice + VOICE_HEADER_BYTES + LAYER_BYTES * layerCount(bytes, voice);

/** Whether a tone bank starts at `at`. It has no magic, so its tables and voices must fit together. */
export function isToneBank(bytes: Uint8Array, at = 0): boolean {
  const mixers = u16beAt(bytes, at);
  if (mixers % 2 !== 0 || mixers <= VOICE_LIST || mixers > VOICE_LIST + 2 * MOST_VOICES) return false;
  const word = (index: number): number => u16beAt(bytes, at + 2 * index);
  const tablesFit = ENTRY_BYTES.every((entryBytes, table) => {
    const size = word(table + 1) - word(table);
    return size > 0 && size % entryBytes === 0;
  });
  if (!tablesFit) return false;
  let end = at + word(ENTRY_BYTES.length);
  for (let index = ENTRY_BYTES.length; 2 * index < mixers; index++) {
    if (at + word(index) !== end) return false;
    end = voiceEnd(bytes, end);
  }
  return end <= bytes.length;
}

function tableOf(bytes: Uint8Array, table: number): (index: number) => Uint8Array | undefined {
  return (index) => {
    const start = u16beAt(bytes, 2 * table) + index * ENTRY_BYTES[table];
    const end = start + ENTRY_BYTES[table];
    return end <= u16beAt(bytes, 2 * table + 2) ? bytes.subarray(start, end) : undefined;
  };
}

function readVoice(bytes: Uint8Array, at: number, tables: LayerTables): Voice {
  const range = bytes[at] & 15;
  return {
    bendRange: range === TWO_OCTAVE_BEND ? 24 : range,
    volumeBias: toS8(bytes[at + 3]),
    layers: Array.from({ length: layerCount(bytes, at) }, (_, index) => {
      const start = at + VOICE_HEADER_BYTES + index * LAYER_BYTES;
      return readLayer(bytes.subarray(start, start + LAYER_BYTES), index, tables);
    }),
  };
}

function parse(bytes: Uint8Array): ToneBank {
  const tables = {
    velocityCurve: tableOf(bytes, 1),
    pitchEnvelope: tableOf(bytes, 2),
    vibrato: tableOf(bytes, 3),
  };
  const voices: Voice[] = [];
  let size = 0;
  let needsOldDriver = false;
  for (let pointer = VOICE_LIST; pointer < u16beAt(bytes, 0); pointer += 2) {
    const at = u16beAt(bytes, pointer);
    const voice = readVoice(bytes, at, tables);
    voices.push(voice);
    size = Math.max(size, voiceEnd(bytes, at));
    for (const { sample, totalLevel } of voice.layers) {
      if (sample.source === SOURCE.memory && sample.end > 0) {
        size = Math.max(size, sample.offset + sample.end * sample.bytesPerSample);
      }
      const loudness = 255 - totalLevel + voice.volumeBias;
      needsOldDriver ||= loudness < 0 || loudness > 255;
    }
  }
  return { bytes, voices, size, needsOldDriver, mixerAt: tableOf(bytes, 0) };
}

/** Undefined if the bytes are not a tone bank. Remembered, since every seek starts the song anew. */
export const readToneBank = remembered((bytes: Uint8Array): ToneBank | undefined =>
  isToneBank(bytes) ? parse(bytes) : undefined,
);

/** What is wrong with some files as tone banks. */
export function faultsOf(files: readonly NamedFile[]): Diagnostic[] {
  return files.flatMap(({ name, bytes }): Diagnostic[] => {
    const size = readToneBank(bytes)?.size;
    if (size !== undefined && size <= bytes.length) return [];
    const message =
      size === undefined
        ? `${name} is not a Saturn tone bank.`
        : `${name} is cut short: it ends at ${hexOffset(bytes.length)}, but its samples go on to ${hexOffset(size)}.`;
    return [{ severity: 'warning', offset: 0, size: 0, message }];
  });
}

export interface ToneBankFind {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** The first `most` tone banks that lie wholly within some bytes. */
export function scanForToneBanks(bytes: Uint8Array, most: number): ToneBankFind[] {
  const finds: ToneBankFind[] = [];
  for (let offset = 0; offset < bytes.length && finds.length < most; offset++) {
    if (bytes[offset] > 1 || !isToneBank(bytes, offset)) continue;
    const { size, voices } = parse(bytes.subarray(offset));
    const hasLayers = voices.some(({ layers }) => layers.length > 0);
    if (hasLayers && offset + size <= bytes.length)
      finds.push({ offset, bytes: bytes.subarray(offset, offset + size) });
    offset += size - 1;
  }
  return finds;
}
