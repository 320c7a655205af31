import { rowIndexAt } from '../../kit/listing/lookup';
import { InputError } from '../../model/diagnostic';
import type { Song } from '../../model/song';
import type { GameWrite } from '../../model/trace';
import type { Analysis } from '../analysis/analyse';
import { tempoAt } from '../../kit/sequencing/time';
import { counterpartFinder } from '../reading/counterpart';
import type { Script } from '../analysis/stacks';
import type { Step } from '../trace/tracer';
import { type Breakpoint, type Hit, HitFinder } from './breakpoints';
import { numberOf, type Value } from './expression';
import { History, threadsOf } from './history';
import { Inspector, type State } from './inspector';
import { stepAhead, stepBehind, type Stride } from './stepping';
import { Vocabulary } from './vocabulary';

/** Steps that the search for hits goes through in one turn of idle work. */
const PREPARED_STEPS = 2048;

/** A note that is to be heard, in seconds. */
export interface Sound {
  readonly track: number;
  readonly start: number;
  readonly end: number;
}

/** What a move came across. */
export interface Move {
  readonly logs: readonly Hit[];
  /** What has stopped it, if anything. */
  readonly hit?: Hit;
  readonly sound?: Sound;
}

/** A place in the run of one song, and the ways of moving it. It knows nothing of time passing, or of VS Code. */
export class Debugger {
  readonly history: History;
  readonly vocabulary: Vocabulary;
  /** The step that is about to happen. */
  now: Step;
  /** The one that the user is following. */
  thread: Script;
  stopsAtFaults = true;
  private readonly inspector: Inspector;
  private finder: HitFinder;

  constructor(
    readonly song: Song,
    readonly analysis: Analysis,
  ) {
    this.history = new History(song);
    this.inspector = new Inspector(song);
    this.vocabulary = new Vocabulary(song, analysis);
    this.finder = new HitFinder(song, this.vocabulary, []);
    this.now = this.history.at(0);
    this.thread = this.now.script;
  }

  get state(): State {
    return this.inspector.stateAt(this.now);
  }

  /** The first command. A list of tempos in the header may run before it. */
  get entry(): Step {
    const { start } = this.analysis.listing;
    return this.commandsOfTick(0).find(({ offset }) => offset === start) ?? this.history.at(0);
  }

  secondsOf({ sample }: Step): number {
    return sample / this.song.format.audio.sampleRate;
  }

  /** The first step at or after a time. */
  stepAt(seconds: number): Step {
    return this.history.firstFrom('sample', Math.round(seconds * this.song.format.audio.sampleRate));
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    this.finder = new HitFinder(this.song, this.vocabulary, breakpoints);
  }

  /** Goes to a step, whatever lies between. */
  goTo(step: Step, thread = step.script): void {
    this.now = step;
    this.thread = threadsOf(step).includes(thread) ? thread : step.script;
  }

  /** The first reason to stop after one index, up to and with another. */
  firstStop(after: number, through: number): Hit | undefined {
    for (const hit of this.finder.between(after, through)) if (this.stopsAt(hit)) return hit;
    return undefined;
  }

  /** Goes forwards to a step, unless something stops it first. With `after` -1, the first step counts too. */
  runTo(goal: Step, thread?: Script, after = this.now.index): Move {
    const hit = this.firstStop(after, goal.index);
    const end = hit ? this.history.at(hit.index) : goal;
    const logs = [...this.finder.between(after, end.index)].filter(({ kind }) => kind === 'log');
    this.goTo(end, thread);
    return { logs, hit };
  }

  step(thread: Script, stride: Stride): Move {
    const sound = threadsOf(this.now).includes(thread) ? this.soundOfNow() : undefined;
    return { ...this.runTo(stepAhead(this.history, this.now, thread, stride), thread), sound };
  }

  stepBack(thread: Script): Move {
    return this.runBackTo(stepBehind(this.history, this.now, thread), thread);
  }

  /** Goes backwards to a step, unless something stops it first. */
  runBackTo(goal: Step, thread?: Script): Move {
    const hit = [...this.finder.between(goal.index - 1, this.now.index - 1)].findLast((each) =>
      this.stopsAt(each),
    );
    this.goTo(hit ? this.history.at(hit.index) : goal, thread);
    return { logs: [], hit };
  }

  /**
   * The song's writes once the game sets a variable just before this step. Later ones are dropped, since they were
   * made in a future that has now changed. Throws InputError.
   */
  writesWith(name: string, wanted: Value): GameWrite[] {
    const variable = this.vocabulary.variableNamed(name);
    if (!variable) throw new InputError(`${name} cannot be set. A game can set only the song's variables.`);
    const { index, min, max } = variable;
    const value = numberOf(wanted);
    if (!Number.isInteger(value) || value < min || value > max)
      throw new InputError(`${name} takes a whole number from ${min} to ${max}.`);
    if (this.now.kind !== 'command')
      throw new InputError('No command runs here. Step back, and set it there.');
    const { tick } = this.now;
    const after = this.commandsOfTick(tick).indexOf(this.now);
    const earlier = this.writesSoFar().filter(
      (write) => write.tick < tick || write.after < after || write.variable !== index,
    );
    return [...earlier, { tick, after, variable: index, value }];
  }

  /** Those of the song's writes that have been carried out by now. */
  writesSoFar(): GameWrite[] {
    const { tick, index } = this.now;
    const started = this.commandsOfTick(tick).filter((step) => step.index <= index).length;
    return (this.song.writes ?? []).filter(
      (write) => write.tick < tick || (write.tick === tick && write.after < started),
    );
  }

  /** Takes up the place that another has in an earlier version of the song: the same tick, and command if it can. */
  takeOver(earlier: Debugger): void {
    const { now, thread, analysis } = earlier;
    const offset = this.offsetFor(analysis)(now.offset);
    const isAlike = (wanted: number) => (step: Step) => step.offset === wanted && step.script === now.script;
    const turn = earlier.commandsOfTick(now.tick).filter(isAlike(now.offset)).indexOf(now);
    const commands = this.commandsOfTick(now.tick);
    const same =
      commands.filter(isAlike(offset)).at(turn) ?? commands.find(({ script }) => script === now.script);
    this.goTo(same ?? this.history.firstFrom('tick', now.tick), thread);
    this.stopsAtFaults = earlier.stopsAtFaults;
  }

  /** Gives the offset that a command of an earlier version of the song has in this one. */
  offsetFor({ listing: before }: Analysis): (offset: number) => number {
    const { listing } = this.analysis;
    const counterpartOf = counterpartFinder(before, listing);
    return (offset) => listing.rows.at(counterpartOf(rowIndexAt(before, offset)))?.offset ?? 0;
  }

  /** Work for idle time that makes the next step quick, whichever way it goes. Each turn is short. */
  *prepare(): Generator<void> {
    const { history, now, finder } = this;
    while (finder.progress <= now.index) {
      this.firstStop(Math.min(now.index, finder.progress + PREPARED_STEPS), -1);
      yield;
    }
    const behind = history.threadsAt(now).map((thread) => stepBehind(history, now, thread));
    yield* this.inspector.prepare(now, behind);
  }

  private stopsAt({ kind }: Hit): boolean {
    return kind === 'fault' ? this.stopsAtFaults : kind !== 'log';
  }

  private commandsOfTick(tick: number): Step[] {
    const commands: Step[] = [];
    const { history } = this;
    let step = history.firstFrom('tick', tick);
    for (; step.tick === tick && step.kind !== 'end'; step = history.at(step.index + 1)) {
      if (step.kind === 'command') commands.push(step);
    }
    return commands;
  }

  /** A note with no stated length lasts until its track next has something to do. */
  private soundOfNow(): Sound | undefined {
    const { now, history } = this;
    const note = this.state.effects.find((effect) => effect.type === 'note');
    if (!note) return undefined;
    const start = this.secondsOf(now);
    const end = note.length
      ? start + note.length * tempoAt(this.analysis.performance, now.tick).secondsPerTick
      : this.secondsOf(history.next(now.script, now, ({ tick }) => tick > now.tick) ?? now);
    return { track: now.track, start, end };
  }
}
