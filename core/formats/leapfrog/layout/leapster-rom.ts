import { concatBytes, hasText, u16leAt, u32leAt } from '../../../base/bytes';
import { remembered } from '../../../base/cache';
import { LIMITS } from '../../../model/limits';

export const ROM_HEADER = { copyright: 0x100, baseAddress: 0x11c, resourceTable: 0x140, end: 0x144 };
export const COPYRIGHT = 'Copyright LeapFrog';
/** A cartridge is at 0x80000000, and a game on an SD card at 0x3C800000. */
const BIOS_ADDRESS = 0x40000000;

export const RESOURCES = { magic: 'LEAP', groupCount: 6, groups: 0x20 };
/** A group or an asset: a u16 id, a u16 (a group's count of assets), and an address. */
export const RECORD_BYTES = 8;
export const ASSET_GROUP = 0x1006;
export const ASSET = { instruments: 2, sequences: 6 } as const;
export const INDEX = { count: 12, entries: 16 };

const RIFF_HEADER_BYTES = 12;
const MOST_RIFF_CHUNKS = 64;
/** Some dumping tools write a line of their own after every 4 MiB. */
const STRAY = { every: 0x400000, size: 24, pattern: /^LBK[\dA-F]{21}$/i };

/** The data of a RIFF WAVE file, as which some dumps come. Other bytes are returned as they are. */
function unwrapped(file: Uint8Array): Uint8Array {
  if (!hasText(file, 0, 'RIFF') || !hasText(file, 8, 'WAVE')) return file;
  for (let at = RIFF_HEADER_BYTES, count = 0; at < file.length && count < MOST_RIFF_CHUNKS; count++) {
    const size = u32leAt(file, at + 4);
    if (hasText(file, at, 'data')) return file.subarray(at + 8, at + 8 + size);
    at += 8 + size + (size & 1);
  }
  return file;
}

function withoutStrayBytes(dump: Uint8Array): Uint8Array {
  const kept: Uint8Array[] = [];
  let from = 0;
  for (let at = STRAY.every; at < dump.length; at += STRAY.every) {
    if (!STRAY.pattern.test(String.fromCharCode(...dump.subarray(at, at + STRAY.size)))) continue;
    kept.push(dump.subarray(from, at));
    from = at += STRAY.size;
  }
  return from === 0 ? dump : concatBytes([...kept, dump.subarray(from)]);
}

export function isLeapsterDump(file: Uint8Array): boolean {
  return hasText(unwrapped(file), ROM_HEADER.copyright, COPYRIGHT);
}

/** A Leapster's BIOS or cartridge, as the console sees it. */
export class LeapsterRom {
  readonly baseAddress: number;

  constructor(readonly bytes: Uint8Array) {
    this.baseAddress = u32leAt(bytes, ROM_HEADER.baseAddress);
  }

  get isBios(): boolean {
    return this.baseAddress === BIOS_ADDRESS;
  }

  /** The offset of the address that is stored at `at`. It may lie outside the ROM. */
  follow(at: number): number {
    return u32leAt(this.bytes, at) - this.baseAddress;
  }

  /** Every index of one kind of asset, each as the offsets of its entries. An entry holds an address, or 0. */
  indexes(asset: number): number[][] {
    const { bytes } = this;
    const table = [this.follow(ROM_HEADER.resourceTable), 0, ROM_HEADER.end].find((at) =>
      hasText(bytes, at, RESOURCES.magic),
    );
    if (table === undefined) return [];
    const group = this.records(
      table + RESOURCES.groups,
      u16leAt(bytes, table + RESOURCES.groupCount),
      ASSET_GROUP,
    ).at(0);
    if (group === undefined) return [];
    const records = this.records(this.follow(group + 4), u16leAt(bytes, group + 2), asset);
    let room: number = LIMITS.songsPerFile;
    return [...new Set(records.map((record) => this.follow(record + 4)))].map((index) => {
      const first = index + INDEX.entries;
      const fitting = index < 0 ? 0 : Math.max(0, Math.floor((bytes.length - first) / 4));
      const length = Math.min(u32leAt(bytes, index + INDEX.count), fitting, room);
      room -= length;
      return Array.from({ length }, (_, entry) => first + 4 * entry);
    });
  }

  private records(first: number, count: number, id: number): number[] {
    const all = Array.from({ length: count }, (_, index) => first + index * RECORD_BYTES);
    return all.filter((at) => u16leAt(this.bytes, at) === id);
  }
}

/** The ROM in a dump, without what the tool that made the dump has added. */
export const leapsterRomIn = remembered(
  (file: Uint8Array) => new LeapsterRom(withoutStrayBytes(unwrapped(file))),
);
