import type { Listener } from '../../../model/engine';
import { noteOfIncrement, type Tuning } from '../layout/tuning';

/** Notes have no velocity. Loudness is all in the volume, which effects move while a note sounds. */
const VELOCITY = 127;
/** A hit of the noise channel that no note made is given the key of General MIDI's open hi-hat. */
const NOISE_MIDI_KEY = 46;
const IMPLIED = { implied: true } as const;
const NONE = -1;

/** Turns what a channel does into notes, pitch curves and volume changes. */
export class NoteTracker {
  /** The key that a note command started in this tick, or NONE. */
  struckKey = NONE;
  private handle = NONE;
  private key = 0;
  private wasHeard = false;
  private volume = NONE;
  private increment = 0;
  /** The offset of a volume command of this tick, or NONE. */
  private volumeCommand = NONE;

  constructor(
    private readonly listener: Listener,
    private readonly track: number,
    private readonly tuning: Tuning,
    private readonly isNoise: boolean,
  ) {}

  beginTick(): void {
    this.struckKey = NONE;
    this.volumeCommand = NONE;
  }

  strike(key: number): void {
    this.release();
    this.struckKey = key;
    this.open(key, this.listener.noteOn(this.track, key, VELOCITY));
  }

  release(): void {
    if (this.handle !== NONE) this.listener.noteOff(this.handle);
    this.handle = NONE;
  }

  volumeSetAt(offset: number): void {
    this.volumeCommand = offset;
  }

  /**
   * Reports how the channel sounds at the end of its tick. What effects did is put down to `lastCommand`,
   * since other channels may have run commands after it.
   */
  settle(volume: number, increment: number, lastCommand: number): void {
    const { listener, track } = this;
    const isHit = this.isNoise && this.volumeCommand !== NONE && volume > this.volume;
    const isAudible = volume > 0 && (this.isNoise || increment > 0);
    if (isAudible ? isHit && this.struckKey === NONE : this.wasHeard) this.release();
    const isImplied = isAudible && this.handle === NONE;
    if (lastCommand !== NONE && (isImplied || volume !== this.volume)) {
      listener.credit?.(this.volumeCommand === NONE ? lastCommand : this.volumeCommand);
      if (volume !== this.volume) listener.control(track, 'volume', volume);
      this.volume = volume;
    }
    if (!isAudible) return;

    if (isImplied) {
      const key = this.isNoise
        ? NOISE_MIDI_KEY - this.tuning.keyOffset
        : Math.max(0, Math.round(noteOfIncrement(this.tuning, increment)));
      this.open(key, listener.noteOn(track, key, VELOCITY, IMPLIED));
    }
    this.wasHeard = true;
    if (!this.isNoise && increment !== this.increment) {
      this.increment = increment;
      listener.notePitch(this.handle, noteOfIncrement(this.tuning, increment) - this.key);
    }
  }

  private open(key: number, handle: number): void {
    this.handle = handle;
    this.key = key;
    this.wasHeard = false;
    this.increment = this.tuning.increments.at(key) ?? 0;
  }
}
