import type { Diagnostic } from './diagnostic';
import type { Synth } from './engine';
import type { BankFile } from './song';

/** What a zone plays. Zones that share one share the object. */
export interface Sample {
  /** "WAVE_FIELD 12", "square, 25%". It may come from a file, so it is never trusted as markup or as a path. */
  readonly name: string;
  /** `generated`: the chip makes it, as it does a square wave or noise, and `pcm` is that written out. */
  readonly source: 'recorded' | 'generated';
  /** Hz, at a zone's root key. */
  readonly rate: number;
  /** In samples. */
  readonly length: number;
  /** The sample that follows the last; absent for a one-shot. Every kind of loop is written out to run forward. */
  readonly loopStart?: number;
  /** "IMA ADPCM", "16-bit PCM". */
  readonly encoding: string;
  /** The bytes that it takes in the bank. */
  readonly size: number;
  /** `length` samples, decoded on the first call. */
  pcm(): Int16Array;
}

/** The nearest straight lines to a console's envelope. Falls are in dB a second: 0 holds, and Infinity is at once. */
export interface Envelope {
  /** Seconds of a rise that is even in amplitude. */
  readonly attack: number;
  /** Seconds at full level after that. */
  readonly hold?: number;
  /** The fall to the sustain level. */
  readonly decay: number;
  /** dB below full level; Infinity for silence. */
  readonly sustain: number;
  /** The fall from the sustain level while the key is still down. */
  readonly fade?: number;
  readonly release: number;
  /** Seconds, where the release is really even in amplitude and so reaches silence. */
  readonly releaseTime?: number;
}

export interface Vibrato {
  readonly hertz: number;
  /** To each side. */
  readonly cents: number;
  /** Seconds. */
  readonly delay?: number;
}

/** One sample on a range of keys. Zones that overlap sound together. */
export interface Zone {
  /** In the format's own numbering, as a note's key is. Both are included. */
  readonly lowestKey: number;
  readonly highestKey: number;
  /** Both included; absent for all. */
  readonly velocities?: readonly [lowest: number, highest: number];
  /** Absent if the bank lacks it, so that the zone is silent. */
  readonly sample: Sample | undefined;
  /** The key at which the sample plays at its own rate, before `tuning`. */
  readonly rootKey: number;
  /** Cents, upward. */
  readonly tuning: number;
  /** Every key sounds at the root's pitch. */
  readonly hasFixedPitch?: boolean;
  /** At the root key, or the zone's nearest to it. */
  readonly envelope: Envelope;
  /** Only where the envelope depends on the key. */
  readonly envelopeAt?: (key: number) => Envelope;
  /** One that it has by itself. */
  readonly vibrato?: Vibrato;
  /** 0 to 127, with 64 in the centre, as the bank has it. */
  readonly pan: number;
  /** What each side of the mix gets of the sample, at full velocity and volume and with the track's pan at rest. */
  readonly gains: readonly [left: number, right: number];
  /**
   * dB below `gains` at a velocity and a track volume, each 0 to 127.
   * Absent where the level goes with the square of each, as in General MIDI.
   */
  readonly attenuation?: (velocity: number, volume: number) => number;
  /** What it does that these fields cannot say, as noun phrases: "FM", "pitch envelopes". */
  readonly unexpressed?: readonly string[];
}

/** How a track chooses a program: the values of its `bank` and `program` controllers. */
export interface Patch {
  /** 0 unless there are several to choose among. A program above 127 is the same as one in a following bank. */
  readonly bank: number;
  readonly program: number;
}

export interface Program extends Patch {
  /** Only where the bank or the console's documents give one. Never trusted as markup. */
  readonly name?: string;
  /** The bank stores it as a sound for each key. */
  readonly isDrumSet?: boolean;
  /** Semitones of a full bend, where the bank decides that. */
  readonly bendRange?: number;
  /** What a MIDI export picks it by, where that is the number of its General MIDI stand-in. */
  readonly alias?: Patch;
  /** Never empty. */
  readonly zones: readonly Zone[];
}

/** One note on a synth of its own. It is mixed at the format's sample rate. */
export interface SoundingNote extends Pick<Synth, 'sounding' | 'mix'> {
  /** Lets go of the key. */
  release(): void;
}

/** What a bank holds. It describes the sound and never makes it: `play` goes through the console's own synth. */
export interface Instruments {
  /** Those that exist, in order of bank and number. */
  readonly programs: readonly Program[];
  /** What is damaged, at offsets in the bank's file that each message names. */
  readonly diagnostics: readonly Diagnostic[];
  /** The vibrato that a track's modulation gives at 127, where that is what it does. */
  readonly vibrato?: Vibrato;
  /** What each side gets of a centred zone at a track's pan of 0 to 127. Absent where the power stays the same. */
  readonly panGains?: (pan: number) => readonly [left: number, right: number];
  /** Starts a note, dry and with the track's controllers at rest. One that has no zone is silent. */
  play(patch: Patch, key: number, velocity: number): SoundingNote;
}

/** A bank that a file is or holds. */
export interface BankEntry {
  /** Unique in its file. */
  readonly id: string;
  /** Never trusted as markup or as a path. */
  readonly name: string;
  /** Cheap: its bytes may be views of the file's. */
  load(): readonly BankFile[];
}
