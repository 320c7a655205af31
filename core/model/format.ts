import type { Container, Folder, Scanner, SourceReader } from './archive';
import type { BankMaker } from './bank-maker';
import type { Diagnostic } from './diagnostic';
import type { Controller, Engine, Listener } from './engine';
import type { BankEntry, Instruments } from './instruments';
import type { Command, Listing, Outline } from './listing';
import type { OpcodeTable } from './opcode';
import type { Meter, Performance } from './performance';
import type { Dialect } from './program';
import type { Composer } from './score';
import type { BankFile, NamedFile, Song } from './song';

/** How well bytes fit a format. The best fit wins; `damaged` has the header but not the rest. */
export const FIT = { none: 0, damaged: 1, plausible: 2, sound: 3, magic: 4 } as const;
export type Fit = (typeof FIT)[keyof typeof FIT];

/** A number that the file does not hold. `--set KEY=VALUE`, and `bytescore.FORMAT.KEY` if the manifest has it. */
export interface Setting {
  readonly key: string;
  readonly title: string;
  readonly doc: string;
  readonly min: number;
  readonly max: number;
  readonly default: number;
  /** Its values with their names, if it is a choice and not an amount. */
  readonly choices?: readonly (readonly [value: number, name: string])[];
}

/** What a listener is shown of a song's effects. */
export interface EffectPanel {
  /** Of what is set up when the song starts: "hall". Absent if nothing is. */
  readonly name?: string;
  /** Those that are worth trying now, the main one first. Empty if there is nothing to hear. */
  readonly settings: readonly Setting[];
  /** A sentence on why nothing is heard. */
  readonly remark?: string;
}

/** A bank that was found or chosen for a song. */
export interface BankChoice {
  readonly bank: readonly BankFile[];
  /** Settings that come with it, as an archive has for each song. */
  readonly settings?: Readonly<Record<string, number>>;
}

/** A bank of the game that is known by its instruments' names, without its samples. */
export interface BuiltInBank {
  readonly name: string;
  readonly detail: string;
  /** Those that choose it. */
  readonly settings: Readonly<Record<string, number>>;
}

/** What a loose sequence's name, or a file beside it, says of it. */
export interface FileDescription {
  /** Never trusted as markup or as a path. */
  readonly title?: string;
  readonly settings: Readonly<Record<string, number>>;
}

export interface BankSupport {
  readonly builtIn?: () => readonly BuiltInBank[];
  /** `own`: the format's synth plays the stand-in. `shared`: the shared sampler does, from the events. */
  readonly standIn: 'own' | 'shared';
  /** Whether the song's notes say which of them are drums, so that none are guessed. */
  readonly knowsDrums?: (song: Pick<Song, 'bytes'>) => boolean;
  /** The slot of a file that is the console's own ROM. One choice of it serves every song. */
  readonly consoleSlot?: number;
  /** For file pickers, lower case and without dots. Empty if the format's banks cannot be read. */
  readonly extensions: readonly string[];
  /** Looks for the bank of a loose sequence among the files beside it. */
  find(song: Song, fileName: string, folder: Folder): Promise<BankChoice | undefined>;
  /**
   * The banks that files named by the user can give, best first; an archive offers several.
   * `folder` is that of the first file, for companions left unnamed. Throws InputError if there is none.
   */
  fromFiles(song: Song, files: readonly NamedFile[], folder: Folder): Promise<BankChoice[]>;
  /**
   * What is wrong with the song's bank, at offsets of the song where a command is concerned and else 0.
   * A performance of the song saves running it again.
   */
  check?(song: Song, performance?: Performance): Diagnostic[];
  /** The song's bank without the samples that it cannot play, for sending to the page. */
  trim?(song: Song): BankFile[];
  /** What a bank holds, with the song's settings if it has any. Never throws, and decodes no sample. */
  instruments?(setUp: BankChoice): Instruments;
  /** The banks that a file is or holds, to be seen without a song. Empty if it is nothing of the kind. */
  open?(file: NamedFile, folder: Folder): Promise<BankEntry[]>;
  /** Loads what builds and changes its banks. Absent if they cannot be written. */
  maker?(): Promise<BankMaker>;
}

export interface AudioSpec {
  /** Hz. */
  readonly sampleRate: number;
  readonly channels: 1 | 2;
  /** The mixer's output rests away from zero, so it is high-passed for listening. */
  readonly hasOffset?: boolean;
  /** The console makes no sample after the song's end, so raw output stops there. */
  readonly stopsAtEnd?: boolean;
  /** Turns mixed samples back into the console's own words. Defaults to 16-bit little-endian, left first. */
  readonly encodeRaw?: (left: Float32Array, right: Float32Array, count: number) => Uint8Array;
}

export interface MidiMapping {
  /** Added to a key to give the MIDI note that is heard. */
  readonly keyOffset: number;
  /** From the format's units to MIDI's 0-127, where they differ. */
  readonly scale?: (what: Controller | 'velocity', value: number) => number;
}

/** One encoding of sequences. */
export interface Format {
  /** As `--format`, `.format` and settings spell it. */
  readonly id: string;
  readonly name: string;
  /** A paragraph for the reference page: the structure, and what is unverified. */
  readonly about: string;
  readonly opcodes: OpcodeTable;
  readonly dialect: Dialect;
  readonly settings: readonly Setting[];
  readonly audio: AudioSpec;
  readonly midi: MidiMapping;
  /** Games keep its songs as C arrays in an AVR's flash, so a header is the way into a game. */
  readonly livesInFlash?: boolean;
  /** Absent if the sound needs no bank. */
  readonly banks?: BankSupport;
  /** Judges by content alone, quickly, even for a huge file. */
  detect(bytes: Uint8Array): Fit;
  describeFile?(fileName: string, folder: Folder): Promise<FileDescription>;
  /** The entries that hold a song, where a file can have several. Defaults to entry 0 alone. */
  entries?(bytes: Uint8Array): number[];
  /** Settings that the file itself gives an entry. */
  entrySettings?(bytes: Uint8Array, entry: number): Record<string, number>;
  /** Never throws: any bytes give a listing. Its rows and labels do not depend on `entry`. */
  decode(bytes: Uint8Array, entry: number): Listing;
  /** That much of what `decode` gives. Optional; it saves listing a file again for each of its many entries. */
  outline?(bytes: Uint8Array, entry: number): Outline;
  /** Those of a listing's diagnostics that concern one entry, where a file can have several. Defaults to all. */
  ownProblems?(bytes: Uint8Array, entry: number, all: readonly Diagnostic[]): Diagnostic[];
  /**
   * The command at an offset, if it stands alone: it has no diagnostic, and another such of its size could take its
   * place without a change to any other row or to how one is stored. Optional; it makes edits of long files quick.
   */
  loneCommandAt?(bytes: Uint8Array, offset: number): Command | undefined;
  meter(song: Song): Meter;
  /** For a song that has its bank. Absent if the console has no effects, or the song cannot use them. */
  effects?(song: Song): EffectPanel | undefined;
  /** Loads what writes a score in this format, given its settings with their defaults. Absent if none can. */
  compose?(settings: Readonly<Record<string, number>>): Promise<Composer>;
  /** Never throws. With `events` no sound is wanted, so the synth may be left out. */
  start(song: Song, listener: Listener, purpose: 'sound' | 'events'): Engine;
}

/** What one folder of core/formats brings. */
export interface Family {
  /** That of its folder, whose `index.ts` exports it under this name. */
  readonly name: string;
  readonly formats: readonly Format[];
  readonly containers?: readonly Container[];
  readonly scanners?: readonly Scanner[];
  readonly sourceReader?: SourceReader;
}
