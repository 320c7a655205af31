import type { Diagnostic } from './diagnostic';
import type { Opcode } from './opcode';
import type { TraceSummary } from './trace';

export const NEVER = -1;

/** A header field, a command or a run of data. */
export interface Row {
  readonly offset: number;
  readonly size: number;
  readonly opcode: Opcode;
  /** One for each operand of the opcode; for data, the bytes. */
  readonly values: readonly number[];
  /** By operand: the offset in the file that it points at. */
  targets?: (number | undefined)[];
  /** A mask of the chosen song's tracks that can reach this row. */
  tracks: number;
  /** When the chosen song first executes it, or NEVER. `analyse` fills it in. */
  tick: number;
  /** Of the song that the row belongs to; 0 where there is no beat. */
  readonly ticksPerQuarter: number;
  /** What only the surroundings tell, such as a length after extends. Shown after the meaning. */
  remark?: string;
  /** The values that are performed, where earlier commands add to those stored. Needs a `remark` that says so. */
  effectiveValues?: readonly number[];
}

export interface Label {
  readonly offset: number;
  /** A unique identifier. It holds no offset, so that inserting a command renames nothing. */
  readonly name: string;
}

/** With a number, the name of a place that no command points to. */
export const UNREACHED_LABEL = 'Unreached';

export interface TrackInfo {
  /** 0-31: the track's bit in masks, and its number in events. */
  readonly index: number;
  readonly name: string;
  /** Unpitched by nature, as a noise channel is. */
  readonly percussion?: boolean;
}

export interface VariableInfo {
  readonly index: number;
  readonly name: string;
  /** `name` is then an identifier, and meanings use it. */
  readonly isNamedByUser?: boolean;
  readonly initial: number;
  readonly min: number;
  readonly max: number;
}

/** A whole sequence file, with one of its songs chosen. */
export interface Listing {
  /** In order of offset. Every byte is in exactly one row. */
  readonly rows: readonly Row[];
  /** In order of offset. Each is at the start of a row or at the end of the file. */
  readonly labels: readonly Label[];
  readonly diagnostics: readonly Diagnostic[];
  /** The chosen song's tracks. */
  readonly tracks: readonly TrackInfo[];
  /** The variables that the chosen song uses. */
  readonly variables: readonly VariableInfo[];
  /** Whether the chosen song depends on the seed. */
  readonly usesRandom: boolean;
  /** The offset of the chosen song's first command. */
  readonly start: number;
  /** Whether commands are left as data because there are too many to list. */
  readonly isPartial?: boolean;
  /** What the commands did in the chosen song. `analyse` fills it in. */
  readonly trace?: TraceSummary;
}

export interface Command {
  readonly offset: number;
  readonly size: number;
  readonly opcode: Opcode;
  readonly values: readonly number[];
}

/** What an export needs of a listing. */
export type Outline = Pick<Listing, 'tracks' | 'diagnostics'>;
