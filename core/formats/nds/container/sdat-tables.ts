import { concatBytes, u32leAt } from '../../../base/bytes';
import { viewOf } from '../../../base/pieces';
import { InputError } from '../../../model/diagnostic';
import { FIRST_LIST_FIELD, type List, LIST, LIST_COUNT } from './sdat-lists';
import {
  blockFields,
  type BlockName,
  blockOffset,
  FAT_COUNT,
  FAT_RECORD_SIZE,
  fatRecords,
  SDAT_HEADER_SIZE,
} from './sdat-layout';
import { FILE_SIZE_FIELD } from './signatures';

type ListBlock = 'SYMB' | 'INFO';

const BLOCKS = ['SYMB', 'INFO', 'FAT ', 'FILE'] as const;
const BLOCK_COUNT_FIELD = 0x0e;
const BLOCK_HEAD_SIZE = 0x40;
const FILE_HEAD_SIZE = 16;
const FILE_ALIGNMENT = 32;
const WORD = 4;

const ascii = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0));

/**
 * The tables at the start of an SDAT, to be changed. They grow by just what is put in, since the game keeps them in
 * memory, and all else in them stays as it is. Offsets are from the start of the SDAT, and last until the next growth.
 */
export class SdatTables {
  private head: Uint8Array;
  private readonly oldSize: number;
  private readonly hasFilesWithin: boolean;

  constructor(private readonly sdat: Uint8Array) {
    const fileBlock = blockOffset(sdat, 'FILE') ?? 0;
    const isLast = BLOCKS.every((name) => (blockOffset(sdat, name) ?? 0) <= fileBlock);
    const firstFile = fatRecords(sdat).reduce(
      (least, file) => (file.size > 0 ? Math.min(least, file.offset) : least),
      sdat.length,
    );
    this.hasFilesWithin = !isLast || firstFile < fileBlock + 12;
    this.oldSize = this.hasFilesWithin ? sdat.length : firstFile;
    this.head = sdat.slice(0, this.oldSize);
  }

  get hasNames(): boolean {
    return blockOffset(this.head, 'SYMB') !== undefined;
  }

  word(at: number): number {
    return u32leAt(this.head, at);
  }

  set(at: number, size: number, value: number): void {
    if (at + size > this.head.length) throw new InputError('A record of this SDAT lies outside its tables.');
    for (let i = 0; i < size; i++) this.head[at + i] = value >>> (8 * i);
  }

  count(list: List): number {
    return this.fieldsOf('INFO', this.listField('INFO', list)).length;
  }

  /** The place of an item's record, which is made, or copied if another item has it too. */
  record(list: List, index: number, size = list.itemSize): number {
    const pointer = this.word(this.slot('INFO', list, index));
    const old = this.start('INFO') + pointer;
    const isShared = this.pointerFields('INFO').filter((field) => this.word(field) === pointer).length > 1;
    if (pointer !== 0 && !isShared) return old;
    const fresh = this.append(
      'INFO',
      pointer === 0 ? new Uint8Array(size) : this.head.slice(old, old + size),
    );
    this.set(this.slot('INFO', list, index), WORD, fresh);
    return this.start('INFO') + fresh;
  }

  /** The slot stays, so that no other number changes. */
  remove(list: List, index: number): void {
    for (const block of ['INFO', 'SYMB'] as const) {
      const field = this.fieldsOf(block, this.listField(block, list)).at(index);
      if (field !== undefined) this.set(field, WORD, 0);
    }
  }

  setName(list: List, index: number, name: string): void {
    if (!this.hasNames) this.addNameBlock();
    this.slot('SYMB', list, index);
    const pointer = this.append('SYMB', [...ascii(name), 0]);
    this.set(this.slot('SYMB', list, index), WORD, pointer);
  }

  /** Returns the id of an empty file. */
  addFile(): number {
    const records = fatRecords(this.head);
    const fat = this.start('FAT ');
    if (records.length !== this.word(fat + FAT_COUNT))
      throw new InputError("This SDAT's file table is damaged.");
    this.insert(
      'FAT ',
      fat + FAT_COUNT + WORD + FAT_RECORD_SIZE * records.length,
      new Uint8Array(FAT_RECORD_SIZE),
    );
    for (const block of ['FAT ', 'FILE'] as const)
      this.set(this.start(block) + FAT_COUNT, WORD, records.length + 1);
    return records.length;
  }

  /** The SDAT with these tables. Its files move by whole alignments. */
  finish(): Uint8Array {
    const { sdat, head, oldSize } = this;
    const growth = head.length - oldSize;
    if (growth === 0) return concatBytes([head, sdat.subarray(oldSize)]);
    const slack = head.subarray(this.start('FILE') + FILE_HEAD_SIZE);
    const reused = growth % FILE_ALIGNMENT;
    const mayReuse = reused <= slack.length && slack.every((byte) => byte === 0);
    const padding = reused === 0 ? 0 : mayReuse ? -reused : FILE_ALIGNMENT - reused;
    const shift = growth + padding;
    for (const { at, offset } of fatRecords(head)) if (offset >= oldSize) this.set(at, WORD, offset + shift);
    this.grow('FILE', padding);
    this.set(FILE_SIZE_FIELD, WORD, this.word(FILE_SIZE_FIELD) + shift);
    return concatBytes([
      head.subarray(0, oldSize + shift),
      new Uint8Array(Math.max(0, padding)),
      sdat.subarray(oldSize),
    ]);
  }

  private start(block: BlockName): number {
    return blockOffset(this.head, block) ?? 0;
  }

  /** Where the next block starts. */
  private end(block: BlockName): number {
    const later = BLOCKS.map((name) => this.start(name)).filter((start) => start > this.start(block));
    return Math.min(this.head.length, ...later);
  }

  private listField(block: ListBlock, { number }: Pick<List, 'number'>): number {
    return this.start(block) + FIRST_LIST_FIELD + WORD * number;
  }

  /** The words of the list that `field` points at, `width` for each item. */
  private fieldsOf(block: ListBlock, field: number, width = 1): number[] {
    if (this.start(block) === 0 || this.word(field) === 0) return [];
    const list = this.start(block) + this.word(field);
    const length = width * this.word(list);
    if (list + WORD * (1 + length) > this.end(block))
      throw new InputError(`A list in this SDAT's ${block} block is damaged.`);
    return Array.from({ length }, (_, index) => list + WORD * (1 + index));
  }

  /** Every word of a block that holds an offset in it. */
  private pointerFields(block: ListBlock): number[] {
    const fields = Array.from({ length: LIST_COUNT }, (_, number) => {
      const field = this.listField(block, { number });
      if (block === 'INFO' || number !== LIST.archives.number) return [field, ...this.fieldsOf(block, field)];
      // A sequence archive has a name, and a list of its entries' names.
      const pairs = this.fieldsOf(block, field, 2);
      return [
        field,
        ...pairs,
        ...pairs.flatMap((own, index) => (index % 2 === 1 ? this.fieldsOf(block, own) : [])),
      ];
    });
    return [...new Set(fields.flat())];
  }

  /** The field that points at an item. The list is lengthened to have it. */
  private slot(block: ListBlock, list: List, index: number): number {
    const field = this.listField(block, list);
    const count = this.fieldsOf(block, field).length;
    // Empty lists may be absent, or all be the same one.
    if (count === 0) this.set(field, WORD, this.append(block, new Uint8Array(WORD)));
    const start = this.start(block) + this.word(field);
    if (index >= count) {
      this.insert(block, start + WORD * (1 + count), new Uint8Array(WORD * (index + 1 - count)));
      this.set(start, WORD, index + 1);
    }
    return start + WORD * (1 + index);
  }

  /** Returns the offset of the content in its block. */
  private append(block: ListBlock, content: ArrayLike<number>): number {
    const size = this.end(block) - this.start(block);
    const lead = new Uint8Array(-size & (WORD - 1));
    this.insert(
      block,
      this.end(block),
      concatBytes([lead, content, new Uint8Array(-content.length & (WORD - 1))]),
    );
    for (const field of this.sizeFields(block)) this.set(field, WORD, this.end(block) - this.start(block));
    return size + lead.length;
  }

  private insert(block: Exclude<BlockName, 'FILE'>, at: number, content: Uint8Array): void {
    for (const field of block === 'FAT ' ? [] : this.pointerFields(block)) {
      if (this.word(field) >= at - this.start(block))
        this.set(field, WORD, this.word(field) + content.length);
    }
    this.grow(block, content.length);
    this.makeRoom(at, content);
  }

  private makeRoom(at: number, content: Uint8Array): void {
    if (this.hasFilesWithin)
      throw new InputError("This SDAT's tables do not all come before its files, so they cannot grow.");
    for (const field of Object.values(blockFields(this.head))) {
      if (this.word(field) >= at) this.set(field, WORD, this.word(field) + content.length);
    }
    this.head = concatBytes([this.head.subarray(0, at), content, this.head.subarray(at)]);
  }

  private sizeFields(block: BlockName): number[] {
    return [blockFields(this.head)[block] + WORD, this.start(block) + WORD];
  }

  private grow(block: BlockName, size: number): void {
    for (const field of this.sizeFields(block)) this.set(field, WORD, this.word(field) + size);
  }

  /** Many games leave the names out. Each list starts empty, and the header gets its usual four fields. */
  private addNameBlock(): void {
    const at = this.start('INFO');
    if (at < SDAT_HEADER_SIZE) throw new InputError("This SDAT's header has no room for names.");
    const block = new Uint8Array(BLOCK_HEAD_SIZE + WORD * LIST_COUNT);
    block.set(ascii('SYMB'));
    viewOf(block).setUint32(WORD, block.length, true);
    for (let list = 0; list < LIST_COUNT; list++)
      viewOf(block).setUint32(FIRST_LIST_FIELD + WORD * list, BLOCK_HEAD_SIZE + WORD * list, true);
    this.makeRoom(at, block);
    const fields = blockFields(this.head);
    const others = BLOCKS.slice(1).flatMap((name) => [
      this.word(fields[name]),
      this.word(fields[name] + WORD),
    ]);
    for (const [index, value] of [at, block.length, ...others].entries())
      this.set(BLOCK_COUNT_FIELD + 2 + WORD * index, WORD, value);
    this.set(BLOCK_COUNT_FIELD, 2, BLOCKS.length);
  }
}
