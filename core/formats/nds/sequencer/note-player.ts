import { clamp } from '../../../base/numbers';
import type { Listener } from '../../../model/engine';
import { attackRate, fallRate, PITCH_PER_SEMITONE, SILENT, squaredLevel } from '../layout/driver-tables';
import { USE_INSTRUMENT } from '../layout/instruction';
import { TICKS_PER_QUARTER } from '../layout/timing';
import { HELD, type Voice } from '../synth/voice';
import type { VoicePool } from '../synth/voice-pool';
import { type Note, NoteEvents } from './note-events';
import type { Track } from './track';
import type { Clock } from './variables';

/** How long a note without a length lasts when there is no real sample to end it. */
const STAND_IN_TICKS = TICKS_PER_QUARTER;
const FASTEST_RELEASE = fallRate(127);

export interface Sound {
  /** What ends a note of length 0: its voice, a fixed time, or the next tick, as on a console with no bank. */
  readonly timing: 'bank' | 'standIn' | 'silent';
  /** Absent when no sound is wanted and timing does not depend on it. */
  readonly pool: VoicePool | undefined;
  /** Added to every voice's level, in tenths of a decibel. */
  readonly level: number;
}

/** Turns note commands into events and voices, and keeps the voices in step with their tracks. */
export class NotePlayer {
  mainVolume = 127;
  private readonly events: readonly NoteEvents[];

  constructor(
    private readonly sound: Sound,
    tracks: readonly Track[],
    listener: Listener,
    clock: Clock,
  ) {
    this.events = tracks.map((track) => new NoteEvents(track, listener, clock));
  }

  play(track: Track, writtenKey: number, velocity: number, length: number): void {
    const key = clamp(writtenKey + track.transpose, 0, 127);
    if (!track.isMuted) this.start(track, key, velocity, length);
    track.portamentoKey = key;
    if (!track.noteWait) return;
    track.wait = length;
    if (length !== 0) return;
    if (this.sound.timing === 'bank') track.awaitsSilence = true;
    else track.wait = this.sound.timing === 'standIn' && !track.isMuted ? STAND_IN_TICKS : 1;
  }

  /** Counts a tick against the track's notes. */
  tick(track: Track): void {
    for (const voice of track.voices) voice.tick();
    this.events[track.index].tick();
  }

  /** Once a frame: gives the track's voices its settings, and releases those whose time is up. */
  updateVoices(track: Track): void {
    if (track.voices.length === 0) return;
    const own = squaredLevel(track.volume) + squaredLevel(track.expression) + squaredLevel(this.mainVolume);
    const level = Math.max(SILENT, own) + this.sound.level;
    for (const voice of track.voices) {
      voice.follow(track, level);
      if (voice.length === 0) voice.release();
    }
  }

  release(track: Track): void {
    this.updateVoices(track);
    for (const voice of track.voices) voice.release();
    this.events[track.index].endAll();
  }

  releaseAndDisown(track: Track): void {
    this.release(track);
    while (track.voices.length > 0) track.voices[0].disown();
  }

  cutOff(track: Track): void {
    for (const voice of track.voices) voice.releaseRate = FASTEST_RELEASE;
    this.releaseAndDisown(track);
  }

  private start(track: Track, key: number, velocity: number, length: number): void {
    const glide = track.portamento ? (track.portamentoKey - key) * PITCH_PER_SEMITONE : 0;
    const openLength = this.sound.timing === 'bank' ? HELD : STAND_IN_TICKS;
    const duration = track.tie ? HELD : length > 0 ? length : openLength;
    const followsSilence = this.sound.timing === 'bank' && !!this.sound.pool && track.voices.length === 0;
    const note: Note = { key, velocity, length, sweep: track.sweep + glide, duration, followsSilence };
    const voice = this.voiceFor(track, note);
    const hasNothingToEndIt = duration === HELD && !track.tie && !voice;
    this.events[track.index].start(hasNothingToEndIt ? { ...note, duration: 1 } : note, voice);
  }

  private voiceFor(track: Track, { key, velocity, length, sweep, duration }: Note): Voice | undefined {
    const voice =
      (track.tie ? track.voices.at(-1) : undefined) ?? this.sound.pool?.play(track, key, duration);
    if (!voice) return undefined;
    voice.key = key;
    voice.velocity = velocity;
    if (track.attack !== USE_INSTRUMENT) voice.attackRate = attackRate(track.attack);
    if (track.decay !== USE_INSTRUMENT) voice.decayRate = fallRate(track.decay);
    if (track.sustain !== USE_INSTRUMENT) voice.sustainLevel = squaredLevel(track.sustain);
    if (track.release !== USE_INSTRUMENT) voice.releaseRate = fallRate(track.release);
    voice.sweep.start(sweep, track.portamentoTime, length);
    return voice;
  }
}
