import { hasText, u32leAt } from '../../../base/bytes';
import { commonLength, joined, type Pieces, piecesBetween, sizeOf } from '../../../base/pieces';
import { U16LE, U32LE } from '../../../kit/listing/codecs';
import { InputError } from '../../../model/diagnostic';
import { LIMITS } from '../../../model/limits';
import { type RomFile, romFiles } from './rom-files';
import {
  type Area,
  endOf,
  FIELD,
  headerChecksum,
  readRomHeader,
  type RomHeader,
  SIGNATURE_SIZE,
} from './rom-header';

const FILLER = 0xff;
const FILE_ALIGNMENT = 0x200;
const FILE_RECORD_SIZE = 8;
const SMALLEST_CAPACITY = 128 << 10;
/** Every stretch of filler is made of views of this, so that emptying a large place costs no memory. */
const FILLER_BYTES = 1 << 18;

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

function filler(size: number): Uint8Array[] {
  const block = new Uint8Array(Math.max(0, Math.min(size, FILLER_BYTES))).fill(FILLER);
  const length = Math.max(0, Math.ceil(size / FILLER_BYTES));
  return Array.from({ length }, (_, index) => block.subarray(0, size - index * FILLER_BYTES));
}

/** Changes files of a ROM without copying it, and without moving anything else but the signature. */
export class RomWriter {
  pieces: Pieces;
  readonly header: RomHeader;
  private readonly files: RomFile[];

  constructor(rom: Uint8Array) {
    this.pieces = [rom];
    this.header = readRomHeader(rom);
    this.files = romFiles(rom);
  }

  /** Puts bytes over others, or past the end. */
  overwrite(offset: number, content: Pieces): void {
    const { pieces } = this;
    const gap = filler(offset - sizeOf(pieces));
    const after = piecesBetween(pieces, offset + sizeOf(content));
    this.pieces = [...piecesBetween(pieces, 0, offset), ...gap, ...content, ...after];
  }

  /** In its place if it fits there, else after all that the ROM uses. Returns its offset, or throws InputError. */
  replaceFile(id: number, content: Uint8Array): number {
    const old = this.files[id];
    const others = [...this.header.areas, ...this.files.filter((file) => file !== old && file.size > 0)];
    if (this.files.some((file) => file.size > 0 && endOf(file) > sizeOf(this.pieces))) {
      throw new InputError('The ROM is cut short: its file table points past its end.');
    }
    const usedSize = this.word(FIELD.usedSize);
    const signature = this.read({ offset: usedSize, size: SIGNATURE_SIZE });
    const isSigned =
      hasText(signature, 0, 'ac') && ![old, ...others].some((area) => contains(area, usedSize));
    const isShared = others.some((area) => area.offset < endOf(old) && endOf(area) > old.offset);
    if (!isShared) this.overwrite(old.offset, filler(old.size));
    if (isSigned) this.overwrite(usedSize, filler(signature.length));

    const file = { id, offset: this.placeFor(old, content.length, others), size: content.length };
    this.files[id] = file;
    this.overwrite(file.offset, [content]);
    this.setWords(this.word(FIELD.fileTable) + FILE_RECORD_SIZE * id, file.offset, endOf(file));
    const end = Math.max(usedSize, roundUp(endOf(file), 4));
    if (isSigned) this.overwrite(end, [signature]);
    if (end > usedSize) this.setUsedSize(end, isSigned ? SIGNATURE_SIZE : 0);
    const checksum = headerChecksum(this.read({ offset: 0, size: FIELD.checksum }));
    this.overwrite(FIELD.checksum, [Uint8Array.from(U16LE.write(checksum))]);
    return file.offset;
  }

  /** `old` and the signature have been cleared away. */
  private placeFor(old: Area, size: number, others: readonly Area[]): number {
    const { dsi } = this.header;
    const usedSize = this.word(FIELD.usedSize);
    const isFree = (offset: number): boolean => {
      const isPastUsed = offset + size > usedSize && offset + size > endOf(old);
      if (isPastUsed && dsi === 'enhanced') return false;
      // The signature may have to follow.
      const wanted = { offset, size: isPastUsed ? roundUp(size, 4) + SIGNATURE_SIZE : size };
      return (
        !others.some((area) => area.offset < endOf(wanted) && endOf(area) > offset) && this.isBlank(wanted)
      );
    };
    if (isFree(old.offset)) return old.offset;
    if (dsi === 'enhanced') {
      const gap = others
        .map((area) => roundUp(endOf(area), FILE_ALIGNMENT))
        .find((offset) => offset >= this.header.protectedEnd && isFree(offset));
      if (gap !== undefined) return gap;
      throw new InputError(
        `It has grown by ${size - old.size} bytes, and this DSi-enhanced ROM has no such room before its hash tables and DSi programs, which must not move.`,
      );
    }
    const claimed = Math.max(usedSize, dsi === 'homebrew' ? this.word(FIELD.usedSizeWithDsi) : 0);
    const end = roundUp(
      others.reduce((most, area) => Math.max(most, endOf(area)), claimed),
      FILE_ALIGNMENT,
    );
    // What lies past the used size and is not filler may be something that a hack has put there.
    const place = isFree(end) ? end : roundUp(sizeOf(this.pieces), FILE_ALIGNMENT);
    if (place + size + SIGNATURE_SIZE <= LIMITS.fileBytes) return place;
    throw new InputError('The ROM would be larger than the largest cartridge, 512 MiB.');
  }

  private setUsedSize(size: number, signatureSize: number): void {
    const { header } = this;
    const old = this.word(FIELD.usedSize);
    this.overwrite(sizeOf(this.pieces), filler(size - sizeOf(this.pieces)));
    this.setWords(FIELD.usedSize, size);
    if (header.size > FIELD.signature && signatureSize > 0 && this.word(FIELD.signature) === old)
      this.setWords(FIELD.signature, size);
    if (header.dsi === 'homebrew' && this.word(FIELD.usedSizeWithDsi) < size)
      this.setWords(FIELD.usedSizeWithDsi, size);
    const capacity = Math.ceil(Math.log2((size + signatureSize) / SMALLEST_CAPACITY));
    if (capacity > (this.word(FIELD.capacity) & 0xff))
      this.overwrite(FIELD.capacity, [Uint8Array.of(capacity)]);
  }

  /** Whether there is only padding, or nothing at all. */
  private isBlank(area: Area): boolean {
    return piecesBetween(this.pieces, area.offset, endOf(area)).every(
      (piece) =>
        (piece[0] === FILLER || piece[0] === 0) &&
        commonLength(piece, piece.subarray(1)) === piece.length - 1,
    );
  }

  private read(area: Area): Uint8Array {
    return joined(piecesBetween(this.pieces, area.offset, endOf(area)));
  }

  private word(offset: number): number {
    return u32leAt(this.read({ offset, size: 4 }), 0);
  }

  private setWords(offset: number, ...values: number[]): void {
    this.overwrite(offset, [Uint8Array.from(values.flatMap((value) => U32LE.write(value)))]);
  }
}

function contains(area: Area, offset: number): boolean {
  return offset >= area.offset && offset < endOf(area);
}
