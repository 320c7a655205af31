import { concatBytes, sameBytes, u32leAt } from '../../../base/bytes';
import { InputError } from '../../../model/diagnostic';
import {
  blockFields,
  blockOffset,
  FAT_RECORD_SIZE,
  type FatRecord,
  fatRecords,
  SDAT_HEADER_SIZE,
} from './sdat-layout';
import { FILE_SIZE_FIELD } from './signatures';

/** Files start on multiples of this, and whatever moves keeps its place within them. */
const ALIGNMENT = 32;

interface Extent {
  readonly offset: number;
  readonly size: number;
}

const endOf = ({ offset, size }: Extent): number => offset + size;
const paddingTo = (size: number, remainder = 0): number =>
  (((remainder - size) % ALIGNMENT) + ALIGNMENT) % ALIGNMENT;

/** The header, the tables and every other file: all that replacing one file has to leave alone. */
function occupiedBesides(bytes: Uint8Array, records: readonly FatRecord[], own: FatRecord): Extent[] {
  const tables = (['SYMB', 'INFO', 'FAT '] as const).flatMap((name) => {
    const offset = blockOffset(bytes, name);
    return offset === undefined ? [] : [{ offset, size: u32leAt(bytes, blockFields(bytes)[name] + 4) }];
  });
  const fatEntries = { offset: records[0].at, size: FAT_RECORD_SIZE * records.length };
  const others = records.filter((record) => record !== own && record.size > 0);
  return [{ offset: 0, size: SDAT_HEADER_SIZE }, fatEntries, ...tables, ...others];
}

/** The bytes of a file with the zeros that pad it, or undefined if it shares some with anything else. */
function ownSpace(bytes: Uint8Array, record: FatRecord, occupied: readonly Extent[]): Extent | undefined {
  const { offset } = record;
  if (record.size === 0 || occupied.some((other) => other.offset < endOf(record) && endOf(other) > offset)) {
    return undefined;
  }
  const limit = occupied.reduce(
    (nearest, other) => (other.offset > offset ? Math.min(nearest, other.offset) : nearest),
    endOf(record) + paddingTo(record.size),
  );
  let end = endOf(record);
  while (end < limit && bytes[end] === 0) end++;
  return { offset, size: end - offset };
}

/** Corrects every offset and size in `rebuilt` for what was put in place of `space`. */
function fixTables(old: Uint8Array, rebuilt: Uint8Array, space: Extent, placed: FatRecord): void {
  const growth = rebuilt.length - old.length;
  const moved = (offset: number): number => (offset >= endOf(space) ? offset + growth : offset);
  const view = new DataView(rebuilt.buffer);
  const write = (oldPlace: number, value: number): void => view.setUint32(moved(oldPlace), value, true);
  const grow = (oldPlace: number): void => write(oldPlace, u32leAt(old, oldPlace) + growth);

  grow(FILE_SIZE_FIELD);
  for (const field of Object.values(blockFields(old))) write(field, moved(u32leAt(old, field)));
  const fileBlock = blockOffset(old, 'FILE');
  if (fileBlock !== undefined && fileBlock + 8 <= space.offset) {
    grow(blockFields(old).FILE + 4);
    grow(fileBlock + 4);
  }
  for (const { at, offset } of fatRecords(old)) write(at, moved(offset));
  write(placed.at, placed.offset);
  write(placed.at + 4, placed.size);
}

/**
 * An SDAT with one file replaced. What follows the file moves by whole alignments, and no other byte changes but
 * offsets and sizes. A file that shares its bytes with another leaves them to it and goes to the end.
 */
export function replaceFile(bytes: Uint8Array, fileId: number, content: Uint8Array): Uint8Array {
  const records = fatRecords(bytes);
  const record = records[fileId];
  if (sameBytes(bytes.subarray(record.offset, endOf(record)), content)) return bytes;
  if (records.some((other) => other.size > 0 && endOf(other) > bytes.length)) {
    throw new InputError('This SDAT is cut short, so it cannot be rebuilt. Extract the song and edit that.');
  }

  const occupied = occupiedBesides(bytes, records, record);
  const inPlace = ownSpace(bytes, record, occupied);
  const usedEnd = occupied.reduce(
    (end, other) => Math.max(end, endOf(other)),
    u32leAt(bytes, FILE_SIZE_FIELD),
  );
  const space = inPlace ?? { offset: Math.min(bytes.length, usedEnd), size: 0 };
  const lead = inPlace ? 0 : paddingTo(space.offset);
  const trail = paddingTo(content.length, space.size);
  const rebuilt = concatBytes([
    bytes.subarray(0, space.offset),
    new Uint8Array(lead),
    content,
    new Uint8Array(trail),
    bytes.subarray(endOf(space)),
  ]);
  fixTables(bytes, rebuilt, space, { at: record.at, offset: space.offset + lead, size: content.length });
  return rebuilt;
}
