// The lists of an SDAT's INFO and SYMB blocks, and the records that name no file.

export const FIRST_LIST_FIELD = 8;
export const LIST_COUNT = 8;
export const WAVE_SLOTS = 4;
export const EMPTY_SLOT = 0xffff;
export const PLAYER_COUNT = 32;

export interface List {
  /** Its place among the lists of INFO and SYMB. */
  readonly number: number;
  readonly title: string;
  /** Starts the names that are made up for items that have none. */
  readonly prefix: string;
  readonly itemSize: number;
  readonly hasFiles?: true;
}

export const LIST = {
  sequences: { number: 0, title: 'sequence', prefix: 'SEQ', itemSize: 10, hasFiles: true },
  archives: { number: 1, title: 'sequence archive', prefix: 'SEQARC', itemSize: 4, hasFiles: true },
  banks: { number: 2, title: 'bank', prefix: 'BANK', itemSize: 12, hasFiles: true },
  waveArchives: { number: 3, title: 'wave archive', prefix: 'WAVE', itemSize: 4, hasFiles: true },
  players: { number: 4, title: 'player', prefix: 'PLAYER', itemSize: 8 },
  groups: { number: 5, title: 'group', prefix: 'GROUP', itemSize: 4 },
  streams: { number: 7, title: 'stream', prefix: 'STRM', itemSize: 4, hasFiles: true },
} as const satisfies Record<string, List>;

export interface Player {
  readonly name: string;
  readonly maxSequences: number;
  /** 0 allows every channel. */
  readonly channelMask: number;
  /** For each of its sequences; 0 for none. */
  readonly heapSize: number;
}

/** What a player without a record has. */
export const DEFAULT_PLAYER = { maxSequences: 1, channelMask: 0, heapSize: 0 };

export const GROUP_MEMBER_SIZE = 8;
/** By their number in a member's record. */
export const GROUP_KINDS = ['sequence', 'bank', 'wave archive', 'sequence archive'] as const;
/** The flags that say which files of a member are loaded. */
export const LOADS = { sequence: 1, bank: 2, waves: 4, sequenceArchive: 8 } as const;

export interface GroupMember {
  /** Of its record in the SDAT. */
  readonly at: number;
  readonly kind: (typeof GROUP_KINDS)[number] | undefined;
  readonly flags: number;
  readonly index: number;
}

/** Items that a game loads together into its sound heap. */
export interface Group {
  readonly name: string;
  readonly members: readonly GroupMember[];
}
