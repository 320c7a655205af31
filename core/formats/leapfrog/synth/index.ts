import { clamp } from '../../../base/numbers';
import {
  ALL_TRACKS,
  type Controller,
  type EventSynth,
  hasTrack,
  IdleListener,
  type NoteTraits,
} from '../../../model/engine';
import { LIMITS } from '../../../model/limits';
import type { BankFile } from '../../../model/song';
import { zonesOf } from '../bank/zones';
import { LOUDEST } from '../layout/volume';
import { Voice } from './voice';

/**
 * Plays the instruments of a Leapster's ROMs. How the driver shares out its seven voices is not known, so every track
 * has one, and a note's handle is its track. `standIn` plays the notes whose ROM is not in the bank.
 */
export class LeapsterSynth extends IdleListener implements EventSynth {
  audibleTracks = ALL_TRACKS;
  private readonly tracks = Array.from({ length: LIMITS.tracks }, () => ({
    voice: new Voice(),
    bank: 0,
    program: 0,
    /** The stand-in's handle for the track's note, if it has it. */
    standInNote: -1,
  }));

  constructor(
    private readonly roms: readonly BankFile[],
    private readonly standIn?: EventSynth,
  ) {
    super();
  }

  get sounding(): boolean {
    return this.tracks.some(({ voice }) => voice.wave) || this.standIn?.sounding === true;
  }

  override noteOn(index: number, key: number, volume: number, traits?: NoteTraits): number {
    const track = this.tracks[index];
    const zones = zonesOf(this.roms, track);
    track.voice.start(
      zones?.find(({ highestKey }) => highestKey >= key),
      key,
      volume,
    );
    track.standInNote = zones || !this.standIn ? -1 : this.standIn.noteOn(index, key, volume, traits);
    return index;
  }

  override noteOff(index: number): void {
    const { voice, standInNote } = this.tracks[index];
    if (standInNote >= 0) this.standIn?.noteOff(standInNote);
    else voice.letGo();
  }

  override control(index: number, controller: Controller, value: number): void {
    const track = this.tracks[index];
    if (controller === 'bank' || controller === 'program') track[controller] = value;
    if (controller === 'bend') track.voice.bend(value);
    this.standIn?.control(index, controller, value);
  }

  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    const { standIn, audibleTracks } = this;
    if (standIn) {
      standIn.audibleTracks = audibleTracks;
      standIn.mix(left, right, start, count);
    } else {
      left.fill(0, start, start + count);
    }
    for (let index = 0; index < LIMITS.tracks; index++) {
      const { voice } = this.tracks[index];
      if (hasTrack(audibleTracks, index)) voice.mix(left, start, count);
      else voice.skip(count);
    }
    // The console is mono.
    for (let at = start; at < start + count; at++) right[at] = left[at] = clamp(left[at], -1, 1);
  }

  skip(count: number): void {
    for (const { voice } of this.tracks) voice.skip(count);
    this.standIn?.skip(count);
  }

  level(index: number): number {
    const { voice } = this.tracks[index];
    return voice.wave ? voice.gain / LOUDEST : (this.standIn?.level(index) ?? 0);
  }
}
