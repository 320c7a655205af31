import { concatBytes } from '../../core/base/bytes';
import { clamp } from '../../core/base/numbers';
import { adpcmSample, nextAdpcmIndex } from '../../core/formats/nds/bank/adpcm';
import { TABLE_COUNT, TABLE_START } from '../../core/formats/nds/bank/offset-table';
import { U16LE, U32LE } from '../../core/kit/listing/codecs';

const CLOCK_HZ = 16_756_991;
const ENCODINGS = ['pcm8', 'pcm16', 'adpcm'] as const;
const REGION_TYPES = { sample: 1, square: 2, noise: 3 } as const;
const DRUM_SET = 16;
const KEY_SPLIT = 17;

export interface SampleSource {
  readonly encoding: (typeof ENCODINGS)[number];
  /** Hz. */
  readonly rate: number;
  /** From -1 to 1. Their number and `loopStart` are multiples of 8. */
  readonly samples: readonly number[];
  readonly loopStart?: number;
}

export interface RegionSource {
  readonly type: keyof typeof REGION_TYPES;
  /** The number of a sample in slot 0, or a square wave's duty. */
  readonly wave?: number;
  readonly rootKey: number;
  readonly envelope: readonly [attack: number, decay: number, sustain: number, release: number];
  readonly pan?: number;
}

/** A key split lists its regions by their top keys, and a drum set by their only keys. */
export type ProgramSource =
  | RegionSource
  | { readonly type: 'drums' | 'split'; readonly keys: Readonly<Partial<Record<number, RegionSource>>> };

const ascii = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0));

/** An SBNK or SWAR: a header, a word for each item, then the items. An absent item has the word 0. */
function tableFile(
  magic: string,
  items: readonly (number[] | undefined)[],
  wordOf: (offset: number, index: number) => number,
): Uint8Array {
  let size = TABLE_START + 4 * items.length;
  const words = items.flatMap((item, index) => {
    const word = item ? wordOf(size, index) : 0;
    size += item?.length ?? 0;
    return U32LE.write(word);
  });
  const padding = new Uint8Array(-size & 3);
  size += padding.length;
  const header = [
    ...ascii(magic),
    0xff,
    0xfe,
    0,
    1,
    ...U32LE.write(size),
    16,
    0,
    1,
    0,
    ...ascii('DATA'),
    ...U32LE.write(size - 16),
  ];
  const spare = new Uint8Array(TABLE_COUNT - header.length);
  return concatBytes([
    header,
    spare,
    U32LE.write(items.length),
    words,
    ...items.map((item) => item ?? []),
    padding,
  ]);
}

/** Picks for each sample the nibble that comes closest. */
function encodeAdpcm(samples: readonly number[]): number[] {
  const firstIndex = 40;
  const bytes = [0, 0, firstIndex, 0];
  let [value, index] = [0, firstIndex];
  samples.forEach((sample, at) => {
    const errors = Array.from({ length: 16 }, (_, nibble) =>
      Math.abs(adpcmSample(value, index, nibble) - sample),
    );
    const nibble = errors.indexOf(Math.min(...errors));
    [value, index] = [adpcmSample(value, index, nibble), nextAdpcmIndex(index, nibble)];
    if (at % 2 === 0) bytes.push(nibble);
    else bytes[bytes.length - 1] |= nibble << 4;
  });
  return bytes;
}

function waveBytes({ encoding, rate, samples, loopStart }: SampleSource): number[] {
  const scaled = (peak: number): number[] => samples.map((sample) => Math.round(clamp(sample, -1, 1) * peak));
  const data = {
    pcm8: () => scaled(127).map((sample) => sample & 0xff),
    pcm16: () => scaled(32767).flatMap((sample) => U16LE.write(sample)),
    adpcm: () => encodeAdpcm(scaled(32767)),
  }[encoding]();
  const loopWords = (samples.length - (loopStart ?? 0)) / { pcm8: 4, pcm16: 2, adpcm: 8 }[encoding];
  const fields = [Math.round(rate), Math.round(CLOCK_HZ / rate), data.length / 4 - loopWords];
  return [
    ENCODINGS.indexOf(encoding),
    loopStart === undefined ? 0 : 1,
    ...fields.flatMap((field) => U16LE.write(field)),
    ...U32LE.write(loopWords),
    ...data,
  ];
}

export function buildSwar(samples: readonly SampleSource[]): Uint8Array {
  return tableFile('SWAR', samples.map(waveBytes), (offset) => offset);
}

function regionBytes({ wave = 0, rootKey, envelope, pan = 64 }: RegionSource): number[] {
  return [...U16LE.write(wave), 0, 0, rootKey, ...envelope, pan];
}

function programBytes(program: ProgramSource): number[] {
  if (!('keys' in program)) return regionBytes(program);
  const typedRegion = (key: number): number[] => {
    const region = program.keys[key];
    return region ? [REGION_TYPES[region.type], 0, ...regionBytes(region)] : new Array<number>(12).fill(0);
  };
  const keys = Object.keys(program.keys).map(Number);
  if (program.type === 'split')
    return [...keys, ...new Array<number>(8 - keys.length).fill(0), ...keys.flatMap(typedRegion)];
  const [lowest, highest] = [Math.min(...keys), Math.max(...keys)];
  return [
    lowest,
    highest,
    ...Array.from({ length: highest - lowest + 1 }, (_, i) => typedRegion(lowest + i)).flat(),
  ];
}

export function buildSbnk(byNumber: Readonly<Partial<Record<number, ProgramSource>>>): Uint8Array {
  const programs = Array.from(
    { length: Math.max(...Object.keys(byNumber).map(Number)) + 1 },
    (_, number) => byNumber[number],
  );
  const types = { ...REGION_TYPES, drums: DRUM_SET, split: KEY_SPLIT };
  const items = programs.map((program) => program && programBytes(program));
  return tableFile(
    'SBNK',
    items,
    (offset, number) => (offset << 8) | types[programs[number]?.type ?? 'sample'],
  );
}
