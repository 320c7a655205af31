import type { Envelope } from './instruments';
import type { BankFile } from './song';

/** Mono sound from a WAV file or a SoundFont. Tones that share one share the object. */
export interface Recording {
  /** Hz. */
  readonly rate: number;
  /** -1 to 1. A loop runs to the last of them. */
  readonly samples: Float32Array;
  /** Absent for a one-shot. */
  readonly loopStart?: number;
  /** The MIDI note that it sounds, perhaps fractional, if its file says. */
  readonly pitch?: number;
}

/** How one key is to sound. */
export interface Tone {
  readonly key: number;
  readonly recording: Recording;
  /** Above the recording's own rate. */
  readonly cents: number;
  readonly gain: number;
  readonly envelope: Envelope;
  /** 0 to 127, with 64 in the centre. */
  readonly pan: number;
  /** The longest that the song holds this key. */
  readonly heldSeconds: number;
}

export interface WantedProgram {
  readonly program: number;
  readonly isDrumSet: boolean;
  /** The keys that the song plays, from the lowest. Never empty. */
  readonly tones: readonly Tone[];
}

/** One of the numbers that a bank stores for a zone, in the format's own units. */
export interface ZoneField {
  readonly key: string;
  readonly title: string;
  /** From 0 to `max`. */
  readonly value: number;
  readonly max: number;
}

/** A zone is named by a program and any of its keys. */
export type BankEdit =
  | {
      readonly type: 'setZone';
      readonly program: number;
      readonly key: number;
      readonly values: Readonly<Record<string, number>>;
    }
  | {
      readonly type: 'replaceSample';
      readonly program: number;
      readonly key: number;
      readonly recording: Recording;
    }
  | { readonly type: 'addProgram'; readonly recording: Recording };

/** In bytes. The largest songs of shipped DS games take about this much. */
export const DEFAULT_BUDGET = 200_000;

export interface MadeBank {
  /** Every file of the bank. Those that did not change are the same objects. */
  readonly bank: readonly BankFile[];
  /** Whole sentences on what was given up or guessed. */
  readonly notices: readonly string[];
}

/** How a format writes banks. Each of these throws InputError if it cannot be done. */
export interface BankMaker {
  /** The best that fits in `budget` bytes, all files together. `name` has no extension. */
  build(name: string, programs: readonly WantedProgram[], budget: number): MadeBank;
  /** Empty if there is no such zone. */
  fieldsOf(bank: readonly BankFile[], program: number, key: number): ZoneField[];
  /** `program` is the one that was changed or added. */
  edit(bank: readonly BankFile[], edit: BankEdit): MadeBank & { readonly program: number };
}
