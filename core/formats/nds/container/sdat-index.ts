import { u16leAt, u32leAt, u8At } from '../../../base/bytes';
import { keptLately } from '../../../base/cache';
import { hexOffset } from '../../../base/numbers';
import { DiagnosticList } from '../../../kit/listing/diagnostic-list';
import { InputError, type Severity } from '../../../model/diagnostic';
import { LIMITS } from '../../../model/limits';
import { type PlaySettings, playSettingsAt } from '../layout/ssar-entries';
import { blockFields, type BlockName, blockOffset, type FatRecord, fatRecords } from './sdat-layout';
import {
  EMPTY_SLOT,
  FIRST_LIST_FIELD,
  type Group,
  GROUP_KINDS,
  GROUP_MEMBER_SIZE,
  type List,
  LIST,
  type Player,
  WAVE_SLOTS,
} from './sdat-lists';
import { FILE_SIZE_FIELD } from './signatures';

const LONGEST_NAME = 255;

/** An item of one of INFO's lists. */
export interface Item {
  readonly index: number;
  /** Of its record in the SDAT. */
  readonly at: number;
  readonly name: string;
  readonly fileId: number;
}

export interface BankItem extends Item {
  /** By slot. */
  readonly waveArchives: readonly (number | undefined)[];
}

export const madeUpName = (prefix: string, index: number): string =>
  `${prefix}_${String(index).padStart(4, '0')}`;

/** Enough for a few songs with their banks. */
const LATE_FILES = 16;

/** The tables of an SDAT. Lists are keyed by index, since unused slots leave gaps. */
export class SdatIndex {
  /** What is decoded from a file is kept with its view, so songs that follow each other get the same one. */
  private readonly lateFiles = new Map<number, Uint8Array>();
  readonly diagnostics = new DiagnosticList();
  readonly files: readonly FatRecord[];
  readonly sequences: ReadonlyMap<number, Item & { readonly play: PlaySettings }>;
  readonly archives: ReadonlyMap<number, Item>;
  readonly banks: ReadonlyMap<number, BankItem>;
  readonly waveArchives: ReadonlyMap<number, Item & { readonly loadsSingly: boolean }>;
  readonly streams: ReadonlyMap<number, Item>;
  readonly players: ReadonlyMap<number, Player>;
  readonly groups: ReadonlyMap<number, Group>;
  private readonly info: number;
  private readonly symbols: number | undefined;

  /** Throws InputError if there is no INFO or FAT block. */
  constructor(readonly bytes: Uint8Array) {
    this.info = this.requiredBlock('INFO');
    this.requiredBlock('FAT ');
    this.symbols = blockOffset(bytes, 'SYMB');
    this.files = fatRecords(bytes);
    this.checkHeader();

    this.sequences = this.readList(LIST.sequences, (item) => ({
      ...item,
      play: playSettingsAt(bytes, item.at + 4),
    }));
    this.archives = this.readList(LIST.archives, (item) => item);
    this.banks = this.readList(LIST.banks, (item) => ({ ...item, waveArchives: this.slotsAt(item.at + 4) }));
    this.waveArchives = this.readList(LIST.waveArchives, (item) => ({
      ...item,
      loadsSingly: (bytes[item.at + 3] & 1) === 1,
    }));
    this.streams = this.readList(LIST.streams, (item) => item);
    this.players = this.readList(LIST.players, ({ at, name }) => ({
      name,
      maxSequences: bytes[at],
      channelMask: u16leAt(bytes, at + 2),
      heapSize: u32leAt(bytes, at + 4),
    }));
    this.groups = this.readGroups();
  }

  /** A view of as much of a file as there is. */
  file(fileId: number): Uint8Array {
    const { offset, size } = this.files[fileId];
    return keptLately(this.lateFiles, LATE_FILES, fileId, () => this.bytes.subarray(offset, offset + size));
  }

  /** The same, but throws InputError if nothing is left of it. */
  requiredFile(fileId: number): Uint8Array {
    const { offset, size } = this.files[fileId];
    if (size === 0 || offset < this.bytes.length) return this.file(fileId);
    throw new InputError(
      `Its file should start at ${hexOffset(offset)}, but the SDAT ends at ${hexOffset(this.bytes.length)}.`,
    );
  }

  /** Empty if it has none. */
  entryName(archive: number, entry: number): string {
    const record = this.symbolRecord(this.symbolList(LIST.archives), archive, 8);
    if (record === undefined) return '';
    return this.nameFrom(this.symbolRecord(this.symbolTarget(record + 4), entry, 4));
  }

  report(severity: Severity, offset: number, size: number, message: string): void {
    this.diagnostics.add({ severity, offset, size, message });
  }

  private requiredBlock(name: BlockName): number {
    const offset = blockOffset(this.bytes, name);
    if (offset !== undefined) return offset;
    const field = blockFields(this.bytes)[name];
    const place = u32leAt(this.bytes, field);
    const cause =
      Math.max(field, place) + 4 > this.bytes.length
        ? `it ends at ${hexOffset(this.bytes.length)}, before its ${name.trim()} block`
        : `there is no ${name.trim()} block at ${hexOffset(place)}, where the field at ${hexOffset(field)} points`;
    throw new InputError(`The index of this SDAT cannot be read: ${cause}.`);
  }

  private checkHeader(): void {
    const claimed = u32leAt(this.bytes, FILE_SIZE_FIELD);
    if (claimed > this.bytes.length) {
      const message = `The header gives a size of ${claimed} bytes, but the SDAT has only ${this.bytes.length}.`;
      this.report('warning', FILE_SIZE_FIELD, 4, message);
    }
    if (this.symbols === undefined && u32leAt(this.bytes, blockFields(this.bytes).SYMB) !== 0) {
      this.report(
        'warning',
        blockFields(this.bytes).SYMB,
        4,
        'This points at no SYMB block, so names are made up.',
      );
    }
    for (const [fileId, { at, offset, size }] of this.files.entries()) {
      if (size === 0 || offset + size <= this.bytes.length) continue;
      const message = `File ${fileId} is cut: it should end at ${hexOffset(offset + size)}, past the end of the SDAT.`;
      this.report('error', at, 8, message);
    }
  }

  private readList<Value>(list: List, valueOf: (item: Item) => Value): Map<number, Value> {
    const { bytes, info } = this;
    const values = new Map<number, Value>();
    const names = this.symbolList(list);
    for (const [index, field] of this.itemFields(list).entries()) {
      const at = info + u32leAt(bytes, field);
      if (at === info) continue;
      if (at + list.itemSize > bytes.length) {
        this.report('error', field, 4, `The record of ${list.title} ${index} lies past the end of the SDAT.`);
        continue;
      }
      const name = this.nameFrom(this.symbolRecord(names, index, list === LIST.archives ? 8 : 4));
      // The top byte of a wave archive's file id holds flags.
      const fileId = u32leAt(bytes, at) & 0xffffff;
      if (list.hasFiles && fileId >= this.files.length) {
        this.report('error', at, 4, `The FAT has no file ${fileId}, which is to be ${list.title} ${index}.`);
        continue;
      }
      values.set(index, valueOf({ index, at, name: name || madeUpName(list.prefix, index), fileId }));
    }
    return values;
  }

  /** Together they have no more members than INFO has room for, however their records overlap. */
  private readGroups(): Map<number, Group> {
    const { bytes } = this;
    const infoSize = Math.min(u32leAt(bytes, blockFields(bytes).INFO + 4), bytes.length);
    let room = Math.min(LIMITS.songsPerFile, Math.floor(infoSize / GROUP_MEMBER_SIZE));
    return this.readList(LIST.groups, ({ at: start, name }) => {
      const length = Math.min(u32leAt(bytes, start), room);
      room -= length;
      const members = Array.from({ length }, (_, place) => {
        const at = start + 4 + GROUP_MEMBER_SIZE * place;
        return {
          at,
          kind: GROUP_KINDS.at(u8At(bytes, at)),
          flags: u8At(bytes, at + 1),
          index: u32leAt(bytes, at + 4),
        };
      });
      return { name, members };
    });
  }

  /** Where a list of INFO holds the offset of each of its items. */
  private itemFields({ number, title }: List): number[] {
    const { bytes, info } = this;
    const field = info + FIRST_LIST_FIELD + 4 * number;
    const start = info + u32leAt(bytes, field);
    if (start === info) return [];
    if (start + 4 > bytes.length) {
      this.report('error', field, 4, `The list of ${title}s lies past the end of the SDAT.`);
      return [];
    }
    const fat = blockOffset(bytes, 'FAT ') ?? 0;
    const room = Math.floor(((fat > start ? fat : bytes.length) - start - 4) / 4);
    const claimed = u32leAt(bytes, start);
    const count = Math.max(0, Math.min(claimed, room, LIMITS.songsPerFile));
    if (count < claimed) {
      this.report(
        'error',
        start,
        4,
        `The list of ${title}s claims ${claimed} items; only ${count} can be read.`,
      );
    }
    return Array.from({ length: count }, (_, index) => start + 4 + 4 * index);
  }

  private slotsAt(at: number): (number | undefined)[] {
    return Array.from({ length: WAVE_SLOTS }, (_, slot) => {
      const number = u16leAt(this.bytes, at + 2 * slot);
      return number === EMPTY_SLOT ? undefined : number;
    });
  }

  /** Where an offset that is stored in SYMB points, unless it is 0. */
  private symbolTarget(field: number): number | undefined {
    const offset = u32leAt(this.bytes, field);
    return this.symbols === undefined || offset === 0 ? undefined : this.symbols + offset;
  }

  private symbolList({ number }: List): number | undefined {
    return this.symbolTarget((this.symbols ?? 0) + FIRST_LIST_FIELD + 4 * number);
  }

  private symbolRecord(list: number | undefined, index: number, recordSize: number): number | undefined {
    return list !== undefined && index < u32leAt(this.bytes, list)
      ? list + 4 + index * recordSize
      : undefined;
  }

  private nameFrom(field: number | undefined): string {
    const start = field === undefined ? undefined : this.symbolTarget(field);
    if (start === undefined) return '';
    const characters = this.bytes.subarray(start, start + LONGEST_NAME);
    const end = characters.indexOf(0);
    return String.fromCharCode(...(end < 0 ? characters : characters.subarray(0, end)));
  }
}
