import type { Format } from './format';
import type { GameWrite } from './trace';

export interface NamedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** One file of a bank. What `slot` means is up to the format. */
export interface BankFile extends NamedFile {
  readonly slot: number;
  /** It sets up the console's effects, and holds no instruments. Such files come last, and never alone. */
  readonly isEffect?: boolean;
  /** Whole sentences that say why this may not be the song's bank, if it was picked by a guess. */
  readonly guess?: string;
}

/** What the user can vary about a performance. */
export interface Steering {
  /** The random generator's first state; absent for the console's own. */
  readonly seed?: number;
  /** Starting values, by variable number. */
  readonly variables: Readonly<Record<number, number>>;
  /** By track: the id of the stand-in sound that replaces whatever its programs would pick. */
  readonly standIns: Readonly<Record<number, string>>;
}

export const NO_STEERING: Steering = { variables: {}, standIns: {} };

/** All that is needed to list and play one song. */
export interface Song {
  readonly format: Format;
  /** The sequence file, which may hold other songs too. */
  readonly bytes: Uint8Array;
  /** Which song of those bytes. */
  readonly entry: number;
  /** Empty when there is none. */
  readonly bank: readonly BankFile[];
  /** With no bank, timing is worked out as if nothing sounded, rather than with the stand-in. */
  readonly silent?: boolean;
  /** Values for the format's settings; absent ones have their defaults. */
  readonly settings: Readonly<Record<string, number>>;
  readonly steering: Steering;
  /** Variables that the debugger has set along the way. */
  readonly writes?: readonly GameWrite[];
}

/** A song as plain data, for a message to another thread. It names its format by id, and its bank travels apart. */
export interface PostedSong extends Omit<Song, 'format' | 'bank'> {
  readonly format: string;
}

export function postedSong({ format, bytes, entry, silent, settings, steering, writes }: Song): PostedSong {
  return { format: format.id, bytes, entry, silent, settings, steering, writes };
}

export function looseSong(format: Format, bytes: Uint8Array, entry = 0): Song {
  return { format, bytes, entry, bank: [], settings: {}, steering: NO_STEERING };
}
