import type { Statement } from './program';

/**
 * What a part can change over time, with the value that it has until then. Values are MIDI's 0-127, but for these:
 * `bend` is -1 to 1 of `bendRange`, which is in semitones; `damper` and `portamento` are 0 or 1; and from `priority`
 * on they are in the units of the DS, whose converters gave them controller numbers.
 */
export const CONTROLS = {
  mainVolume: 127,
  volume: 127,
  expression: 127,
  pan: 64,
  bendRange: 2,
  bend: 0,
  modulation: 0,
  damper: 0,
  reverb: 0,
  portamentoTime: 0,
  portamentoKey: 60,
  portamento: 0,
  priority: 64,
  modulationSpeed: 16,
  modulationTarget: 0,
  modulationRange: 1,
  modulationDelay: 0,
  sweep: 0,
  attack: 255,
  decay: 255,
  sustain: 255,
  release: 255,
  variable0: -1,
  variable1: -1,
  variable2: -1,
  variable3: -1,
} as const;
export type Control = keyof typeof CONTROLS;

export interface ScoreNote {
  readonly tick: number;
  /** In ticks. */
  readonly length: number;
  /** As MIDI numbers the pitch that is heard. */
  readonly key: number;
  /** 1-127. */
  readonly velocity: number;
  /** The program, plus 128 for each bank before its own. */
  readonly program: number;
}

export interface Change {
  readonly tick: number;
  readonly control: Control;
  readonly value: number;
}

export interface Part {
  /** Unique in its score: a MIDI channel from 0, plus 16 for each port, or else a track. */
  readonly number: number;
  /** From the file, so never trusted as markup. May be empty. */
  readonly name: string;
  readonly drums: boolean;
  /** In order of tick, as are the changes. */
  readonly notes: readonly ScoreNote[];
  readonly changes: readonly Change[];
}

export interface Tempo {
  readonly tick: number;
  readonly secondsPerTick: number;
}

/** Music apart from any format: what import reads, and what a format composes from. */
export interface Score {
  /** `game` if a sequence performed it, so that its programs and levels were already chosen for a console. */
  readonly origin: 'midi' | 'game';
  /** Its programs and drum keys are General MIDI's, even if it comes from a game. */
  readonly hasGeneralMidiPrograms?: boolean;
  /** Above 0, even where the music has no beat. */
  readonly ticksPerQuarter: number;
  readonly beatsPerBar: number;
  readonly beatUnit: number;
  /** Never empty; the first is at tick 0. */
  readonly tempos: readonly Tempo[];
  /** In order of number. */
  readonly parts: readonly Part[];
  /** What is on the start tick is inside it, and what is on the end tick is outside. */
  readonly loop?: { readonly startTick: number; readonly endTick: number };
  readonly endTick: number;
}

/** Counts something that was not carried over. The `#` of the sentence becomes the total with its noun: "3 notes". */
export type Lose = (sentence: string, noun: string, count?: number) => void;

/** A track that plays one note at a time. */
export interface Voice {
  /** As the listing has it. A part of that name goes to this voice. */
  readonly name: string;
  /** The keys that it can play. Others are moved by octaves. */
  readonly keys: readonly [lowest: number, highest: number];
  /** It plays the drums and nothing else. */
  readonly isNoise?: boolean;
  /** It suits the lowest line. */
  readonly isBass?: boolean;
}

/** How a format writes a score. It states what the format can do, and import fits the score to that first. */
export interface Composer {
  /** The ticks in a quarter note to try, best first. The first that keeps the song's time within 0.5% is used. */
  grids(score: Score): number[];
  /** The nearest length of a tick that a tempo can give. Where that is too far off, the notes are spaced to suit it. */
  nearestTick(secondsPerTick: number, ticksPerQuarter: number): number;
  /** How many tracks there are, if each can play chords. Otherwise the tracks, among which the notes are shared out. */
  readonly tracks: number | readonly Voice[];
  /** How many notes the console can sound at once. */
  readonly polyphony: number;
  /** Those that it writes. Otherwise `expression` and `mainVolume` go into `volume`, and `damper` lengthens notes. */
  readonly controls: readonly Control[];
  /** The steps from no bend to a full one. */
  readonly bendSteps: number;
  /** Semitones of a full bend, where neither `bendRange` nor the instrument says. */
  readonly bendRange: number;
  /** How many programs it can name, counting those of further banks. 0 if it has no instruments. */
  readonly programs: number;
  /** The only programs worth choosing, where the target has no bank to say so. */
  readonly programNames?: ReadonlyMap<number, string>;
  /** The program that has General MIDI's drums, if the console has one built in. */
  readonly drumProgram?: number;
  /** The built-in program that is nearest to one of General MIDI, where their numbers differ. */
  readonly programLike?: (generalMidi: number) => number;
  /** The key of a built-in program that sounds as one of General MIDI does, or as its drum on that key. */
  readonly keyLike?: (program: number, key: number, isDrum: boolean) => number;
  /** Whether the end of a note ends every other on its key, so that they must not overlap. */
  readonly endsWholeKey?: boolean;
  /** Whether a note can ring on over the loop's jump. If not, it is cut there. */
  readonly ringsOverLoop?: boolean;
  /**
   * Gives what a person would write, for the dialect to expand. In the score, ticks are whole, lengths are at least 1,
   * each part's number is its track, every change changes something, and the loop restates what it changes.
   * `endTick` is the loop's end, or else no earlier than the end of the last note. See core/kit/compose for helpers.
   */
  write(score: Score, lose: Lose): Statement[];
}
