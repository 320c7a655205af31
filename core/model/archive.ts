import type { Pieces } from '../base/pieces';
import type { Diagnostic } from './diagnostic';
import type { Fit, Format } from './format';
import type { Label } from './listing';
import type { Opcode } from './opcode';
import type { Records, Rewritten } from './records';
import type { NamedFile, Song } from './song';

/** The files beside an opened file. Only names that `list` gives can be read. */
export interface Folder {
  list(): Promise<string[]>;
  read(name: string): Promise<Uint8Array>;
  /** Another folder, for includes: "../sound". Throws InputError if that is out of bounds. */
  at?(relativePath: string): Promise<Folder>;
}

export const EMPTY_FOLDER: Folder = {
  list: () => Promise.resolve([]),
  read: (name) => Promise.reject(new Error(`${name} is not in the folder`)),
};

export interface SongEntry {
  /** Unique in its file, and what `--song` takes: "3", "seq12", "arc0_4". */
  readonly id: string;
  /** From the file where it has one, so never trusted as markup or as a path. */
  readonly name: string;
  /** Empty if the file does not give the song a bank. */
  readonly bankName: string;
  /** The name of the set that it is listed under, such as its sequence archive. Absent for a song by itself. */
  readonly group?: string;
  /** Names the bytes that `load` gives. Songs with the same member share them. */
  readonly member: string;
  /** Where those bytes lie in the file; absent if they are compressed or compiled. */
  readonly fileOffset?: number;
  /** Its bytes are all zeros, as rippers leave those of the songs that they strip. */
  readonly isEmpty?: boolean;
  /** The author's own, where the bytes were made from text. */
  readonly labels?: readonly Label[];
  /** Cheap: its bytes may be views of the file's. */
  load(): Song;
}

/** A file that can be extracted. */
export interface Member {
  /** Not yet safe as a path. Members that must pair up share all of it before the first dot. */
  readonly name: string;
  /** The ids of the songs that need it. */
  readonly songs: readonly string[];
  /** `writtenAs` gives the name that another member is written under, for one that refers to others. */
  read(writtenAs?: (memberName: string) => string): Uint8Array;
}

/** Any opened file. A loose sequence is an archive with one member. */
export interface Archive {
  /** The id of its container, or of its format if it is a loose sequence. */
  readonly format: string;
  readonly formatName: string;
  /** Empty only if it has other members to extract. */
  readonly songs: readonly SongEntry[];
  /** The index of the song that the file itself starts, else of the first that is not empty. */
  readonly defaultSong: number;
  /** At offsets in the file. */
  readonly diagnostics: readonly Diagnostic[];
  /** Absent for a loose sequence. Given a song's id, it may leave out what that song does not need. */
  readonly members?: (songId?: string) => Member[];
  /**
   * The file with some members replaced and all else as it is; with none replaced, identical bytes.
   * Absent if the file is read-only, or has a shell.
   */
  readonly rebuild?: (replaced: ReadonlyMap<string, Uint8Array>) => Uint8Array;
  readonly shell?: Shell;
  readonly records?: Records;
}

/** What surrounds the archives of a file, such as a ROM, that is too large to rebuild for each edit. */
export interface Shell {
  /** The archives, unpacked and with their changes. */
  readonly parts: readonly NamedFile[];
  /** What a user should know of the way in which the changes are stored. */
  readonly warnings: readonly string[];
  withMember(member: string, bytes: Uint8Array): Rewritten;
  /** The file with further parts changed. Cheap. Throws InputError if that could not be written safely. */
  withParts(parts: ReadonlyMap<number, Uint8Array>): Archive;
  /** The whole file; with no part changed, identical bytes. */
  pieces(): Pieces;
}

export interface Container {
  readonly id: string;
  readonly name: string;
  detect(bytes: Uint8Array): Fit;
  /** Throws InputError only when nothing at all can be had. */
  open(bytes: Uint8Array, folder: Folder, fileName?: string): Promise<Archive>;
  /** For a container that can be made anew, round one song of a format. The extension has its dot. */
  readonly packs?: {
    readonly format: Format;
    readonly extension: string;
    pack(song: Song, title: string): Uint8Array;
  };
}

/** A sequence or archive found inside other data. */
export interface Find {
  readonly offset: number;
  readonly size: number;
  /** The id of a format or container; for a bank, which can only be extracted, its file extension. */
  readonly format: string;
  /** The offset of the find that it must share its name with, as a VB does with its VH. */
  readonly partOf?: number;
  /** What the user should be told about it. */
  readonly warning?: string;
}

/** Looks for a console's files inside other data. */
export interface Scanner {
  /** The offsets from `from` up to `to` where one may start. A large file is asked about a stretch at a time. */
  candidates?(bytes: Uint8Array, from: number, to: number): number[];
  /** `candidates` are those of the whole file, in order. */
  finds(bytes: Uint8Array, candidates: readonly number[]): Find[];
}

/** Something wrong in the source code of a song. The message stands by itself: it names the line. */
export interface SourceProblem {
  readonly span: readonly [start: number, end: number];
  readonly message: string;
}

/** A song that is written as an array in source code. Positions are indexes into the text. */
export interface SourceSong {
  readonly name: string;
  readonly namePosition: number;
  readonly format: Format;
  readonly bytes: Uint8Array;
  /** By byte: the stretch of text that it came from. */
  readonly spans: readonly (readonly [start: number, end: number])[];
  /** Why an array that looks like a song cannot be read. It then has no bytes. */
  readonly fault?: SourceProblem;
  /** What compiles, but hardly as it was meant. */
  readonly warnings?: readonly SourceProblem[];
}

export interface SourceReader {
  /** Returns at once for text that holds no song. */
  read(text: string): SourceSong[];
  /** The command that one of the library's macros stands for. */
  opcodeOfMacro?(name: string): Opcode | undefined;
}
