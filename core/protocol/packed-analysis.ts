import type { Listing, Row } from '../model/listing';
import type { Performance } from '../model/performance';

/** An analysis as it is posted. As JSON, rows and events would be many times larger. */
export interface PackedAnalysis {
  readonly listing: Omit<Listing, 'rows'>;
  readonly performance: Omit<Performance, 'notes' | 'controls'>;
  /** Opcode ids and remarks, which `numbers` refers to by index. */
  readonly texts: readonly string[];
  /** Rows, notes and controls, each as stretches that are written out or taken from the page's last analysis. */
  readonly numbers: Uint8Array;
}

export const NONE = -1;
/** Pitches and controller values are fractional; they travel in these parts of a unit. */
export const FRACTION = 4096;

/** What a row has beyond its size, opcode and values. The values of data are in the song's bytes. */
export const ROW_HAS = { targets: 1, remark: 2, effectiveValues: 4, otherTick: 8, otherContext: 16 };
export const NOTE_HAS = { tied: 1, implied: 2, pitchCurve: 4, otherLength: 8 };

/** These are sent as they differ from those of the last row that was written out. */
export type RowContext = Pick<Row, 'tick' | 'tracks' | 'ticksPerQuarter'>;
export const FIRST_CONTEXT: RowContext = { tick: 0, tracks: 0, ticksPerQuarter: 0 };
