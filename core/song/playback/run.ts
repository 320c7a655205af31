import type { Engine, Sequencer, Synth } from '../../model/engine';

/** How long the tail of an effect is waited for, beyond the ring-out of the notes. */
export const EFFECT_TAIL_SECONDS = 8;

/** One run of a song from its start: interleaves the sequencer's steps with the synth's samples. */
export class Run {
  /** Stretches the time between steps and leaves pitch alone. 2 is twice as fast. */
  speed = 1;
  /** Samples of the song so far, counted at normal speed. */
  position = 0;
  /** The position at which the song ended, once it has. */
  endPosition: number | undefined;
  readonly sequencer: Sequencer;
  readonly synth: Synth;
  /** Samples at normal speed. Fractional only after a change of speed. */
  private untilStep = 0;

  constructor({ sequencer, synth }: Required<Engine>) {
    this.sequencer = sequencer;
    this.synth = synth;
  }

  /** 0 while no effect is at work. */
  get tailSeconds(): number {
    return this.synth.effects?.isActive ? EFFECT_TAIL_SECONDS : 0;
  }

  /** Chooses what is heard: a mask of tracks, and whether the console's effects are left out. */
  hear(audibleTracks: number, dry = false): void {
    this.synth.audibleTracks = audibleTracks;
    if (this.synth.effects) this.synth.effects.isOn = !dry;
  }

  /** Overwrites `count` samples of each buffer from `start` with the mixer's own output. */
  render(left: Float32Array, right: Float32Array, start: number, count: number): void {
    for (let done = 0; done < count;) {
      this.runDueSteps();
      const samples = Math.min(count - done, Math.ceil(this.untilStep / this.speed));
      this.synth.mix(left, right, start + done, samples);
      this.advance(samples * this.speed);
      done += samples;
    }
  }

  /** Moves on to a later position without sound, and runs what is due there. */
  skipTo(position: number): void {
    this.runDueSteps();
    while (this.position < position) {
      const samples = Math.ceil(Math.min(position - this.position, this.untilStep));
      this.synth.skip(samples);
      this.advance(samples);
      this.runDueSteps();
    }
  }

  private runDueSteps(): void {
    while (this.untilStep <= 0) {
      this.untilStep += this.sequencer.step();
      if (this.sequencer.ended) this.endPosition ??= this.position;
    }
  }

  private advance(samples: number): void {
    this.position += samples;
    this.untilStep -= samples;
  }
}
