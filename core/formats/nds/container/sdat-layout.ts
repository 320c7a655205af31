import { hasText, u32leAt } from '../../../base/bytes';
import { FILE_SIZE_FIELD } from './signatures';

export const SDAT_HEADER_SIZE = 0x40;
/** Where the header gives each block's offset, which its size follows. */
const BLOCK_FIELDS = { SYMB: 0x10, INFO: 0x18, 'FAT ': 0x20, FILE: 0x28 };
/** A tool that leaves out the names may leave out their field too. It is then taken to be in the header's zeros. */
const FIELDS_WITHOUT_NAMES = { INFO: 0x10, 'FAT ': 0x18, FILE: 0x20, SYMB: 0x28 };
export type BlockName = keyof typeof BLOCK_FIELDS;

/** The fields of this SDAT's header. */
export function blockFields(bytes: Uint8Array): Readonly<Record<BlockName, number>> {
  return hasText(bytes, u32leAt(bytes, FIELDS_WITHOUT_NAMES.INFO), 'INFO')
    ? FIELDS_WITHOUT_NAMES
    : BLOCK_FIELDS;
}

export const FAT_COUNT = 8;
const FAT_FIRST_RECORD = 12;
export const FAT_RECORD_SIZE = 16;
/** File ids come from lists of at most this many items. */
const MOST_FILES = 1 << 18;

/** A file as the FAT gives it, which may reach past the end of the SDAT. */
export interface FatRecord {
  /** Of the record itself. */
  readonly at: number;
  readonly offset: number;
  readonly size: number;
}

/** The offset of a block, if the header points at its magic. */
export function blockOffset(bytes: Uint8Array, name: BlockName): number | undefined {
  const offset = u32leAt(bytes, blockFields(bytes)[name]);
  return offset > 0 && hasText(bytes, offset, name) ? offset : undefined;
}

/** By file id: as many records as the FAT claims and has room for before the files. */
export function fatRecords(bytes: Uint8Array): FatRecord[] {
  const fat = blockOffset(bytes, 'FAT ');
  if (fat === undefined) return [];
  const files = blockOffset(bytes, 'FILE') ?? 0;
  const first = fat + FAT_FIRST_RECORD;
  const room = Math.floor(((files > fat ? files : bytes.length) - first) / FAT_RECORD_SIZE);
  return Array.from({ length: Math.min(u32leAt(bytes, fat + FAT_COUNT), room, MOST_FILES) }, (_, id) => {
    const at = first + id * FAT_RECORD_SIZE;
    return { at, offset: u32leAt(bytes, at), size: u32leAt(bytes, at + 4) };
  });
}

/** The size of the SDAT that these bytes start with, trusting its FAT over its header; 0 if it lacks an index. */
export function sdatSize(bytes: Uint8Array): number {
  const info = blockOffset(bytes, 'INFO');
  const fat = blockOffset(bytes, 'FAT ');
  if (info === undefined || fat === undefined) return 0;
  const claimed = u32leAt(bytes, FILE_SIZE_FIELD);
  let size = Math.max(claimed <= bytes.length ? claimed : 0, info + 4, fat + FAT_FIRST_RECORD);
  for (const record of fatRecords(bytes)) {
    size = Math.max(size, record.at + FAT_RECORD_SIZE);
    if (record.offset < bytes.length) size = Math.max(size, record.offset + record.size);
  }
  return Math.min(size, bytes.length);
}
