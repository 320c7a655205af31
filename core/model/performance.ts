import type { Diagnostic } from './diagnostic';
import type { Controller, GeneralMidiSound } from './engine';

export interface Note {
  readonly tick: number;
  /** When it is released, or the end of the performance if it never is. */
  endTick: number;
  readonly track: number;
  /** In the format's own numbering; add `MidiMapping.keyOffset` for the pitch heard. */
  readonly key: number;
  readonly velocity: number;
  /** As note lists give it: the stated length, or else the ticks until its release. */
  length: number;
  /** The offset of the command that made it. */
  readonly command: number;
  readonly tied: boolean;
  readonly implied: boolean;
  /** See `NoteTraits`. It is not sent to the page. */
  sound?: GeneralMidiSound;
  /** Slides and arpeggios: from each tick on, the distance from the key in semitones. */
  pitchCurve?: { tick: number; semitones: number }[];
}

export interface ControlChange {
  readonly tick: number;
  readonly track: number;
  readonly controller: Controller;
  readonly value: number;
  readonly command: number;
  /** How many notes had started by then, which orders it among those of its tick. */
  readonly notesBefore: number;
}

export interface TempoPoint {
  readonly tick: number;
  readonly seconds: number;
  readonly secondsPerTick: number;
}

export interface Meter {
  /** 0 where the format has no beat. */
  readonly ticksPerQuarter: number;
  readonly beatsPerBar: number;
  /** The time signature's denominator: 4 for quarter notes. */
  readonly beatUnit: number;
}

/** What a sequencer did over a stretch of a song. Events are in the order that they happened. */
export interface Performance {
  readonly notes: readonly Note[];
  readonly controls: readonly ControlChange[];
  /** Never empty; the first is at tick 0. */
  readonly tempos: readonly TempoPoint[];
  readonly meter: Meter;
  readonly endTick: number;
  readonly seconds: number;
  /** Why it stops at `endTick`: the song ends, it repeats, or it was cut short by a request or a limit. */
  readonly ending: 'ends' | 'loops' | 'cut';
  /** The first time through the repeating part. */
  readonly loop?: { readonly startTick: number; readonly endTick: number };
  readonly unexpressed: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}
