import type { DebugProtocol } from '@vscode/debugprotocol';
import type { TransportEvent } from '../../core/protocol/debug';
import type { Hit } from '../../core/song/debug/breakpoints';
import { Debugger, type Move, type Sound } from '../../core/song/debug/debugger';
import type { Value } from '../../core/song/debug/expression';
import { type Place, Views } from '../../core/song/debug/views';
import type { Script } from '../../core/song/analysis/stacks';
import { BreakpointList } from './breakpoint-list';
import type { Debuggee, DebuggeeListener, Program } from './debuggee';

/** Seconds: how far ahead of the sound the next stop is looked for, and how long the last notes may ring. */
const LOOKAHEAD = 20;
const RING_OUT = 8;

const STOP_REASONS = { breakpoint: 'breakpoint', data: 'data breakpoint', fault: 'exception', log: 'step' };

export type SendEvent = (event: string, body?: object) => void;

/** While the song plays. Times are in seconds. */
interface Running {
  readonly run: number;
  heard: number;
  until: number;
  /** Whether `until` is a stop, and not just as far as has been looked. */
  isFinal: boolean;
}

/** One debugging of one song: keeps the debugger's place, the page's sound and VS Code in step. */
export class Session implements DebuggeeListener {
  readonly breakpoints = new BreakpointList();
  program: Program;
  debugger: Debugger;
  views: Views;
  private running: Running | undefined;
  private runs = 0;
  private hasBegun = false;
  /** A thread's id is its place here, from 1. */
  private readonly threads: Script[] = [];
  private lastStop: DebugProtocol.StoppedEvent['body'] = { reason: 'entry' };
  private idleWork: ReturnType<typeof setTimeout> | undefined;

  /** With `onlyPlays`, as for Run Without Debugging, the song's end is the session's too. */
  constructor(
    readonly debuggee: Debuggee,
    private readonly send: SendEvent,
    private readonly onlyPlays = false,
  ) {
    this.program = debuggee.program;
    this.debugger = new Debugger(this.program.song, this.program.analysis);
    this.debugger.stopsAtFaults = !onlyPlays;
    this.views = new Views(this.debugger);
    debuggee.listener = this;
  }

  idOf(thread: Script): number {
    return this.threads.indexOf(thread) + 1 || this.threads.push(thread);
  }

  threadOf(id: number): Script {
    return this.threads.at(id - 1) ?? this.debugger.thread;
  }

  /** Call it after a change to `breakpoints`. */
  arm(): void {
    this.debugger.setBreakpoints(this.breakpoints.all);
    if (this.running) this.lookAhead(this.running);
    else this.prepare();
  }

  /** By default it stops at once if nothing else would stop it. */
  begin(stopsOnEntry = this.breakpoints.all.length === 0 && !this.onlyPlays): void {
    this.hasBegun = true;
    const move = this.debugger.runTo(this.debugger.entry, undefined, -1);
    if (move.hit || stopsOnEntry) return this.stop('entry', move);
    this.log(move);
    this.resume();
  }

  /** Plays on aloud. */
  resume(from = this.debugger.secondsOf(this.debugger.now)): void {
    if (this.debugger.now.kind === 'end') return this.closed();
    clearTimeout(this.idleWork);
    if (!this.running)
      this.send('continued', { threadId: this.idOf(this.debugger.thread), allThreadsContinued: true });
    this.running = { run: ++this.runs, heard: from, until: from, isFinal: false };
    this.lookAhead(this.running);
  }

  pause(): void {
    const { running, debugger: subject } = this;
    if (!running) return;
    const due = subject.stepAt(running.heard);
    this.stop('pause', subject.runTo(due.index > subject.now.index ? due : subject.now));
  }

  /** Goes to the next stop without playing what lies before it. False if the song would never come to one. */
  skip(): boolean {
    const { debugger: subject } = this;
    const hit = subject.firstStop(subject.now.index, Infinity);
    if (!hit && subject.analysis.performance.ending !== 'ends') return false;
    this.stop('step', subject.runTo(subject.history.at(hit?.index ?? Infinity)));
    return true;
  }

  /** Says where a move has led. `reason` counts unless the move was stopped on its way. */
  stop(reason: string, move: Move): void {
    this.running = undefined;
    this.log(move);
    const { now, thread } = this.debugger;
    const { hit } = move;
    this.lastStop = {
      reason: hit ? STOP_REASONS[hit.kind] : reason,
      description:
        now.kind === 'fault'
          ? undefined
          : (hit?.text ?? now.reason ?? (reason === 'pause' && !hit ? 'Paused' : undefined)),
      text: now.kind === 'fault' ? now.reason : undefined,
      hitBreakpointIds: hit?.id === undefined ? undefined : [hit.id],
      allThreadsStopped: true,
    };
    if (now.kind === 'fault')
      this.say(`${this.views.threadName(thread)} fails: ${now.reason ?? ''}`, 'stderr');
    this.showStop(true, move.sound);
    this.send('stopped', { ...this.lastStop, threadId: this.idOf(thread) });
    this.prepare();
  }

  /** Shows a line of the call stack on the page. */
  focus(place: Place): void {
    if (!this.running) this.showStop(true, undefined, place);
  }

  async setVariable(name: string, value: Value): Promise<void> {
    this.pause();
    await this.debuggee.setWrites(this.debugger.writesWith(name, value));
  }

  say(text: string, category = 'console', at?: Hit): void {
    const { source, lines } = this.program;
    const place = at && { source, line: lines.lineOf(this.debugger.history.at(at.index).offset) + 1 };
    this.send('output', { category, output: `${text}\n`, ...place });
  }

  changed(): void {
    const [earlier, { program }] = [this.debugger, this.debuggee];
    const isNew = program.analysis !== earlier.analysis;
    this.program = program;
    if (isNew) {
      this.debugger = new Debugger(program.song, program.analysis);
      this.debugger.takeOver(earlier);
      this.views = new Views(this.debugger);
      this.breakpoints.move(this.debugger.offsetFor(earlier.analysis));
      this.debugger.setBreakpoints(this.breakpoints.all);
    }
    if (!this.hasBegun) return;
    if (this.running) return this.resume(isNew ? undefined : this.running.heard);
    this.showStop(false);
    if (!isNew) return;
    const isSameCommand =
      this.debugger.offsetFor(earlier.analysis)(earlier.now.offset) === this.debugger.now.offset;
    // A text editor moves its own mark with an edit, and would drop it on a stop that leaves the cursor alone.
    if (!program.isText || !isSameCommand)
      this.send('stopped', {
        ...this.lastStop,
        threadId: this.idOf(this.debugger.thread),
        preserveFocusHint: true,
      });
    this.send('invalidated', { areas: ['variables'] });
    this.prepare();
  }

  transport(event: TransportEvent): void {
    if (event.type === 'heard') return this.hear(event.run, event.seconds);
    if (event.type === 'pause') return this.pause();
    if (event.type === 'play') return this.running ? undefined : this.resume();
    this.debugger.goTo(this.debugger.stepAt(event.seconds));
    if (!this.running || this.debugger.now.kind === 'end') return this.stop('pause', { logs: [] });
    this.resume(event.seconds);
  }

  closed(): void {
    this.dispose();
    this.send('terminated');
  }

  dispose(): void {
    clearTimeout(this.idleWork);
    this.running = undefined;
    this.debuggee.release();
  }

  private lookAhead(running: Running): void {
    const { debugger: subject } = this;
    const horizon = subject.stepAt(running.heard + LOOKAHEAD);
    const hit = subject.firstStop(subject.now.index, horizon.index);
    const goal = hit ? subject.history.at(hit.index) : horizon;
    const ringsOut = goal.kind === 'end' && subject.analysis.performance.ending === 'ends';
    running.until = subject.secondsOf(goal) + (ringsOut ? RING_OUT : 0);
    running.isFinal = hit !== undefined || goal.kind === 'end';
    if (running.until <= running.heard) return this.hear(running.run, running.heard);
    this.debuggee.show({ mode: 'running', run: running.run, from: running.heard, until: running.until });
  }

  /** Brings the debugger up to the sound. */
  private hear(run: number, seconds: number): void {
    const { running, debugger: subject } = this;
    if (running?.run !== run) return;
    running.heard = Math.max(running.heard, seconds);
    const stop = subject.firstStop(subject.now.index, subject.stepAt(running.until + 1).index);
    if (running.isFinal && running.heard >= running.until) {
      const move = subject.runTo(subject.history.at(stop?.index ?? Infinity));
      return this.onlyPlays ? this.closed() : this.stop('step', move);
    }
    // What is due next may lie after a long rest, and a stop there must wait for its time.
    const due = Math.min(subject.stepAt(running.heard).index, stop?.index ?? Infinity) - 1;
    if (due > subject.now.index) this.log(subject.runTo(subject.history.at(due)));
    if (!running.isFinal && running.until - running.heard < LOOKAHEAD / 2) this.lookAhead(running);
  }

  private log({ logs }: Move): void {
    for (const hit of logs) this.say(hit.text ?? '', 'stdout', hit);
  }

  private showStop(reveals: boolean, sound?: Sound, place?: Place): void {
    const { now, state } = this.debugger;
    const { offset, track } = place ?? now;
    const isNow = offset === now.offset && track === now.track;
    this.debuggee.show({
      mode: 'stopped',
      seconds: this.debugger.secondsOf(now),
      offset,
      track,
      role: !isNow ? 'caller' : now.kind === 'fault' ? 'fault' : 'next',
      reveals,
      tracks: state.trackStates(),
      variables: state.variables(),
      sound,
    });
  }

  private prepare(): void {
    const work = this.debugger.prepare();
    const turn = (): void => {
      if (!work.next().done) this.idleWork = setTimeout(turn, 0);
    };
    clearTimeout(this.idleWork);
    this.idleWork = setTimeout(turn, 0);
  }
}
