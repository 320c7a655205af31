import type { NoteTraits } from '../../model/engine';
import type { Row } from '../../model/listing';
import type { Performance } from '../../model/performance';
import type { Outcome, TraceSummary } from '../../model/trace';
import { type Frame, type Script, scriptOf, Stacks } from './stacks';
import { type Fact, factsOfPass, type OpenSummary, overwrittenVariables, tally } from './tallies';
import { type Cue, notesLedTo } from './notes-led-to';
import { driftsOf, type TrackLoop } from './out-of-step';
import { Recorder } from './recorder';
import { ticksPerBeat } from '../../kit/sequencing/time';

/** Later outcomes are left out of the counts. */
const MOST_FACTS = 300_000;
const NO_TRACK = -1;

interface Progress {
  notes: number;
  commands: number;
}

/** Also notes what the commands did, for the meanings in the list. */
export class TracingRecorder extends Recorder {
  private readonly trackLoops: TrackLoop[] = [];
  private readonly facts: Fact[] = [];
  private readonly stacks = new Stacks();
  private readonly summaries: Partial<Record<number, OpenSummary>> = {};
  private script: Script = 0;
  private progress: Progress = { notes: 0, commands: 0 };
  private readonly progressByScript = new Map<Script, Progress>([[this.script, this.progress]]);
  /** How far its script was when a frame opened, for those whose passage is still to be measured. */
  private readonly openings = new WeakMap<Frame, Progress>();
  /** By offset of a return: those of the calls that it has ended. */
  private readonly callers = new Map<number, Set<number>>();
  /** By offset: a mask of the tracks that have run it. */
  private readonly runBy: Uint32Array;
  private trackBit = 0;
  /** By script: the command that has sent it furthest back. */
  private readonly loopEnds = new Map<Script, { offset: number; backTo: number }>();
  /** By offset: the track that the command there starts, or NO_TRACK. */
  private readonly startedTracks: Int8Array;
  private readonly trackStarts: Cue[] = [];

  constructor(size: number, rows: readonly Row[]) {
    super(size);
    this.runBy = new Uint32Array(size);
    this.startedTracks = new Int8Array(size).fill(NO_TRACK);
    for (const { opcode, offset, values } of rows)
      if (opcode.startsTrack) this.startedTracks[offset] = values[0];
  }

  override command(track: number, offset: number, name?: string): void {
    super.command(track, offset);
    const script = scriptOf(track, name);
    if (script !== this.script) {
      this.script = script;
      this.progress = this.progressByScript.get(script) ?? { notes: 0, commands: 0 };
      this.progressByScript.set(script, this.progress);
      this.trackBit = typeof script === 'number' ? script : 0;
    }
    this.progress.commands++;
    this.runBy[offset] |= 1 << this.trackBit;
    const started = this.startedTracks[offset];
    if (started > NO_TRACK && this.trackStarts.length < MOST_FACTS)
      this.trackStarts.push({ command: offset, track: started, notesBefore: this.notes.length });
  }

  override noteOn(track: number, key: number, velocity: number, traits?: NoteTraits): number {
    if (!traits?.implied) this.progress.notes++;
    return super.noteOn(track, key, velocity, traits);
  }

  outcome(outcome: Outcome): void {
    const { script, currentCommand: offset, stacks } = this;
    const { tick } = this.clock;
    const isSkipped = outcome.type === 'branch' && !outcome.taken;
    if (isSkipped && this.trackStarts.at(-1)?.command === offset) this.trackStarts.pop();
    const closed = stacks.topOf(script);
    stacks.follow(script, offset, tick, outcome);
    const opened = stacks.topOf(script);
    if (outcome.type === 'jump') this.jumped(outcome.to);
    else if (outcome.type === 'repeat' || outcome.type === 'leave') this.closed(closed, outcome.type);
    else if (this.facts.length < MOST_FACTS) this.facts.push({ tick, offset, outcome });
    if (opened && (outcome.type === 'call' || outcome.type === 'loop') && !this.summaries[offset]?.passage)
      this.openings.set(opened, { ...this.progress });
  }

  trackLoop(track: number, ticks: number): void {
    const offset = this.loopEnds.get(track)?.offset;
    if (offset !== undefined && !this.foundLoop) this.trackLoops.push({ track, ticks, offset });
  }

  /** Call it once, when the recording is over. */
  summary(performance: Performance, keyOffset: number): TraceSummary {
    const { endTick, ending, meter, tempos } = performance;
    const facts = factsOfPass(this.facts, ending === 'ends' ? Infinity : endTick);
    const uses = new Map<number, number>();
    for (const { outcome } of facts)
      if (outcome.type === 'call') uses.set(outcome.to, (uses.get(outcome.to) ?? 0) + 1);
    for (const { offset, outcome } of facts) {
      const summary = this.summaryAt(offset);
      tally(summary, outcome);
      if (outcome.type === 'call') summary.uses ??= uses.get(outcome.to);
      if ((outcome.type === 'call' || outcome.type === 'loop') && outcome.plays !== undefined)
        summary.plays ??= Number.isFinite(outcome.plays) ? outcome.plays : 'for ever';
    }
    for (const [offset, calls] of this.callers) this.summaryAt(offset).callers = calls.size;
    return {
      ticksPerBeat: ticksPerBeat(meter),
      beatsPerBar: meter.beatsPerBar,
      commands: this.summaries,
      notes: notesLedTo(this.trackStarts, performance, keyOffset),
      tempos: meter.ticksPerQuarter > 0 ? [] : tempos,
      overwritten: overwrittenVariables(facts),
      drifts: driftsOf(this.trackLoops, performance),
    };
  }

  private summaryAt(offset: number): OpenSummary {
    return (this.summaries[offset] ??= {});
  }

  /** A jump ahead, to where the track has been, is a branch inside something else that repeats. */
  private jumped(to: number): void {
    const offset = this.currentCommand;
    const hasBeenThere = (this.runBy[to] >>> this.trackBit) & 1;
    const isNew = this.firstTicks[offset] === this.clock.tick && !this.summaries[offset];
    if (hasBeenThere && (to <= offset || isNew)) this.wentBack(this.firstTicks[to]);
    else this.summaryAt(offset);
  }

  private wentBack(backTo: number): void {
    const offset = this.currentCommand;
    this.summaryAt(offset).backTo ??= backTo;
    if (backTo <= (this.loopEnds.get(this.script)?.backTo ?? Infinity))
      this.loopEnds.set(this.script, { offset, backTo });
  }

  private closed(frame: Frame | undefined, how: 'repeat' | 'leave'): void {
    if (!frame) return;
    const opening = this.openings.get(frame);
    if (opening) {
      this.summaryAt(frame.opener).passage ??= {
        ticks: this.clock.tick - frame.tick,
        notes: this.progress.notes - opening.notes,
        commands: this.progress.commands - opening.commands,
      };
    }
    if (frame.type === 'call') {
      const calls = this.callers.get(this.currentCommand) ?? new Set();
      this.callers.set(this.currentCommand, calls.add(frame.opener));
    } else if (how === 'repeat') {
      this.wentBack(frame.tick);
    }
  }
}
