import type { Controller, Sequencer, TrackState } from '../../model/engine';
import type { Song } from '../../model/song';
import type { Script } from '../analysis/stacks';
import { type Effect, type Step, Tracer } from '../trace/tracer';
import { BOUNDS } from './history';

/** In steps: how many states are kept, and how many are taken around one that is asked for. */
const KEPT = 4096;
const AROUND = 48;
/** In steps: how far back states are taken in idle time, once fewer than a quarter of them are left. */
const RESERVE = 1024;

/** What expressions can read. A sequencer is one, for as long as it stands still. */
export type Readable = Pick<Sequencer, 'trackStates' | 'variables' | 'scriptState'>;

type Setters = Readonly<Partial<Record<string, number>>>;

/** The state of a song just before a step. */
export interface State extends Required<Readable> {
  /** What the step goes on to do. */
  readonly effects: readonly Effect[];
  /** By variable: the step that wrote it last. */
  readonly writers: readonly (Step | undefined)[];
  /** By track and controller: the offset of the command that set it last. */
  readonly setters: readonly (Setters | undefined)[];
}

/** A run that takes down the states of the steps that are wanted. It can only go forwards. */
class Replay {
  isWanted: (index: number) => boolean = () => false;
  private readonly tracer: Tracer;
  private readonly scripts = new Set<string>();
  private readonly writers: (Step | undefined)[] = [];
  private readonly setters: (Setters | undefined)[] = [];
  private effects: Effect[] | undefined;

  constructor(
    song: Song,
    private readonly keep: (index: number, state: State) => void,
  ) {
    const control = (track: number, controller: Controller, offset: number): void => {
      if (track >= 0) this.setters[track] = { ...this.setters[track], [controller]: offset };
    };
    const effect = (told: Effect, step: Step): void => {
      this.effects?.push(told);
      if (told.type === 'write') this.writers[told.variable] = step;
    };
    this.tracer = new Tracer(song, { step: (step) => this.take(step), effect, control }, BOUNDS);
  }

  /** The index of the first step that it can still give. */
  get position(): number {
    return this.tracer.count;
  }

  runThrough(index: number): void {
    while (this.position <= index && this.tracer.advance());
  }

  private take({ index, script }: Step): void {
    if (typeof script === 'string') this.scripts.add(script);
    this.effects = undefined;
    if (!this.isWanted(index)) return;
    const { sequencer } = this.tracer;
    const tracks = sequencer.trackStates();
    const variables = sequencer.variables?.() ?? [];
    const scripts = new Map(Array.from(this.scripts, (name) => [name, sequencer.scriptState?.(name)]));
    this.effects = [];
    this.keep(index, {
      trackStates: () => tracks,
      variables: () => variables,
      scriptState: (name) => scripts.get(name) ?? [],
      effects: this.effects,
      writers: [...this.writers],
      setters: [...this.setters],
    });
  }
}

/**
 * Gives the state at any step. A sequencer can be neither copied nor run backwards, so an earlier state comes from
 * running the song again from its start. `prepare` does that ahead of need.
 */
export class Inspector {
  /** By index, with the oldest first. */
  private readonly states = new Map<number, State>();
  private replay: Replay | undefined;

  constructor(private readonly song: Song) {}

  stateAt({ index }: Step): State {
    if (!this.states.has(index)) {
      if (!this.replay || this.replay.position > index) this.replay = this.newReplay();
      const { replay } = this;
      // It takes the rest of its last tick too, or the next step forwards would find it too far on.
      replay.isWanted = (other) => other >= index - AROUND && other < index + RESERVE;
      replay.runThrough(index);
    }
    const state = this.states.get(index);
    if (!state) throw new Error(`A second run of the song did not reach step ${index}.`);
    return state;
  }

  /** Takes the states that lead up to a step, and those of some others. Each turn is a few milliseconds' work. */
  *prepare({ index }: Step, others: readonly Step[]): Generator<void> {
    const singles = new Set(others.map((step) => step.index));
    const needed = [...singles, Math.max(0, index - RESERVE / 4)];
    if (needed.every((each) => this.states.has(each))) return;
    const replay = this.newReplay();
    const start = index - RESERVE;
    replay.isWanted = (other) => (other >= start && other <= index) || singles.has(other);
    while (replay.position <= index) {
      const { position } = replay;
      replay.runThrough(Math.min(index, position + (position < start - RESERVE ? RESERVE : AROUND)));
      yield;
    }
  }

  private newReplay(): Replay {
    const { states } = this;
    return new Replay(this.song, (index, state) => {
      states.delete(index);
      states.set(index, state);
      const [oldest] = states.keys();
      if (states.size > KEPT) states.delete(oldest);
    });
  }
}

export function fieldsOf(state: Readable, script: Script): TrackState['fields'] {
  if (typeof script === 'string') return state.scriptState?.(script) ?? [];
  return state.trackStates().find(({ track }) => track === script)?.fields ?? [];
}
