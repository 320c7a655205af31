import {
  ALL_TRACKS,
  type Controller,
  type EventSynth,
  hasTrack,
  IdleListener,
  type NoteTraits,
} from '../../model/engine';
import type { Format, MidiMapping } from '../../model/format';
import { LIMITS } from '../../model/limits';
import type { Song } from '../../model/song';
import { gainOf, midiKey, midiLevel } from '../dsp/midi-units';
import { softClip } from '../dsp/clip';
import { TrackControls } from '../dsp/track-controls';
import { DRUMS, isUnpitched, standInIdFor } from './catalogue';
import { standInInstrument } from './instruments';
import { HI_HAT_KEYS, kitKeyFor } from './kit-keys';
import { Voice } from './voice';
import type { Zone } from './zone';

const VOICES = 48;
/** Samples between updates of pitch and envelope. */
const BLOCK = 128;
/** Leaves the busiest real songs just short of the soft clipper for nearly all their samples. */
const MIX_GAIN = 0.6;

function isHiHat({ loopStart, rootKey }: Zone): boolean {
  return loopStart === undefined && HI_HAT_KEYS.includes(rootKey);
}

/** Plays the stand-in sounds from any format's events. */
export class Sampler extends IdleListener implements EventSynth {
  audibleTracks = ALL_TRACKS;
  private readonly mapping: MidiMapping;
  private readonly standIns: Readonly<Partial<Record<number, string>>>;
  private readonly tracks: readonly TrackControls[];
  private readonly voices: readonly Voice[];
  /** By track: the handle of its latest note. */
  private readonly lastNotes = new Array<number>(LIMITS.tracks).fill(-1);
  private readonly master = { gain: MIX_GAIN };
  private notesStarted = 0;

  constructor({ midi, audio }: Pick<Format, 'midi' | 'audio'>, { steering }: Pick<Song, 'steering'>) {
    super();
    this.mapping = midi;
    this.standIns = steering.standIns;
    this.tracks = Array.from({ length: LIMITS.tracks }, () => new TrackControls(midi));
    this.voices = Array.from({ length: VOICES }, () => new Voice(audio.sampleRate));
  }

  get sounding(): boolean {
    return this.voices.some((voice) => voice.zone);
  }

  override noteOn(track: number, key: number, velocity: number, traits?: NoteTraits): number {
    const { program = this.tracks[track].program, key: soundKey = key } = traits?.sound ?? {};
    const chosen = this.standIns[track];
    if (program === 'silent' && chosen === undefined) return (this.lastNotes[track] = this.notesStarted++);
    const heardKey = midiKey(this.mapping, soundKey);
    let voice = traits?.tied ? this.voiceOf(this.lastNotes[track]) : undefined;
    if (voice?.zone && voice.canBeTied) {
      voice.state = 'held';
      voice.semitones = voice.tiedSemitones = heardKey - voice.zone.rootKey;
    } else {
      const id = chosen ?? (typeof program === 'number' ? standInIdFor(program) : DRUMS);
      const zone = isUnpitched(id)
        ? standInInstrument(DRUMS).zones[kitKeyFor(id, heardKey)]
        : standInInstrument(id).zones[heardKey];
      this.makeWayFor(zone, track);
      voice = this.spareVoice();
      voice.start(zone, track);
    }
    voice.velocityGain = gainOf(midiLevel(this.mapping, 'velocity', velocity));
    voice.note = this.lastNotes[track] = this.notesStarted++;
    return voice.note;
  }

  override noteOff(note: number): void {
    const voice = this.voiceOf(note);
    if (voice?.state !== 'held' || voice.zone?.loopStart === undefined) return;
    voice.state = this.tracks[voice.track].damper > 0 ? 'pedalled' : 'released';
  }

  override notePitch(note: number, semitones: number): void {
    const voice = this.voiceOf(note);
    if (voice) voice.semitones = voice.tiedSemitones + semitones;
  }

  override control(track: number, controller: Controller, value: number): void {
    if (controller === 'mainVolume')
      this.master.gain = MIX_GAIN * gainOf(midiLevel(this.mapping, controller, value));
    else this.tracks[track].set(controller, value);
    if (controller !== 'damper' || value > 0) return;
    for (const voice of this.voices) {
      if (voice.track === track && voice.state === 'pedalled') voice.state = 'released';
    }
  }

  /** A zone's samples are generated when it is first heard, so that a seek generates none on its way. */
  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    const end = start + count;
    left.fill(0, start, end);
    right.fill(0, start, end);
    for (let index = 0; index < VOICES; index++) {
      const voice = this.voices[index];
      const controls = this.tracks[voice.track];
      const audible = hasTrack(this.audibleTracks, voice.track);
      for (let at = start; at < end && voice.zone; at += BLOCK) {
        const length = Math.min(BLOCK, end - at);
        if (audible) voice.mix(voice.zone, controls, this.master, left, right, at, length);
        else voice.skip(voice.zone, controls, length);
      }
    }
    softClip(left, start, count);
    softClip(right, start, count);
  }

  skip(count: number): void {
    for (const voice of this.voices) if (voice.zone) voice.skip(voice.zone, this.tracks[voice.track], count);
  }

  level(track: number): number {
    let loudest = 0;
    for (const voice of this.voices) {
      if (voice.zone && voice.track === track)
        loudest = Math.max(loudest, voice.amplitude(this.tracks[track]));
    }
    return (loudest * this.master.gain) / MIX_GAIN;
  }

  private voiceOf(note: number): Voice | undefined {
    return this.voices.find((voice) => voice.note === note && voice.zone);
  }

  /** Striking a string again stops its ringing, and any hi-hat closes an open one. */
  private makeWayFor(zone: Zone, track: number): void {
    for (const voice of this.voices) {
      if (!voice.zone || voice.track !== track) continue;
      const restruck = voice.zone === zone && voice.state === 'pedalled';
      if (restruck || (isHiHat(zone) && isHiHat(voice.zone))) voice.cut();
    }
  }

  /** A free voice, else the one that will be missed least: the quietest, with held notes last. */
  private spareVoice(): Voice {
    let spare = this.voices[0];
    let leastWorth = Infinity;
    for (const voice of this.voices) {
      if (!voice.zone) return voice;
      const held = voice.state === 'held' && voice.zone.loopStart !== undefined;
      const worth = voice.amplitude(this.tracks[voice.track]) + (held ? 2 : 0);
      if (worth < leastWorth) [spare, leastWorth] = [voice, worth];
    }
    return spare;
  }
}
