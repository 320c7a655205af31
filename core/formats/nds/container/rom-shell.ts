import { remembered } from '../../../base/cache';
import { holdsPieces, type Pieces } from '../../../base/pieces';
import { joinRecords, partOf } from '../../../kit/containers/nested-records';
import type { Nested } from '../../../kit/containers/nested';
import type { Archive } from '../../../model/archive';
import { InputError } from '../../../model/diagnostic';
import { UnwritableError } from '../../../model/records';
import { replaceNarcMember } from './narc';
import type { RomFind } from './rom-contents';
import { endOf } from './rom-header';
import { RomWriter } from './rom-writer';
import { isPackedSdat, packLike, plainSdat } from './sdat';

/** A file may be this much longer than the sound file that is all it holds. */
const MOST_PADDING = 31;
const DS_MODE_ONLY =
  'This ROM is DSi-enhanced, and any change spoils the hashes that a DSi checks. Expect it to run in DS mode only.';

/** An SDAT or a loose sequence of a ROM. */
export interface RomPart extends Nested {
  readonly find: RomFind;
}

/** A ROM as it was read. */
export interface OpenedRom {
  readonly bytes: Uint8Array;
  readonly parts: readonly RomPart[];
  /** Opens a part that has other bytes now. */
  reopen(find: RomFind, bytes: Uint8Array): Archive;
  join(parts: readonly Nested[]): Archive;
}

/** Unpacking is slow, and backups tell an unchanged part by its array. */
const plainOf = remembered((part: RomPart) => part.file.read());

/** Writes changed parts into a ROM, from the last to the first, so that the earlier ones of a file stay where they were. */
class PartWriter {
  readonly rom: RomWriter;
  readonly warnings = new Set<string>();
  /** By id: the files of the ROM that have changed. */
  readonly files = new Map<number, Uint8Array>();

  constructor(private readonly bytes: Uint8Array) {
    this.rom = new RomWriter(bytes);
  }

  write({ find, file }: RomPart, plain: Uint8Array): void {
    const { dsi } = this.rom.header;
    if (dsi === 'exclusive')
      throw new InputError(
        'This is a DSi-only ROM, whose files are hashed and signed, so it would no longer start.',
      );
    if (dsi === 'enhanced') this.warnings.add(DS_MODE_ONLY);
    const stored = this.bytes.subarray(find.offset, endOf(find));
    if (isPackedSdat(stored) && plain.length > file.read().length) {
      this.warnings.add(
        `${file.name} is compressed and has grown. The game unpacks it into memory of a size that the ROM does not tell.`,
      );
    }
    this.put(find, packLike(stored, plain));
  }

  private put({ offset, size, file }: RomFind, content: Uint8Array): void {
    if (!file) {
      if (offset < this.rom.header.protectedEnd)
        throw new InputError("It lies in the ROM's secure area, which has a checksum and may be encrypted.");
      this.rom.overwrite(offset, [paddedTo(size, content, 'a program or outside the file table')]);
      return;
    }
    const old = this.files.get(file.id) ?? this.bytes.subarray(file.offset, endOf(file));
    const at = offset - file.offset;
    const isAll = (whole: number): boolean => whole - size <= MOST_PADDING;
    let rebuilt = at === 0 && isAll(old.length) ? content : replaceNarcMember(old, at, isAll, content);
    if (!rebuilt) {
      rebuilt = old.slice();
      rebuilt.set(paddedTo(size, content, "a file of the game's own kind"), at);
    }
    this.files.set(file.id, rebuilt);
  }
}

function paddedTo(size: number, content: Uint8Array, place: string): Uint8Array {
  if (content.length > size)
    throw new InputError(
      `It lies in ${place}, where it cannot grow, and would be ${content.length - size} bytes too large.`,
    );
  const padded = new Uint8Array(size);
  padded.set(content);
  return padded;
}

interface Written {
  readonly pieces: Pieces;
  readonly warnings: readonly string[];
  /** By id: where the changed files of the ROM now start. */
  readonly offsets: ReadonlyMap<number, number>;
}

function write({ bytes, parts }: OpenedRom, changed: ReadonlyMap<number, Uint8Array>): Written {
  if (changed.size === 0) return { pieces: [bytes], warnings: [], offsets: new Map() };
  const writer = new PartWriter(bytes);
  const inOrder = [...changed].sort(([a], [b]) => parts[b].offset - parts[a].offset);
  const offsets = new Map<number, number>();
  for (const [place, [index, plain]] of inOrder.entries()) {
    const { find, file } = parts[index];
    try {
      writer.write(parts[index], plain);
      const id = find.file?.id ?? -1;
      const content = writer.files.get(id);
      const isFileDone = inOrder.slice(place + 1).every(([later]) => parts[later].find.file?.id !== id);
      if (content && isFileDone) offsets.set(id, writer.rom.replaceFile(id, content));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `${file.name} cannot be written into this ROM. ${error.message}`;
      throw new UnwritableError(message, { name: file.name, bytes: plain });
    }
  }
  return { pieces: writer.rom.pieces, warnings: [...writer.warnings], offsets };
}

/** A part as it lies in the written ROM. Songs have no offset where that is not simply known. */
function placed(rom: OpenedRom, part: RomPart, bytes: Uint8Array | undefined, { offsets }: Written): Nested {
  const { find } = part;
  const archive = bytes ? rom.reopen(find, bytes) : part.archive;
  const file = bytes ? { name: part.file.name, read: () => bytes } : part.file;
  const start = find.file && offsets.get(find.file.id);
  const isPlain = !isPackedSdat(rom.bytes.subarray(find.offset));
  if (isPlain && (start === undefined || find.offset === find.file?.offset))
    return { ...part, archive, file, offset: start ?? part.offset };
  const songs = archive.songs.map((song) => ({ ...song, fileOffset: undefined }));
  return { ...part, archive: { ...archive, songs }, file };
}

/** The ROM with some of its parts changed. Nothing but those parts is copied. */
export function romArchive(rom: OpenedRom, wanted: ReadonlyMap<number, Uint8Array> = new Map()): Archive {
  const changed = new Map(
    Array.from(wanted, ([index, bytes]) => [index, plainSdat(bytes)] as const).filter(
      ([index, bytes]) => !holdsPieces(plainOf(rom.parts[index]), [bytes]),
    ),
  );
  const written = write(rom, changed);
  const parts = rom.parts.map((part, index) => placed(rom, part, changed.get(index), written));
  // A compressed SDAT would pack each change by itself.
  const editable = (index: number): Archive =>
    changed.has(index) ? parts[index].archive : plainArchive(rom, rom.parts[index]);
  return {
    ...rom.join(parts),
    records: joinRecords(parts.length, editable),
    shell: {
      parts: rom.parts.map((part, index) => ({
        name: part.file.name,
        bytes: changed.get(index) ?? plainOf(part),
      })),
      warnings: written.warnings,
      pieces: () => written.pieces,
      withParts: (more) => romArchive(rom, new Map([...changed, ...more])),
      withMember(member, bytes) {
        const [part, inner] = partOf(member);
        const rebuilt = editable(part).rebuild?.(new Map([[inner, bytes]]));
        return { part, bytes: rebuilt ?? bytes };
      },
    },
  };
}

function plainArchive(rom: OpenedRom, part: RomPart): Archive {
  return isPackedSdat(rom.bytes.subarray(part.offset)) ? rom.reopen(part.find, plainOf(part)) : part.archive;
}
