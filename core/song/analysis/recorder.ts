import { DiagnosticList } from '../../kit/listing/diagnostic-list';
import type { Diagnostic } from '../../model/diagnostic';
import type { Controller, Listener, NoteTraits } from '../../model/engine';
import { NEVER } from '../../model/listing';
import type { ControlChange, Note, Performance, TempoPoint } from '../../model/performance';

/** The `endTick` of a note that has not been released. */
export const STILL_SOUNDING = Number.MAX_SAFE_INTEGER;

/** Writes down what a sequencer does. */
export class Recorder implements Listener {
  /** Where the current tick is read; set once the sequencer exists. */
  clock: { readonly tick: number } = { tick: 0 };
  /** The time of the step being run. */
  seconds = 0;
  events = 0;
  foundLoop: Performance['loop'];
  readonly notes: Note[] = [];
  readonly controls: ControlChange[] = [];
  readonly tempos: TempoPoint[] = [];
  readonly unexpressedThings = new Set<string>();
  readonly diagnostics = new DiagnosticList();
  /** By offset: when a command there first ran, or NEVER. */
  readonly firstTicks: Float64Array;
  /** Notes whose length will be known only at their release. */
  readonly unmeasured = new Set<Note>();
  protected currentCommand = 0;

  constructor(size: number) {
    this.firstTicks = new Float64Array(size).fill(NEVER);
  }

  command(_track: number, offset: number): void {
    this.events++;
    this.currentCommand = offset;
    if (this.firstTicks[offset] === NEVER) this.firstTicks[offset] = this.clock.tick;
  }

  credit(offset: number): void {
    this.currentCommand = offset;
  }

  noteOn(track: number, key: number, velocity: number, traits: NoteTraits = {}): number {
    this.events++;
    const note: Note = {
      tick: this.clock.tick,
      endTick: STILL_SOUNDING,
      track,
      key,
      velocity,
      length: traits.length ?? 0,
      command: this.currentCommand,
      tied: traits.tied ?? false,
      implied: traits.implied ?? false,
    };
    if (traits.sound) note.sound = traits.sound;
    if (traits.length === undefined) this.unmeasured.add(note);
    return this.notes.push(note) - 1;
  }

  noteOff(handle: number): void {
    const note = this.notes[handle];
    if (note.endTick !== STILL_SOUNDING) return;
    note.endTick = this.clock.tick;
    if (this.unmeasured.delete(note)) note.length = note.endTick - note.tick;
  }

  notePitch(handle: number, semitones: number): void {
    const note = this.notes[handle];
    if (semitones === (note.pitchCurve?.at(-1)?.semitones ?? 0)) return;
    this.events++;
    const curve = (note.pitchCurve ??= []);
    if (curve.at(-1)?.tick === this.clock.tick) curve.pop();
    curve.push({ tick: this.clock.tick, semitones });
  }

  control(track: number, controller: Controller, value: number): void {
    this.events++;
    const { clock, currentCommand: command, notes } = this;
    this.controls.push({ tick: clock.tick, track, controller, value, command, notesBefore: notes.length });
  }

  tempo(secondsPerTick: number): void {
    const last = this.tempos.at(-1);
    if (last?.secondsPerTick === secondsPerTick) return;
    this.events++;
    const tick = last ? this.clock.tick : 0;
    if (last?.tick === tick) this.tempos.pop();
    this.tempos.push({ tick, seconds: this.seconds, secondsPerTick });
  }

  loop(startTick: number, endTick: number): void {
    if (endTick > startTick) this.foundLoop ??= { startTick, endTick };
  }

  unexpressed(what: string): void {
    this.unexpressedThings.add(what);
  }

  problem(diagnostic: Diagnostic): void {
    this.diagnostics.add(diagnostic);
  }

  /** Reports a limit at the command that ran last. */
  reachedLimit(message: string): void {
    this.problem({ severity: 'warning', offset: this.currentCommand, size: 1, message });
  }
}
