import { concatBytes } from '../../../base/bytes';
import { TABLE_COUNT, TABLE_START } from './offset-table';
import { REGION_SIZE, SPLIT_COUNT, TYPE } from './sbnk';

const FILE_HEADER_SIZE = 0x10;
const WORD_SIZE = 4;

/** A sampled region's fields, as they are stored. */
export interface StoredRegion {
  readonly wave: number;
  readonly slot: number;
  readonly rootKey: number;
  readonly attack: number;
  readonly decay: number;
  readonly sustain: number;
  readonly release: number;
  readonly pan: number;
}

/** Plays its sample as it is: at full level from the start, and with a short release. */
export const PLAIN_REGION: StoredRegion = {
  wave: 0,
  slot: 0,
  rootKey: 60,
  attack: 127,
  decay: 127,
  sustain: 127,
  release: 123,
  pan: 64,
};

/** A program's type and the bytes that its record points to. */
export interface StoredProgram {
  readonly type: number;
  readonly bytes: ArrayLike<number>;
}

export function regionBytes(region: StoredRegion): number[] {
  const { wave, slot, rootKey, attack, decay, sustain, release, pan } = region;
  return [wave & 0xff, wave >> 8, slot, 0, rootKey, attack, decay, sustain, release, pan];
}

const typedRegion = (region: StoredRegion | undefined): number[] =>
  region ? [TYPE.sample, 0, ...regionBytes(region)] : new Array<number>(2 + REGION_SIZE).fill(0);

/** One region for each key from `lowestKey` up, or none for a silent key. */
export function drumSet(lowestKey: number, regions: readonly (StoredRegion | undefined)[]): StoredProgram {
  const keys = [lowestKey, lowestKey + regions.length - 1];
  return { type: TYPE.drumSet, bytes: [...keys, ...regions.flatMap(typedRegion)] };
}

/** Up to SPLIT_COUNT regions from low to high, each with its highest key. */
export function keySplit(
  splits: readonly (readonly [highestKey: number, region: StoredRegion])[],
): StoredProgram {
  if (splits.length === 1) return { type: TYPE.sample, bytes: regionBytes(splits[0][1]) };
  const tops = Array.from({ length: SPLIT_COUNT }, (_, index) => splits.at(index)?.[0] ?? 0);
  return { type: TYPE.keySplit, bytes: [...tops, ...splits.flatMap(([, region]) => typedRegion(region))] };
}

/** A file of one DATA block: a table with a word for each item, then the items. */
function tableFile(
  magic: string,
  items: readonly (ArrayLike<number> | undefined)[],
  wordFor: (offset: number, index: number) => number,
): Uint8Array {
  const head = new Uint8Array(TABLE_START + WORD_SIZE * items.length);
  const view = new DataView(head.buffer);
  let size = head.length;
  items.forEach((item, index) => {
    if (item) view.setUint32(TABLE_START + WORD_SIZE * index, wordFor(size, index), true);
    size += item?.length ?? 0;
  });
  const padding = new Uint8Array(-size & (WORD_SIZE - 1));
  size += padding.length;
  head.set(Array.from(`${magic}\xff\xfe\x00\x01\0\0\0\0\x10\0\x01\0DATA`, (letter) => letter.charCodeAt(0)));
  view.setUint32(0x08, size, true);
  view.setUint32(0x14, size - FILE_HEADER_SIZE, true);
  view.setUint32(TABLE_COUNT, items.length, true);
  return concatBytes([head, ...items.map((item) => item ?? []), padding]);
}

/** By program number. */
export function writeSbnk(programs: readonly (StoredProgram | undefined)[]): Uint8Array {
  const items = Array.from(programs, (program) => program?.bytes);
  return tableFile('SBNK', items, (offset, index) => offset * 256 + (programs[index]?.type ?? 0));
}

/** Each wave with its header, by its number. */
export function writeSwar(waves: readonly (Uint8Array | undefined)[]): Uint8Array {
  return tableFile('SWAR', Array.from(waves), (offset) => offset);
}
