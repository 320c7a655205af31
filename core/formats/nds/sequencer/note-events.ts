import type { Listener } from '../../../model/engine';
import { PITCH_PER_SEMITONE } from '../layout/driver-tables';
import { Sweep } from '../synth/sweep';
import { HELD, type Voice } from '../synth/voice';
import type { Track } from './track';
import type { Clock } from './variables';

/** Twice what the hardware can sound. Past it the oldest note ends, which bounds the work of a tick. */
const MOST_NOTES = 32;

export interface Note {
  readonly key: number;
  readonly velocity: number;
  /** As the command gives it. */
  readonly length: number;
  /** How far from its key it starts, in 64ths of a semitone. */
  readonly sweep: number;
  /** Ticks until it ends, or HELD if a tie or its voice decides. */
  readonly duration: number;
  /** The sample of the note before has run out, so even a tie strikes it anew. */
  readonly followsSilence: boolean;
}

interface Sounding {
  readonly handle: number;
  ticksLeft: number;
  /** The voice with which it ends, if it has no end of its own. */
  readonly voice: Voice | undefined;
  readonly generation: number;
  readonly sweep: Sweep;
  offset: number;
  frame: number;
}

/** Tells a listener of one track's notes as they are written, whether or not they get a channel. */
export class NoteEvents {
  private readonly notes: Sounding[] = [];

  constructor(
    private readonly track: Track,
    private readonly listener: Listener,
    private readonly clock: Clock,
  ) {}

  start({ key, velocity, length, sweep, duration, followsSilence }: Note, voice: Voice | undefined): void {
    const { track, notes } = this;
    const previous = track.tie ? notes.at(-1) : undefined;
    if (previous) this.endAll();
    else if (notes.length === MOST_NOTES) this.endAt(0);
    const note: Sounding = {
      handle: this.listener.noteOn(track.index, key, velocity, {
        length,
        tied: !!previous && !followsSilence,
      }),
      ticksLeft: duration,
      voice: duration === HELD && !track.tie ? voice : undefined,
      generation: voice?.generation ?? 0,
      sweep: previous?.sweep ?? new Sweep(),
      offset: 0,
      frame: this.clock.frame,
    };
    note.sweep.start(sweep, track.portamentoTime, length);
    notes.push(note);
    this.tellPitch(note);
  }

  tick(): void {
    for (let index = this.notes.length - 1; index >= 0; index--) {
      const note = this.notes[index];
      if (note.ticksLeft > 0) note.ticksLeft--;
      if (note.ticksLeft === 0 || (note.voice && note.voice.generation !== note.generation)) {
        this.endAt(index);
      } else if (note.offset !== 0) {
        note.sweep.advance(note.sweep.followsTicks ? 1 : this.clock.frame - note.frame);
        note.frame = this.clock.frame;
        this.tellPitch(note);
      }
    }
  }

  endAll(): void {
    while (this.notes.length > 0) this.endAt(this.notes.length - 1);
  }

  private endAt(index: number): void {
    const { notes } = this;
    this.listener.noteOff(notes[index].handle);
    for (let later = index + 1; later < notes.length; later++) notes[later - 1] = notes[later];
    notes.pop();
  }

  private tellPitch(note: Sounding): void {
    const { offset } = note.sweep;
    if (offset !== note.offset) this.listener.notePitch(note.handle, offset / PITCH_PER_SEMITONE);
    note.offset = offset;
  }
}
