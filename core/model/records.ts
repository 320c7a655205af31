import { InputError, type Severity } from './diagnostic';
import type { BankFile, NamedFile } from './song';

/** A number that an archive keeps about a song, and that tells the game how to play it. */
export interface RecordField {
  /** As `--set` spells it. */
  readonly key: string;
  readonly title: string;
  readonly doc: string;
  readonly value: number;
  /** The value as it is shown. */
  readonly text: string;
  readonly max: number;
  /** The only values allowed, if it names another item of the archive. */
  readonly choices?: readonly { readonly value: number; readonly name: string }[];
}

/** A sequence file, with the instruments that are to become its own if it brings any. */
export interface NewSong {
  readonly sequence?: Uint8Array;
  readonly bank?: readonly BankFile[];
}

/** None of these changes the number by which a game calls any other song. */
export type SongChange =
  | { readonly type: 'set'; readonly values: Readonly<Record<string, number>> }
  | { readonly type: 'rename'; readonly name: string }
  | { readonly type: 'remove' }
  /** Other songs that shared its sequence or bank keep the old ones. */
  | ({ readonly type: 'replace' } & NewSong)
  /** A further song, which starts as a copy of this one. */
  | ({ readonly type: 'add'; readonly name: string } & NewSong)
  /** Changes files of its bank by slot, for every song that has them. */
  | { readonly type: 'editBank'; readonly bank: readonly BankFile[] };

/** What a change leaves of a file, or of one of its parts if it has a shell. */
export interface Rewritten {
  /** 0 in a file without a shell. */
  readonly part: number;
  readonly bytes: Uint8Array;
  /** The song that was changed or added. */
  readonly songId?: string;
}

/** A changed part cannot be put into its shell safely. `part` is what it would be, to be offered as a file. */
export class UnwritableError extends InputError {
  override readonly name: string = 'UnwritableError';

  constructor(
    message: string,
    readonly part: NamedFile,
  ) {
    super(message);
  }
}

/** Something that decides whether a song loads and sounds in the game. */
export interface Finding {
  readonly severity: Severity;
  /** `unknown`: it depends on the game's program, which an archive does not tell. */
  readonly certainty: 'certain' | 'likely' | 'unknown';
  readonly topic: 'memory' | 'reference' | 'silence' | 'channels' | 'storage';
  readonly message: string;
  readonly remedy?: string;
}

/** The findings about one song, or about another item such as a group. */
export interface Verdict {
  readonly id: string;
  readonly name: string;
  /** What it takes to load, with all that it needs, into an empty heap. */
  readonly bytes?: number;
  readonly findings: readonly Finding[];
}

/** Gives each part of a file as it was before the changes, which tells what the game is known to cope with. */
export type Before = (part: number) => Uint8Array | undefined;

/** The tables by which a game finds and plays the songs of an archive. */
export interface Records {
  /** Empty for a song whose record cannot be changed. */
  fieldsOf(songId: string): RecordField[];
  /** Throws InputError if it cannot be done. An archive without songs takes `add` with an empty id. */
  change(songId: string, change: SongChange): Rewritten;
  /**
   * The most that the files of a bank may take for the song to be as likely to load as it is now, if that is known.
   * `sequenceSize` is that of the sequence that is to replace its own.
   */
  bankBudget(songId: string, sequenceSize: number): number | undefined;
  checker(before?: Before): Checker;
}

export interface Checker {
  song(songId: string): Verdict;
  /** The verdicts on all that is not a song. */
  rest(): Verdict[];
}
