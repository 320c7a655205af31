import type { Diagnostic } from './diagnostic';
import type { Outcome } from './trace';

/**
 * Track state that means the same in every format. `bend` and `bendRange` are in semitones, `damper` is 0 or 1,
 * and the rest are in the format's own units, which `MidiMapping.scale` turns into MIDI's.
 */
export const CONTROLLERS = [
  'volume',
  'expression',
  'pan',
  'bend',
  'modulation',
  'program',
  'bank',
  'bendRange',
  'damper',
  'mainVolume',
] as const;
export type Controller = (typeof CONTROLLERS)[number];

/** How General MIDI would play a note whose own program and key mean something else there. */
export interface GeneralMidiSound {
  /** From 0. `silent` if the game's bank has nothing for the note. */
  readonly program: number | 'drums' | 'silent';
  readonly key: number;
  /** For MIDI files. A player that lacks this bank plays the program from bank 0. */
  readonly bank?: number;
  /** Of the console's own instrument. */
  readonly name?: string;
}

export interface NoteTraits {
  /** Where the format knows what the note's instrument is. */
  readonly sound?: GeneralMidiSound;
  /** The length in ticks as the command states it, if it does. `noteOff` still marks the real end. */
  readonly length?: number;
  /** Continues the track's previous note without a new attack. */
  readonly tied?: boolean;
  /** A sound that no note command made, such as a drum made of volume changes. Left out of note lists. */
  readonly implied?: boolean;
}

/** Hears what a sequencer performs. Every call is about the sequencer's current tick. */
export interface Listener {
  /**
   * A command at this offset is about to run. Events that follow belong to it. `track` is -1 for none.
   * `script` names what runs it, where that is not the track itself: `WHOLE_SONG`, or "Channel 3, layer 1".
   */
  command(track: number, offset: number, script?: string): void;
  /** Events that follow belong to this command, which has run earlier and does not run now. */
  credit?(offset: number): void;
  /** What the command did. Written `listener.outcome?.(…)`, it costs nothing when nobody traces the song. */
  outcome?(outcome: Outcome): void;
  /** A track repeats this many ticks for ever, whatever the others do. Told before `loop`. */
  trackLoop?(track: number, ticks: number): void;
  /** Set by a synth, which a sequencer may then give its exact vibrato through `notePitch`, in place of `modulation`. */
  readonly hearsVibrato?: boolean;
  /** Returns the note's handle, for `noteOff` and `notePitch`. */
  noteOn(track: number, key: number, velocity: number, traits?: NoteTraits): number;
  noteOff(note: number): void;
  /** The note is now this many semitones from its key through a slide or arpeggio, on top of the track's bend. */
  notePitch(note: number, semitones: number): void;
  control(track: number, controller: Controller, value: number): void;
  /** How long ticks really last from now on. Must be called in the first step. */
  tempo(secondsPerTick: number): void;
  /** The song is now known to repeat these ticks for ever. The first call counts. */
  loop(startTick: number, endTick: number): void;
  /** Something was performed that these events cannot express, named as a noun phrase: "reverb depth". */
  unexpressed(what: string): void;
  /** An error stops a track: the one given, or else that of the last command. */
  problem(diagnostic: Diagnostic, track?: number): void;
}

export interface TrackState {
  readonly track: number;
  readonly running: boolean;
  /** The offset of the command that it executed last, or -1. */
  readonly command: number;
  /** Its state as the format has it, most telling first, with short names. */
  readonly fields: readonly (readonly [name: string, value: string])[];
}

/** Executes a song. It never throws on bad bytes: it reports a problem and stops that track. */
export interface Sequencer {
  /** The tick being run, or between steps the last one run. */
  readonly tick: number;
  /** Set by the step that reaches the song's end; `tick` is then the song's length and stays so. */
  readonly ended: boolean;
  /**
   * Runs whatever is due now, and returns the whole number of samples until the next step is due.
   * After the end it can still be called, and returns more than 0, so that voices ring out.
   */
  step(): number;
  /** The debugger asks for these and the variables in the middle of a step too. */
  trackStates(): TrackState[];
  /** The state of a script that is not a track, by the name that `Listener.command` gives it. */
  scriptState?(script: string): TrackState['fields'];
  /** Current values, by variable number. */
  variables?(): number[];
}

/** A console's reverb or effect processor. Skipping empties it, since what it holds can only be had by mixing. */
export interface Effects {
  /** The listener's switch. Off, the sound is dry. */
  isOn: boolean;
  /** Whether it is on and set up to do something. */
  readonly isActive: boolean;
}

/** Makes sound between a sequencer's steps. */
export interface Synth {
  /** A mask. Tracks outside it run as ever, and are left out of the mix. */
  audibleTracks: number;
  readonly effects?: Effects;
  /** Whether anything still sounds, be it only the tail of an effect. */
  readonly sounding: boolean;
  /** Overwrites `count` samples of each buffer from `start`, with -1 to 1 as full scale. Allocates nothing. */
  mix(left: Float32Array, right: Float32Array, start: number, count: number): void;
  /** Moves on as `mix` would, without making sound and far faster. Seeking relies on it. */
  skip(count: number): void;
  /** The track's present amplitude, 0 to 1, estimated from its envelopes and volumes. */
  level(track: number): number;
}

/** A synth that plays any format from its events: the shared stand-in, or a SoundFont. */
export type EventSynth = Synth & Listener;

export interface Engine {
  readonly sequencer: Sequencer;
  /** The console's own synth. Absent if it has no bank to play from, or was not wanted and timing does not need it. */
  readonly synth?: Synth;
}

export const ALL_TRACKS = 0xffffffff;

export function hasTrack(mask: number, track: number): boolean {
  return ((mask >>> track) & 1) === 1;
}

/** Ignores everything. Extend it to hear only some events. */
export class IdleListener implements Listener {
  command(_track: number, _offset: number): void {}
  noteOn(_track: number, _key: number, _velocity: number, _traits?: NoteTraits): number {
    return 0;
  }
  noteOff(_note: number): void {}
  notePitch(_note: number, _semitones: number): void {}
  control(_track: number, _controller: Controller, _value: number): void {}
  tempo(_secondsPerTick: number): void {}
  loop(_startTick: number, _endTick: number): void {}
  unexpressed(_what: string): void {}
  problem(_diagnostic: Diagnostic): void {}
}
