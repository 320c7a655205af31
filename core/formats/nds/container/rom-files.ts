import { u16leAt, u32leAt, u8At } from '../../../base/bytes';
import { FIT, type Fit } from '../../../model/format';

const TITLE_AND_CODE_SIZE = 16;
const NAME_TABLE_FIELD = 0x40;
const FILE_TABLE_FIELD = 0x48;
/** Each has a program's offset, and 12 bytes on its size: the ARM9's, the ARM7's, and the same two for a DSi. */
const PROGRAM_FIELDS = { ds: [0x20, 0x30], dsi: [0x1c0, 0x1d0] };
const PROGRAM_SIZE = 12;
const UNIT_CODE_FIELD = 0x12;
const LOGO_CHECKSUM_FIELD = 0x15c;
/** Every cartridge that boots has the same logo, and so this checksum of it. */
const LOGO_CHECKSUM = 0xcf56;
const HEADER_SIZE = 0x160;
const RECORD_SIZE = 8;
/** Ids from here on are those of directories. */
const FIRST_DIRECTORY_ID = 0xf000;
const MOST_DIRECTORIES = 0x1000;
const IS_DIRECTORY = 0x80;

/** A file of the ROM's own file system. */
export interface RomFile {
  readonly id: number;
  readonly offset: number;
  readonly size: number;
}

function tableAt(bytes: Uint8Array, field: number): Uint8Array {
  const offset = u32leAt(bytes, field);
  return bytes.subarray(offset, offset + u32leAt(bytes, field + 4));
}

/** Rebuilt and homebrew ROMs may lack the logo, and old ones have a loader in place of a title, so sound tables do too. */
export function detectRom(bytes: Uint8Array): Fit {
  const isTitled = bytes
    .subarray(0, TITLE_AND_CODE_SIZE)
    .every((byte) => byte === 0 || (byte >= 0x20 && byte < 0x7f));
  if (isTitled && u16leAt(bytes, LOGO_CHECKSUM_FIELD) === LOGO_CHECKSUM) return FIT.magic;
  const hasTables = [NAME_TABLE_FIELD, FILE_TABLE_FIELD].every((field) => {
    const { length } = tableAt(bytes, field);
    return (
      u32leAt(bytes, field) >= HEADER_SIZE && length >= RECORD_SIZE && length === u32leAt(bytes, field + 4)
    );
  });
  if (!hasTables || tableAt(bytes, FILE_TABLE_FIELD).length % RECORD_SIZE !== 0) return FIT.none;
  // The root's listing comes straight after the records of all directories, which the root's record counts.
  const names = tableAt(bytes, NAME_TABLE_FIELD);
  const directories = u16leAt(names, 6);
  return directories > 0 && u32leAt(names, 0) === RECORD_SIZE * directories ? FIT.sound : FIT.none;
}

export function romFiles(bytes: Uint8Array): RomFile[] {
  const table = tableAt(bytes, FILE_TABLE_FIELD);
  const length = Math.min(FIRST_DIRECTORY_ID, Math.floor(table.length / RECORD_SIZE));
  return Array.from({ length }, (_, id) => {
    const offset = u32leAt(table, RECORD_SIZE * id);
    return { id, offset, size: u32leAt(table, RECORD_SIZE * id + 4) - offset };
  });
}

/** Where the ROM's programs lie. Overlays are among its files. */
export function romPrograms(bytes: Uint8Array): { offset: number; size: number }[] {
  const fields = [...PROGRAM_FIELDS.ds, ...(bytes[UNIT_CODE_FIELD] === 0 ? [] : PROGRAM_FIELDS.dsi)];
  return fields.map((field) => ({
    offset: u32leAt(bytes, field),
    size: u32leAt(bytes, field + PROGRAM_SIZE),
  }));
}

/** By id: each file's name without its directory. */
export function romFileNames(bytes: Uint8Array): Map<number, string> {
  const table = tableAt(bytes, NAME_TABLE_FIELD);
  const names = new Map<number, string>();
  const directories = Math.min(u16leAt(table, 6), MOST_DIRECTORIES);
  // There are no more records than ids, however the listings overlap.
  let records = FIRST_DIRECTORY_ID + MOST_DIRECTORIES;
  for (let directory = 0; directory < directories; directory++) {
    let at = u32leAt(table, RECORD_SIZE * directory);
    let id = u16leAt(table, RECORD_SIZE * directory + 4);
    for (let head = u8At(table, at); head !== 0 && records-- > 0; head = u8At(table, at)) {
      const nameEnd = at + 1 + (head & ~IS_DIRECTORY);
      if (head < IS_DIRECTORY) names.set(id++, String.fromCharCode(...table.subarray(at + 1, nameEnd)));
      at = head < IS_DIRECTORY ? nameEnd : nameEnd + 2;
    }
  }
  return names;
}
