import {
  type BasicPreset,
  type BasicSoundBank,
  type MIDIController,
  SpessaSynthProcessor,
} from 'spessasynth_core';
import {
  BANK_SELECT,
  bendRangeControls,
  CONTROL_NUMBERS,
  gainOf,
  MIDI_MAX,
  midiKey,
  midiLevel,
  midiPatch,
  WHEEL_CENTRE,
  wheelOffset,
} from '../../kit/dsp/midi-units';
import { softClip } from '../../kit/dsp/clip';
import { TrackControls } from '../../kit/dsp/track-controls';
import { isUnpitched, PERCUSSION, pitchedSound } from '../../kit/standin/catalogue';
import { kitKeyFor } from '../../kit/standin/kit-keys';
import {
  ALL_TRACKS,
  type Controller,
  type EventSynth,
  type GeneralMidiSound,
  hasTrack,
  IdleListener,
  type NoteTraits,
} from '../../model/engine';
import type { Format, MidiMapping } from '../../model/format';
import { LIMITS } from '../../model/limits';
import type { Song } from '../../model/song';
import { limitPitch } from './pitch-limit';

/** The most samples that the library renders at once. */
const BLOCK = 128;
/** Semitones. Slides and ties move each note's own pitch wheel; a track's bend retunes its channel. */
const WHEEL_RANGE = 48;
/** SF2's own modulator for the wheel gives 127/128 of the range that is asked for. */
const WHEEL_REACH = (WHEEL_RANGE * 127) / 128;

/** Whether the samples of a note are at hand. It is asked again until they are. */
export type SampleSupply = (preset: BasicPreset, key: number, velocity: number) => boolean;

interface PlayingNote {
  readonly track: number;
  /** The MIDI note that was struck. */
  readonly key: number;
  readonly velocity: number;
  /** Where the note's own General MIDI sound takes the place of its track's program. */
  readonly sound?: GeneralMidiSound;
  tiedSemitones: number;
  /** Whether the library has been told of it. */
  struck: boolean;
}

/** Plays any format's events through a SoundFont, each track on a channel of its own. */
export class SoundFontSynth extends IdleListener implements EventSynth {
  audibleTracks = ALL_TRACKS;
  readonly hearsVibrato = true;
  private readonly processor: SpessaSynthProcessor;
  private readonly mapping: MidiMapping;
  private readonly standIns: Readonly<Partial<Record<number, string>>>;
  private readonly hasKit: boolean;
  private readonly tracks: readonly TrackControls[];
  /** By handle. */
  private readonly held = new Map<number, PlayingNote>();
  /** Released in this step. They are let go only when time moves on, since a tied note may take one over. */
  private readonly ending = new Map<number, PlayingNote>();
  private readonly lastNotes = new Array<number>(LIMITS.tracks).fill(-1);
  private readonly heard = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  private readonly unheard = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  /** By channel: `heard` or `unheard`. */
  private readonly outputs = new Array<Float32Array[]>(LIMITS.tracks).fill(this.heard);
  private notesStarted = 0;
  /** The library cannot skip, so a seek silences it and strikes the notes that are held where it lands. */
  private seeking = false;
  private awaitsSamples = false;

  constructor(
    bank: BasicSoundBank,
    { midi, audio }: Pick<Format, 'midi' | 'audio'>,
    song: Pick<Song, 'steering'>,
    private readonly supply?: SampleSupply,
  ) {
    super();
    this.mapping = midi;
    // A SoundFont with no kit was made for one game, and has its drums under the song's own programs.
    this.hasKit = bank.presets.some((preset) => preset.isDrum);
    this.standIns = Object.fromEntries(
      Object.entries(song.steering.standIns).filter(([, id]) => this.hasKit || !isUnpitched(id)),
    );
    this.tracks = Array.from({ length: LIMITS.tracks }, () => new TrackControls(midi));
    const options = { effectsEnabled: false, eventsEnabled: false, maxBufferSize: BLOCK };
    this.processor = new SpessaSynthProcessor(audio.sampleRate, options);
    limitPitch(this.processor);
    this.processor.soundBankManager.addSoundBank(bank, 'main');
    while (this.processor.midiChannels.length < LIMITS.tracks) this.processor.createMIDIChannel();
    this.processor.midiChannels.forEach((channel, track) => {
      channel.setDrums(isUnpitched(this.standIns[track]));
      this.send(track, CONTROL_NUMBERS.volume, MIDI_MAX);
      for (const [controller, value] of bendRangeControls(WHEEL_RANGE)) this.send(track, controller, value);
      this.selectPatch(track);
    });
  }

  get sounding(): boolean {
    return this.processor.voiceCount > 0;
  }

  override noteOn(track: number, key: number, velocity: number, traits?: NoteTraits): number {
    const chosen = this.standIns[track];
    const sound = this.hasKit ? traits?.sound : undefined;
    const songKey = midiKey(this.mapping, sound?.key ?? key);
    const heardKey = chosen === PERCUSSION ? kitKeyFor(chosen, songKey) : songKey;
    const previous = this.lastNotes[track];
    const handle = (this.lastNotes[track] = this.notesStarted++);
    const tied = traits?.tied ? (this.held.get(previous) ?? this.ending.get(previous)) : undefined;
    if (tied && !isUnpitched(chosen)) {
      this.held.delete(previous);
      this.ending.delete(previous);
      this.held.set(handle, tied);
      tied.tiedSemitones = heardKey - tied.key;
    } else {
      const level = Math.max(1, midiLevel(this.mapping, 'velocity', velocity));
      const note = {
        track,
        key: heardKey,
        velocity: level,
        sound: chosen === undefined ? sound : undefined,
        tiedSemitones: 0,
        struck: false,
      };
      this.held.set(handle, note);
      if (!this.seeking) this.strike(note);
    }
    this.notePitch(handle, 0);
    return handle;
  }

  override noteOff(handle: number): void {
    const note = this.held.get(handle);
    if (note) this.ending.set(handle, note);
    this.held.delete(handle);
  }

  override notePitch(handle: number, semitones: number): void {
    const note = this.held.get(handle);
    if (!note) return;
    const wheel = WHEEL_CENTRE + wheelOffset(note.tiedSemitones + semitones, WHEEL_REACH);
    this.processor.pitchWheel(note.track, wheel, note.key);
  }

  override control(track: number, controller: Controller, value: number): void {
    if (controller === 'mainVolume') {
      this.processor.setSystemParameter('gain', gainOf(midiLevel(this.mapping, controller, value)));
      return;
    }
    const controls = this.tracks[track];
    controls.set(controller, value);
    if (controller === 'program' || controller === 'bank') {
      this.selectPatch(track);
    } else if (controller === 'bend') {
      this.processor.midiChannels[track].setSystemParameter('fineTune', 100 * value);
    } else if (controller !== 'bendRange') {
      if (controller === 'damper') this.releaseEnding();
      this.send(track, CONTROL_NUMBERS[controller], controls[controller]);
    }
  }

  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    const hasUnstruck = this.seeking || this.awaitsSamples;
    this.seeking = this.awaitsSamples = false;
    if (hasUnstruck) for (const note of this.held.values()) if (!note.struck) this.strike(note);
    this.releaseEnding();
    for (let track = 0; track < LIMITS.tracks; track++) {
      this.outputs[track] = hasTrack(this.audibleTracks, track) ? this.heard : this.unheard;
    }
    const heardLeft = this.heard[0];
    const heardRight = this.heard[1];
    for (let at = start; at < start + count; at += BLOCK) {
      const length = Math.min(BLOCK, start + count - at);
      heardLeft.fill(0);
      heardRight.fill(0);
      this.processor.processSplit(this.outputs, this.unheard[0], this.unheard[1], 0, length);
      for (let i = 0; i < length; i++) {
        // A damaged sample can give NaN.
        left[at + i] = heardLeft[i] || 0;
        right[at + i] = heardRight[i] || 0;
      }
    }
    softClip(left, start, count);
    softClip(right, start, count);
  }

  skip(): void {
    this.ending.clear();
    if (this.seeking) return;
    this.seeking = true;
    this.processor.stopAllChannels(true);
    for (const note of this.held.values()) note.struck = false;
  }

  level(track: number): number {
    let velocity = 0;
    for (const note of this.held.values())
      if (note.track === track) velocity = Math.max(velocity, note.velocity);
    return gainOf(velocity) * this.tracks[track].gain;
  }

  private strike(note: PlayingNote): void {
    const { program, bank = 0 } = note.sound ?? {};
    if (program === 'silent') return;
    if (program !== undefined) {
      this.processor.midiChannels[note.track].setDrums(program === 'drums');
      this.send(note.track, BANK_SELECT, bank);
      this.processor.programChange(note.track, program === 'drums' ? 0 : program);
    }
    const { preset } = this.processor.midiChannels[note.track];
    if (preset && this.supply?.(preset, note.key, note.velocity) === false) {
      this.awaitsSamples = true;
      return;
    }
    try {
      this.processor.noteOn(note.track, note.key, note.velocity);
      note.struck = true;
    } catch (error) {
      // Samples are decoded when first played. One that reaches outside the file leaves its notes silent.
      if (!(error instanceof RangeError)) throw error;
    }
  }

  private releaseEnding(): void {
    if (this.ending.size === 0) return;
    for (const note of this.ending.values()) if (note.struck) this.processor.noteOff(note.track, note.key);
    this.ending.clear();
  }

  private selectPatch(track: number): void {
    const chosen = this.standIns[track];
    const { bank, program } =
      chosen === undefined
        ? midiPatch(this.tracks[track].bank, this.tracks[track].program)
        : midiPatch(0, isUnpitched(chosen) ? 0 : pitchedSound(chosen).programs[0]);
    this.send(track, BANK_SELECT, bank);
    this.processor.programChange(track, program);
  }

  private send(track: number, controller: number, value: number): void {
    this.processor.controllerChange(track, controller as MIDIController, value);
  }
}
