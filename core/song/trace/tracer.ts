import type { Diagnostic } from '../../model/diagnostic';
import { type Controller, type Engine, IdleListener, type NoteTraits } from '../../model/engine';
import type { Performance } from '../../model/performance';
import type { Song } from '../../model/song';
import { type Outcome, WHOLE_SONG } from '../../model/trace';
import { type Frame, type Script, scriptOf, Stacks } from '../analysis/stacks';

/** A moment of a run: a command is about to run, a script fails, or the run is over. */
export interface Step {
  readonly kind: 'command' | 'fault' | 'end';
  /** How many steps come before it. */
  readonly index: number;
  readonly tick: number;
  /** The time, in samples from the start. */
  readonly sample: number;
  readonly script: Script;
  /** -1 for none. */
  readonly track: number;
  readonly offset: number;
  /** The innermost call or loop that is open. */
  readonly frame: Frame | undefined;
  /** Why a script fails, or why the run is over. */
  readonly reason: string | undefined;
}

export type Effect =
  | Outcome
  | { readonly type: 'note'; readonly key: number; readonly velocity: number; readonly length?: number };

/** It is called in the middle of the sequencer's step, whose state is then that of the very moment. */
export interface Observer {
  step(step: Step): void;
  /** Something that the latest step did. */
  effect?(effect: Effect, step: Step): void;
  /** The command at this offset has set a controller. */
  control?(track: number, controller: Controller, offset: number): void;
}

/** Where a run that would go on is cut. */
export interface Bounds {
  readonly steps: number;
  readonly seconds: number;
  readonly reason: string;
}

/** One silent run of a song from its start, told as steps. It keeps none, and two runs of a song tell the same. */
export class Tracer extends IdleListener {
  /** The latest step. */
  last: Step | undefined;
  foundLoop: Performance['loop'];
  private readonly engine: Engine;
  private readonly stacks = new Stacks();
  /** A sequencer may meet one error again on every tick. */
  private readonly faults = new Set<string>();
  private sample = 0;
  private credited = 0;

  constructor(
    private readonly song: Song,
    private readonly observer: Observer,
    private readonly bounds?: Bounds,
  ) {
    super();
    this.engine = song.format.start(song, this, 'events');
  }

  get sequencer(): Engine['sequencer'] {
    return this.engine.sequencer;
  }

  /** How many steps have been told. */
  get count(): number {
    return (this.last?.index ?? -1) + 1;
  }

  /** Every step before this time has been told. */
  get reachedSample(): number {
    return this.isOver ? Infinity : this.sample;
  }

  get isOver(): boolean {
    return this.last?.kind === 'end';
  }

  /** Runs all that is due at one time, which may be many steps or none. False if the run was over already. */
  advance(): boolean {
    if (this.isOver) return false;
    const { engine, bounds } = this;
    const gap = engine.sequencer.step();
    const seconds = this.sample / this.song.format.audio.sampleRate;
    if (engine.sequencer.ended) {
      this.end('The song has ended.');
    } else if (bounds && (this.count >= bounds.steps || seconds >= bounds.seconds)) {
      this.end(bounds.reason);
    } else {
      engine.synth?.skip(gap);
      this.sample += gap;
    }
    return true;
  }

  override command(track: number, offset: number, script?: string): void {
    this.credited = offset;
    this.tell('command', scriptOf(track, script), track, offset);
  }

  credit(offset: number): void {
    this.credited = offset;
  }

  outcome(outcome: Outcome): void {
    const { last } = this;
    if (!last) return;
    this.stacks.follow(last.script, last.offset, last.tick, outcome);
    this.observer.effect?.(outcome, last);
  }

  override noteOn(_track: number, key: number, velocity: number, traits?: NoteTraits): number {
    if (this.last && !traits?.implied)
      this.observer.effect?.({ type: 'note', key, velocity, length: traits?.length }, this.last);
    return 0;
  }

  override control(track: number, controller: Controller): void {
    if (this.last) this.observer.control?.(track, controller, this.credited);
  }

  override loop(startTick: number, endTick: number): void {
    if (endTick > startTick) this.foundLoop ??= { startTick, endTick };
  }

  override problem({ severity, offset, message }: Diagnostic, track = this.last?.track ?? -1): void {
    const key = `${track} ${offset} ${message}`;
    if (severity !== 'error' || this.faults.has(key)) return;
    this.faults.add(key);
    this.tell(
      'fault',
      this.last?.track === track ? this.last.script : scriptOf(track),
      track,
      offset,
      message,
    );
  }

  private end(reason: string): void {
    const { script = WHOLE_SONG, track = -1, offset = 0 } = this.last ?? {};
    this.tell('end', script, track, offset, reason);
  }

  private tell(kind: Step['kind'], script: Script, track: number, offset: number, reason?: string): void {
    const { count: index, sample } = this;
    // A sequencer can refuse a song while it is being made.
    const tick = (this.engine as Engine | undefined)?.sequencer.tick ?? 0;
    const frame = this.stacks.topOf(script);
    this.last = { kind, index, tick, sample, script, track, offset, frame, reason };
    this.observer.step(this.last);
  }
}
