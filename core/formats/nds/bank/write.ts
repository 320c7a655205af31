import { concatBytes } from '../../../base/bytes';
import { itemCount, TABLE_COUNT, TABLE_START } from './offset-table';
import { REGION_SIZE, SPLIT_COUNT, TYPE } from './sbnk';
import { WORD_SIZE } from './swar';

const FILE_HEADER_SIZE = 0x10;
/** A program's word has its type below its offset. */
const SBNK_OFFSET_UNIT = 0x100;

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

/** Pads the parts to whole words, and puts the sizes and the count of items into the header that they start with. */
function joined(parts: readonly ArrayLike<number>[], count: number): Uint8Array {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  const bytes = concatBytes([...parts, new Uint8Array(-size & (WORD_SIZE - 1))]);
  const view = new DataView(bytes.buffer);
  view.setUint32(0x08, bytes.length, true);
  view.setUint32(0x14, bytes.length - FILE_HEADER_SIZE, true);
  view.setUint32(TABLE_COUNT, count, true);
  return bytes;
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
  head.set(Array.from(`${magic}\xff\xfe\x00\x01\0\0\0\0\x10\0\x01\0DATA`, (letter) => letter.charCodeAt(0)));
  return joined([head, ...items.map((item) => item ?? [])], items.length);
}

/** By program number. */
export function writeSbnk(programs: readonly (StoredProgram | undefined)[]): Uint8Array {
  const items = Array.from(programs, (program) => program?.bytes);
  return tableFile(
    'SBNK',
    items,
    (offset, index) => offset * SBNK_OFFSET_UNIT + (programs[index]?.type ?? 0),
  );
}

/** Each wave with its header, by its number. */
export function writeSwar(waves: readonly (Uint8Array | undefined)[]): Uint8Array {
  return tableFile('SWAR', Array.from(waves), (offset) => offset);
}

/** Moves, in the table, the offset of each item that lies at or after `from`. */
function moveItems(bytes: Uint8Array, unit: number, from: number, distance: number): Uint8Array {
  const view = new DataView(bytes.buffer);
  for (let at = TABLE_START, end = at + WORD_SIZE * itemCount(bytes); at < end; at += WORD_SIZE) {
    const word = view.getUint32(at, true);
    if (word >= from * unit) view.setUint32(at, word + distance * unit, true);
  }
  return bytes;
}

function withItemAdded(file: Uint8Array, unit: number, type: number, item: ArrayLike<number>): Uint8Array {
  const count = itemCount(file);
  const tableEnd = TABLE_START + WORD_SIZE * count;
  const rest = file.subarray(tableEnd);
  const padding = new Uint8Array(-file.length & (WORD_SIZE - 1));
  const bytes = joined(
    [file.subarray(0, tableEnd), new Uint8Array(WORD_SIZE), rest, padding, item],
    count + 1,
  );
  new DataView(bytes.buffer).setUint32(tableEnd, (file.length + padding.length) * unit + type, true);
  return moveItems(bytes, unit, tableEnd, WORD_SIZE);
}

export const withProgramAdded = (sbnk: Uint8Array, { type, bytes }: StoredProgram): Uint8Array =>
  withItemAdded(sbnk, SBNK_OFFSET_UNIT, type, bytes);

export const withWaveAdded = (swar: Uint8Array, wave: Uint8Array): Uint8Array =>
  withItemAdded(swar, 1, 0, wave);

/** The waves stay in order, since a game that loads one alone takes its size from the next one's offset. */
export function withWaveReplaced(
  swar: Uint8Array,
  offset: number,
  size: number,
  wave: Uint8Array,
): Uint8Array {
  const bytes = joined([swar.subarray(0, offset), wave, swar.subarray(offset + size)], itemCount(swar));
  return moveItems(bytes, 1, offset + size, wave.length - size);
}
