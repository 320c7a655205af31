import { clamp } from '../../../base/numbers';

export const CLASSIC_RATE = 31_250;
export const ATM2_RATE = 16_000;
export const DEFAULT_TEMPO = 25;
export const HIGHEST_NOTE = 63;
export const HIGHEST_DRAFT_NOTE = 127;

/** How a library turns note numbers into the increments of a 16-bit phase. */
export interface Tuning {
  /** Added to a note number to give the nearest MIDI note. */
  readonly keyOffset: number;
  /** By note number. That of note 0 is 0, which freezes the oscillator. */
  readonly increments: readonly number[];
}

function tuning(keyOffset: number, highest: number, noteOfA: number, incrementOfA: number): Tuning {
  const increments = Array.from({ length: highest + 1 }, (_, note) =>
    note === 0 ? 0 : Math.round(incrementOfA * 2 ** ((note - noteOfA) / 12)),
  );
  return { keyOffset, increments };
}

/** The table holds frequencies in hertz, but the player uses them as increments, so all is 18 cents sharp. */
export const CLASSIC_TUNING = tuning(46, HIGHEST_NOTE, 10, 440);
export const ATM2_TUNING = tuning(35, HIGHEST_NOTE, 10, (110 * 65_536) / ATM2_RATE);
/** Note 1 is C1. */
export const DRAFT_TUNING = tuning(23, HIGHEST_DRAFT_NOTE, 10, (55 * 65_536) / CLASSIC_RATE);

/** The note number that an increment above 0 sounds, to a hundredth of a semitone. */
export function noteOfIncrement({ increments }: Tuning, increment: number): number {
  const exact = increments.indexOf(increment);
  if (exact > 0) return exact;
  const highest = increments.length - 1;
  return Math.round(100 * (highest + 12 * Math.log2(increment / increments[highest]))) / 100;
}

/** The nearest note of the table to one that may have wrapped in 8 bits. */
export function nearestNote(note: number): number {
  return note > 160 && note < 256 ? 1 : clamp(note, 1, HIGHEST_NOTE);
}

/** The tempo must be above 0. */
export function classicTickSamples(tempo: number): number {
  return Math.floor(CLASSIC_RATE / 2 / tempo);
}

/** The tempo must be above 0. The divider has 8 bits, so tempos below 8 wrap round. */
export function atm2TickSamples(tempo: number): number {
  return 8 * (((Math.floor(2000 / tempo) - 1) & 0xff) + 1);
}
