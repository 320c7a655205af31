import { waveBytes } from '../../core/formats/nds/bank/store-wave';
import { ENCODINGS } from '../../core/formats/nds/bank/swar';
import { writeSbnk, writeSwar } from '../../core/formats/nds/bank/write';
import { U16LE } from '../../core/kit/listing/codecs';

const ENCODING_NAMES = ['pcm8', 'pcm16', 'adpcm'] as const;
const REGION_TYPES = { sample: 1, square: 2, noise: 3 } as const;
const DRUM_SET = 16;
const KEY_SPLIT = 17;

export interface SampleSource {
  readonly encoding: (typeof ENCODING_NAMES)[number];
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

export function buildSwar(sources: readonly SampleSource[]): Uint8Array {
  const waves = sources.map(({ encoding, rate, samples, loopStart }) =>
    waveBytes(ENCODINGS[ENCODING_NAMES.indexOf(encoding)], rate, Float32Array.from(samples), loopStart),
  );
  return writeSwar(waves);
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
  return writeSbnk(
    programs.map((program) => program && { type: types[program.type], bytes: programBytes(program) }),
  );
}
