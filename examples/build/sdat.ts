import { concatBytes } from '../../core/base/bytes';
import { U16LE, U32LE } from '../../core/kit/listing/codecs';

export interface SdatFile {
  readonly name: string;
  /** Items that give the very same array share one file. */
  readonly bytes: Uint8Array;
}

export interface SdatSequence extends SdatFile {
  readonly bank: number;
  /** Defaults to 127. */
  readonly volume?: number;
  /** Defaults to 64. */
  readonly channelPriority?: number;
  /** Defaults to 0. */
  readonly player?: number;
}

export interface SdatSequenceArchive extends SdatFile {
  readonly entryNames?: readonly string[];
}

export interface SdatBank extends SdatFile {
  /** By slot: an index into `waveArchives`. */
  readonly waveArchives: readonly (number | undefined)[];
}

export interface SdatPlayer {
  readonly name: string;
  /** 0 allows every channel. */
  readonly channelMask: number;
  /** Defaults to 0. */
  readonly heapSize?: number;
}

export interface SdatGroup {
  readonly name: string;
  readonly members: readonly { readonly kind: number; readonly flags: number; readonly index: number }[];
}

/** An undefined item is an unused slot. */
type Slots<Item> = readonly (Item | undefined)[];

export interface SdatContents {
  readonly sequences?: Slots<SdatSequence>;
  readonly sequenceArchives?: Slots<SdatSequenceArchive>;
  readonly banks?: Slots<SdatBank>;
  readonly waveArchives?: Slots<SdatFile>;
  readonly players?: Slots<SdatPlayer>;
  readonly groups?: Slots<SdatGroup>;
  /** Leaves out the SYMB block, as many games do. */
  readonly nameless?: boolean;
}

const HEADER_SIZE = 0x40;
const FILE_ALIGNMENT = 32;
const LIST_COUNT = 8;
const EMPTY_SLOT = 0xffff;
const PLAYER_PRIORITY = 64;

const u16 = (...values: number[]): number[] => values.flatMap((value) => U16LE.write(value));
const u32s = (values: readonly number[]): number[] => values.flatMap((value) => U32LE.write(value));
const u32 = (...values: number[]): number[] => u32s(values);
const ascii = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0));
const padding = (size: number, alignment: number): Uint8Array => new Uint8Array(-size & (alignment - 1));

/** An INFO or SYMB block: eight lists, whose items point at what `add` has stored. */
class ListBlock {
  private readonly parts: ArrayLike<number>[] = [];
  private size = HEADER_SIZE;

  /** Returns its offset in the block. */
  add(bytes: ArrayLike<number>): number {
    const offset = this.size;
    const pad = padding(bytes.length, 4);
    this.parts.push(bytes, pad);
    this.size += bytes.length + pad.length;
    return offset;
  }

  /** A list whose items each give `width` words, or zeros for an unused slot. */
  addList<Item>(items: Slots<Item> | undefined, words: (item: Item) => number[], width = 1): number {
    const records = (items ?? []).map((item) =>
      item === undefined ? new Array<number>(width).fill(0) : words(item),
    );
    return this.add(u32s([records.length, ...records.flat()]));
  }

  finish(magic: string, lists: readonly number[]): Uint8Array {
    const empty = Array.from({ length: LIST_COUNT - lists.length }, () => this.add(u32(0)));
    const header = [...ascii(magic), ...u32(this.size, ...lists, ...empty)];
    return concatBytes([header, padding(header.length, HEADER_SIZE), ...this.parts]);
  }
}

function symbolBlock(contents: SdatContents): Uint8Array {
  const block = new ListBlock();
  const text = (name: string): number[] => [name === '' ? 0 : block.add([...ascii(name), 0])];
  const names = (items?: Slots<{ name: string }>): number => block.addList(items, ({ name }) => text(name));
  const archive = ({ name, entryNames }: SdatSequenceArchive): number[] => [
    ...text(name),
    entryNames ? block.addList(entryNames, text) : 0,
  ];
  return block.finish('SYMB', [
    names(contents.sequences),
    block.addList(contents.sequenceArchives, archive, 2),
    names(contents.banks),
    names(contents.waveArchives),
    names(contents.players),
    names(contents.groups),
  ]);
}

/** `fileIds` is filled in on the way. */
function infoBlock(contents: SdatContents, fileIds: Map<Uint8Array, number>): Uint8Array {
  const block = new ListBlock();
  const list = <Item>(items: Slots<Item> | undefined, record: (item: Item) => number[]): number =>
    block.addList(items, (item) => [block.add(record(item))]);
  const fileId = ({ bytes }: SdatFile): number[] => {
    const id = fileIds.get(bytes) ?? fileIds.size;
    fileIds.set(bytes, id);
    return u32(id);
  };
  const sequence = (item: SdatSequence): number[] => {
    const { bank, volume = 127, channelPriority = 64, player = 0 } = item;
    return [...fileId(item), ...u16(bank), volume, channelPriority, PLAYER_PRIORITY, player, 0, 0];
  };
  const bank = (item: SdatBank): number[] => [
    ...fileId(item),
    ...u16(...[0, 1, 2, 3].map((slot) => item.waveArchives.at(slot) ?? EMPTY_SLOT)),
  ];
  return block.finish('INFO', [
    list(contents.sequences, sequence),
    list(contents.sequenceArchives, fileId),
    list(contents.banks, bank),
    list(contents.waveArchives, fileId),
    list(contents.players, ({ channelMask, heapSize = 0 }) => [1, 0, ...u16(channelMask), ...u32(heapSize)]),
    list(contents.groups, ({ members }) =>
      u32(members.length, ...members.flatMap(({ kind, flags, index }) => [kind | (flags << 8), index])),
    ),
  ]);
}

/** A Nintendo DS sound archive, laid out as those of games are. */
export function buildSdat(contents: SdatContents): Uint8Array {
  const fileIds = new Map<Uint8Array, number>();
  const symbols = contents.nameless ? new Uint8Array(0) : symbolBlock(contents);
  const info = infoBlock(contents, fileIds);
  const files = [...fileIds.keys()];

  const infoOffset = HEADER_SIZE + symbols.length;
  const fatOffset = infoOffset + info.length;
  const fatSize = 12 + 16 * files.length;
  const filesOffset = fatOffset + fatSize;
  let size = filesOffset + 16;
  const records: number[] = [];
  const stored = [...files, new Uint8Array(0)].flatMap((bytes, id) => {
    const pad = padding(size, FILE_ALIGNMENT);
    if (id < files.length) records.push(size + pad.length, bytes.length, 0, 0);
    size += pad.length + bytes.length;
    return [pad, bytes];
  });

  const header = [
    ...ascii('SDAT'),
    ...u16(0xfeff, 0x0100),
    ...u32(size),
    ...u16(HEADER_SIZE, contents.nameless ? 3 : 4),
    ...u32(contents.nameless ? 0 : HEADER_SIZE, symbols.length, infoOffset, info.length),
    ...u32(fatOffset, fatSize, filesOffset, size - filesOffset),
  ];
  return concatBytes([
    header,
    padding(header.length, HEADER_SIZE),
    symbols,
    info,
    [...ascii('FAT '), ...u32(fatSize, files.length)],
    u32s(records),
    [...ascii('FILE'), ...u32(size - filesOffset, files.length, 0)],
    ...stored,
  ]);
}
