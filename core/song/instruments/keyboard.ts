import type { EventSynth, Synth } from '../../model/engine';
import type { Instruments, Patch } from '../../model/instruments';

/** Seconds. An endless release is faded out, and a note makes way at once for the next under its id. */
const LONGEST_RELEASE = 4;
const FADE = 0.02;

export interface KeyPress {
  /** Names the note until it is released. */
  readonly id: number;
  readonly patch: Patch;
  /** In the format's own numbering. */
  readonly key: number;
  readonly velocity: number;
  /** Whose choice of a stand-in sound counts. */
  readonly track: number;
  /** It is released by itself after this long. */
  readonly seconds?: number;
}

type Source = Pick<Synth, 'sounding' | 'mix'>;

interface Key {
  readonly source: Source;
  /** Absent once it has been called. */
  release?: () => void;
  /** Samples until it is released by itself. */
  left: number;
}

/** Plays the notes that a user presses, over whatever else is heard. */
export class Keyboard {
  private readonly keys = new Map<number, Key>();
  /** What sounds, and for how many samples more once its keys are up. The notes of an event synth share one. */
  private readonly tails = new Map<Source, number>();
  private scratch = [new Float32Array(0), new Float32Array(0)];

  constructor(private readonly sampleRate: number) {}

  get sounding(): boolean {
    return this.tails.size > 0;
  }

  press(instrument: Instruments | EventSynth, { id, patch, key, velocity, track, seconds }: KeyPress): void {
    const earlier = this.keys.get(id)?.source;
    this.release(id);
    if (earlier && this.tails.has(earlier)) this.tails.set(earlier, FADE * this.sampleRate);
    const hold = (source: Source, release: () => void): void => {
      this.keys.set(id, { source, release, left: (seconds ?? Infinity) * this.sampleRate });
      this.tails.set(source, LONGEST_RELEASE * this.sampleRate);
    };
    if ('play' in instrument) {
      const note = instrument.play(patch, key, velocity);
      return hold(note, () => note.release());
    }
    instrument.control(track, 'bank', patch.bank);
    instrument.control(track, 'program', patch.program);
    const handle = instrument.noteOn(track, key, velocity);
    hold(instrument, () => instrument.noteOff(handle));
  }

  release(id: number): void {
    const key = this.keys.get(id);
    key?.release?.();
    if (key) key.release = undefined;
  }

  /** Adds its sound to what both buffers hold. */
  addTo(left: Float32Array, right: Float32Array, gain: number): void {
    const count = left.length;
    if (this.scratch[0].length < count) this.scratch = this.scratch.map(() => new Float32Array(count));
    const [ownLeft, ownRight] = this.scratch;
    for (const [id, key] of this.keys) if ((key.left -= count) < 0) this.release(id);
    for (const [source, tail] of this.tails) {
      source.mix(ownLeft, ownRight, 0, count);
      for (let at = 0; at < count; at++) {
        const level = gain * Math.max(0, Math.min(1, (tail - at) / (FADE * this.sampleRate)));
        left[at] += level * ownLeft[at];
        right[at] += level * ownRight[at];
      }
      if (this.isHeld(source)) continue;
      if (source.sounding && tail > count) this.tails.set(source, tail - count);
      else this.tails.delete(source);
    }
  }

  private isHeld(source: Source): boolean {
    for (const key of this.keys.values()) if (key.source === source && key.release) return true;
    return false;
  }
}
