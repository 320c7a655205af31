import { hasText, u16leAt, u32leAt } from '../../../base/bytes';
import type { BankFile } from '../../../model/song';

/** The slots of a bank's files: a VAB or VH, and after a VH its VB. */
export const SLOT = { header: 0, body: 1 } as const;
/** The sample number of a tone that plays the noise generator. */
export const NOISE = 255;
const PROGRAMS = 128;

const PROGRAM_TABLE = 32;
const PROGRAM_BYTES = 16;
const TONES_PER_BLOCK = 16;
const TONE_BYTES = 32;
const SIZE_ENTRIES = 256;
/** Banks before this version have half the programs, and count sample sizes in smaller units. */
const FIRST_LARGE_VERSION = 5;

export interface Tone {
  readonly priority: number;
  /** Has `REVERB_MODE` set if the tone goes to the reverb. */
  readonly mode: number;
  readonly volume: number;
  readonly pan: number;
  /** The key at which the sample plays at 44100 Hz. */
  readonly centreKey: number;
  /** Upward, in 128ths of a semitone. */
  readonly fineTune: number;
  readonly lowestKey: number;
  readonly highestKey: number;
  /** Semitones. */
  readonly bendDown: number;
  readonly bendUp: number;
  readonly adsr1: number;
  readonly adsr2: number;
  /** From 1. */
  readonly sample: number;
}

export interface Program {
  readonly volume: number;
  readonly pan: number;
  readonly tones: readonly Tone[];
}

/** Where the parts of a bank lie, from its magic. */
export interface VabLayout {
  readonly programCount: number;
  readonly blockCount: number;
  readonly toneBlocks: number;
  readonly sizeTable: number;
  readonly headerSize: number;
  /** In bytes, by sample number. */
  readonly sampleSizes: readonly number[];
  readonly bodySize: number;
}

export interface Bank {
  readonly layout: VabLayout;
  readonly volume: number;
  /** By program number. */
  readonly programs: readonly Program[];
  /** The ADPCM blocks of each sample, by its number, as far as the file has them. */
  readonly samples: readonly Uint8Array[];
  /** How many bytes of samples the header promises and the files lack. */
  readonly missingBytes: number;
}

export function hasVabMagic(bytes: Uint8Array, at = 0): boolean {
  return hasText(bytes, at, 'pBAV');
}

/** Undefined unless the bytes start with a whole header. */
export function readLayout(bytes: Uint8Array): VabLayout | undefined {
  const isLarge = u32leAt(bytes, 4) >= FIRST_LARGE_VERSION;
  const programCount = isLarge ? PROGRAMS : PROGRAMS / 2;
  const blockCount = u16leAt(bytes, 18);
  const toneBlocks = PROGRAM_TABLE + programCount * PROGRAM_BYTES;
  const sizeTable = toneBlocks + blockCount * TONES_PER_BLOCK * TONE_BYTES;
  const headerSize = sizeTable + 2 * SIZE_ENTRIES;
  if (!hasVabMagic(bytes) || blockCount > programCount || headerSize > bytes.length) return undefined;
  const sampleSizes = Array.from(
    { length: Math.min(SIZE_ENTRIES, u16leAt(bytes, 22) + 1) },
    (_, sample) => u16leAt(bytes, sizeTable + 2 * sample) * (isLarge ? 8 : 4),
  );
  const bodySize = sampleSizes.reduce((sum, size) => sum + size, 0);
  return { programCount, blockCount, toneBlocks, sizeTable, headerSize, sampleSizes, bodySize };
}

const sevenBits = (value: number): number => Math.min(127, value);

function toneAt(bytes: Uint8Array, at: number): Tone {
  return {
    priority: bytes[at],
    mode: bytes[at + 1],
    volume: sevenBits(bytes[at + 2]),
    pan: sevenBits(bytes[at + 3]),
    centreKey: bytes[at + 4],
    fineTune: bytes[at + 5],
    lowestKey: bytes[at + 6],
    highestKey: bytes[at + 7],
    bendDown: bytes[at + 12],
    bendUp: bytes[at + 13],
    adsr1: u16leAt(bytes, at + 16),
    adsr2: u16leAt(bytes, at + 18),
    sample: u16leAt(bytes, at + 22),
  };
}

/** Only programs that have tones take up a block of them. */
function readPrograms(bytes: Uint8Array, layout: VabLayout): Program[] {
  let block = 0;
  return Array.from({ length: PROGRAMS }, (_, number): Program => {
    const at = PROGRAM_TABLE + number * PROGRAM_BYTES;
    if (number >= layout.programCount) return { volume: 0, pan: 0, tones: [] };
    const count = block < layout.blockCount ? Math.min(TONES_PER_BLOCK, bytes[at]) : 0;
    const first = layout.toneBlocks + block * TONES_PER_BLOCK * TONE_BYTES;
    if (count > 0) block++;
    const tones = Array.from({ length: count }, (_tone, index) => toneAt(bytes, first + index * TONE_BYTES));
    return { volume: sevenBits(bytes[at + 1]), pan: sevenBits(bytes[at + 4]), tones };
  });
}

export function bytesInSlot(files: readonly BankFile[], wanted: number): Uint8Array | undefined {
  return files.find(({ slot }) => slot === wanted)?.bytes;
}

/** Undefined if there is no readable header. */
export function readBank(files: readonly BankFile[]): Bank | undefined {
  const bytes = bytesInSlot(files, SLOT.header);
  const layout = bytes && readLayout(bytes);
  if (!layout) return undefined;
  const body = bytesInSlot(files, SLOT.body) ?? bytes.subarray(layout.headerSize);
  let end = 0;
  return {
    layout,
    volume: sevenBits(bytes[24]),
    programs: readPrograms(bytes, layout),
    samples: layout.sampleSizes.map((size) => body.subarray(end, (end += size))),
    missingBytes: Math.max(0, layout.bodySize - body.length),
  };
}

export function tonesFor({ programs }: Bank, program: number, key: number): Tone[] {
  return programs[program].tones.filter(({ lowestKey, highestKey }) => key >= lowestKey && key <= highestKey);
}
