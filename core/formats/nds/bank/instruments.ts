import type { Wave } from './wave';

/** How one key of an instrument sounds. Rates and levels are in the driver's own units. */
export interface Region {
  /** Absent if the sample is missing. Such a note still takes a channel, and leaves it silent. */
  readonly wave: Wave | undefined;
  readonly rootKey: number;
  readonly attackRate: number;
  readonly decayRate: number;
  readonly sustainLevel: number;
  readonly releaseRate: number;
  readonly ignoresLength: boolean;
  readonly pan: number;
}

/** A game's bank, or the stand-in. */
export interface Instruments {
  /** Undefined if the key is silent. */
  regionFor(program: number, key: number, track: number): Region | undefined;
}
