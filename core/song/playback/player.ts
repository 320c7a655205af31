import { clamp } from '../../base/numbers';
import { HighPass } from '../../kit/dsp/high-pass';
import { ALL_TRACKS, type TrackState } from '../../model/engine';
import type { AudioSpec } from '../../model/format';
import type { Run } from './run';
import type { Passage, Timeline } from './timeline';

export interface PlayerOptions {
  /** Linear gain. */
  readonly volume: number;
  readonly speed: number;
  readonly audibleTracks: number;
  /** Leave out the console's effects. */
  readonly dry?: boolean;
  /** Follow the song's loop for ever, or repeat a song that ends. */
  readonly loop: boolean;
  /** Repeated whatever `loop` says. */
  readonly passage?: Passage;
  /** Pause on this very sample, in seconds as `elapsed` counts them. */
  readonly until?: number;
}

export interface PlayerStatus {
  /** Within the first pass, however often the song has looped. */
  readonly seconds: number;
  /** Seconds, with every turn of the loop. */
  readonly elapsed: number;
  readonly playing: boolean;
  /** Whether it has sound to make. It does for a moment after a pause, and while auditioning. */
  readonly active: boolean;
  readonly tracks: readonly (TrackState & { readonly level: number })[];
  readonly variables: readonly number[];
}

/** Seconds. */
const LOOP_FADE = 2;
const LONGEST_RING_OUT = 4;
const LONGEST_AUDITION = 1.5;
const SHORTEST_AUDITION = 0.15;
const AUDITION_FADE = 0.03;
const STOP_FADE = 0.008;
/** How much of the way to a passage's start is covered in each block, ahead of the jump back. */
const STANDBY_STRIDE = 2;

const REHEARSAL_STRIDE = 4;

/** The transport: plays, seeks and loops one song. It knows nothing of Web Audio. */
export class Player {
  private options: PlayerOptions = { volume: 1, speed: 1, audibleTracks: ALL_TRACKS, loop: false };
  private playing = false;
  private run: Run;
  /** A second run on its way to the passage's start, so that jumping there does not stall the audio. */
  private standby: Run | undefined;
  private auditioned: { readonly run: Run; readonly end: number } | undefined;
  private rehearsal: Run | undefined;
  /** Samples spent in earlier turns of the loop. */
  private looped = 0;
  /** The gain at the end of the last block; each block ramps from it, so that nothing clicks. */
  private gain = 0;
  private readonly rate: number;
  private readonly filters: readonly HighPass[];

  constructor(
    private readonly startRun: () => Run,
    audio: AudioSpec,
    private readonly timeline: Timeline,
  ) {
    this.rate = audio.sampleRate;
    this.filters = audio.hasOffset ? [new HighPass(this.rate), new HighPass(this.rate)] : [];
    this.run = startRun();
    this.run.skipTo(0);
  }

  get seconds(): number {
    return Math.min(this.timeline.seconds, this.position / this.rate);
  }

  get active(): boolean {
    return this.playing || this.gain > 0 || this.auditioned !== undefined;
  }

  configure(options: PlayerOptions): void {
    const { passage } = options;
    const moved =
      passage?.start !== this.options.passage?.start || passage?.end !== this.options.passage?.end;
    this.options = options;
    if (!moved) return;
    this.standby = undefined;
    if (passage && (this.seconds < passage.start || this.seconds >= passage.end)) this.seek(passage.start);
  }

  play(): void {
    this.playing = true;
    this.auditioned = undefined;
    // From the very start there is nothing to click against, and a ramp would soften the first attack.
    if (this.position === 0) this.gain = this.options.volume;
  }

  pause(): void {
    this.playing = false;
  }

  seek(seconds: number): void {
    const target = this.samplesIn(clamp(seconds, 0, this.timeline.seconds));
    if (this.looped > 0 || target < this.run.position) this.run = this.startRun();
    this.looped = 0;
    this.gain = 0;
    this.run.skipTo(target);
  }

  /** Goes to a time as `elapsed` counts it, since a later turn of a loop need not sound like the first. */
  cue(elapsed: number): void {
    const target = this.samplesIn(elapsed);
    if (target < this.run.position) this.run = this.startRun();
    this.gain = 0;
    this.run.skipTo(target);
    const { seconds, loopStart = seconds } = this.timeline;
    const turn = seconds - loopStart;
    this.looped = turn > 0 ? Math.max(0, Math.floor((elapsed - loopStart) / turn)) * turn * this.rate : 0;
  }

  /** Plays a moment of one track, and leaves the position as it is. */
  audition(track: number, { start, end }: Passage): void {
    if (this.playing) return;
    const run = this.startRun();
    run.hear(1 << track, this.options.dry);
    run.skipTo(this.samplesIn(start));
    const length = clamp(end - start, SHORTEST_AUDITION, LONGEST_AUDITION);
    this.auditioned = { run, end: this.samplesIn(start + length) };
  }

  get needsRehearsal(): boolean {
    return !this.active && (this.rehearsal?.position ?? 0) < this.samplesIn(this.timeline.seconds);
  }

  /**
   * Runs silently through a little more of the song. Samples are decoded or generated when they are first played,
   * and doing that ahead of time keeps it from interrupting the sound or slowing the first seek.
   */
  rehearse(): void {
    this.rehearsal ??= this.startRun();
    this.rehearsal.skipTo(this.rehearsal.position + this.samplesIn(REHEARSAL_STRIDE));
  }

  /** Overwrites both buffers. */
  render(left: Float32Array, right: Float32Array): void {
    let fade = 0;
    if (this.auditioned) {
      fade = this.renderAudition(this.auditioned.run, this.auditioned.end, left, right);
    } else if (this.active) {
      this.renderSong(left, right);
      fade = this.playing ? Math.min(this.endingFade(), this.untilStop / this.samplesIn(STOP_FADE)) : 0;
    }
    if (this.filters.length > 0) {
      this.filters[0].process(left, 0, left.length);
      this.filters[1].process(right, 0, right.length);
    }
    this.applyGain(left, right, fade * this.options.volume);
    if (this.playing && fade === 0) this.finish();
  }

  status(): PlayerStatus {
    const { sequencer, synth } = this.run;
    return {
      seconds: this.seconds,
      elapsed: this.run.position / this.rate,
      playing: this.playing,
      active: this.active,
      tracks: sequencer
        .trackStates()
        .map((state) => ({ ...state, level: this.playing ? synth.level(state.track) : 0 })),
      variables: sequencer.variables?.() ?? [],
    };
  }

  private get position(): number {
    return this.run.position - this.looped;
  }

  /** Samples at normal speed. */
  private get untilStop(): number {
    return Math.max(0, this.samplesIn(this.options.until ?? Infinity) - this.run.position);
  }

  private samplesIn(seconds: number): number {
    return Math.round(seconds * this.rate);
  }

  private renderAudition(run: Run, end: number, left: Float32Array, right: Float32Array): number {
    run.render(left, right, 0, left.length);
    if (run.position >= end) this.auditioned = undefined;
    return clamp((end - run.position) / this.samplesIn(AUDITION_FADE), 0, 1);
  }

  private renderSong(left: Float32Array, right: Float32Array): void {
    const { passage, speed } = this.options;
    const untilJump = passage ? Math.ceil((this.samplesIn(passage.end) - this.position) / speed) : Infinity;
    // A playhead that was sent past the passage plays on.
    const count = untilJump > 0 && untilJump <= left.length ? untilJump : left.length;
    this.renderRun(left, right, 0, count);
    if (passage) {
      const start = this.samplesIn(passage.start);
      const jumps = count === untilJump;
      this.standby ??= this.startRun();
      this.standby.skipTo(
        jumps ? start : Math.min(start, this.standby.position + this.samplesIn(STANDBY_STRIDE)),
      );
      if (jumps) {
        this.run = this.standby;
        this.standby = undefined;
        this.looped = 0;
        this.renderRun(left, right, count, left.length - count);
      }
    }
    const { seconds, loopStart } = this.timeline;
    if (this.options.loop && loopStart !== undefined && this.position >= seconds * this.rate) {
      this.looped += (seconds - loopStart) * this.rate;
    }
  }

  private renderRun(left: Float32Array, right: Float32Array, start: number, count: number): void {
    this.run.speed = this.options.speed;
    this.run.hear(this.options.audibleTracks, this.options.dry);
    const played = Math.min(count, Math.ceil(this.untilStop / this.run.speed));
    this.run.render(left, right, start, played);
    left.fill(0, start + played, start + count);
    right.fill(0, start + played, start + count);
  }

  /** 1 until the song is over, then down to 0 as it fades or rings out. */
  private endingFade(): number {
    const over = this.position / this.rate - this.timeline.seconds;
    if (over <= 0) return 1;
    if (this.timeline.ending !== 'ends') return this.options.loop ? 1 : Math.max(0, 1 - over / LOOP_FADE);
    return this.run.synth.sounding ? clamp(LONGEST_RING_OUT + this.run.tailSeconds - over, 0, 1) : 0;
  }

  private finish(): void {
    if (this.options.until !== undefined) return this.pause();
    this.seek(this.options.passage?.start ?? 0);
    if (this.options.loop && this.timeline.seconds > 0) this.play();
    else this.pause();
  }

  private applyGain(left: Float32Array, right: Float32Array, target: number): void {
    const step = (target - this.gain) / left.length;
    for (let i = 0; i < left.length; i++) {
      const gain = this.gain + step * (i + 1);
      left[i] *= gain;
      right[i] *= gain;
    }
    this.gain = target;
  }
}
