import { bendRangeControls, MIDI_MAX, wheelOffset } from '../../../kit/dsp/midi-units';
import type { ControlChange } from '../../../model/performance';
import { controlChange, type TimedEvent } from './events';
import type { MidiNote, ReportLoss } from './notes';

const DEFAULT_RANGE = 2;
/** Semitones. Many synthesizers bend no further. */
const WIDEST_COMMON_RANGE = 24;
/** Keeps rounding error in a full bend from widening the range by a semitone. */
const TOLERANCE = 1e-6;

/** A channel's pitch, in semitones. */
interface Pitch {
  tick: number;
  bend: number;
  bendRange: number;
  /** That of the note which the wheel follows. */
  slide: number;
}

interface Change {
  readonly tick: number;
  readonly what: 'bend' | 'bendRange' | 'slide' | 'loopStart';
  readonly value: number;
}

/** A channel has one wheel, so it follows the newest note; of a chord, the last. */
function slideChanges(notes: readonly MidiNote[], lose: ReportLoss): Change[] {
  const changes: Change[] = [];
  let othersEnd = 0;
  notes.forEach((note, index) => {
    const nextTick = notes.at(index + 1)?.tick ?? Infinity;
    for (const { tick, semitones } of note.curve) {
      if (tick < nextTick) changes.push({ tick, what: 'slide', value: semitones });
      const shared = tick < othersEnd || (tick >= nextTick && tick < note.endTick);
      if (shared && semitones !== 0)
        lose('separate slides for notes that sound together (all follow the newest)');
    }
    othersEnd = Math.max(othersEnd, note.endTick);
  });
  return changes;
}

/** The pitch at the start, and after each tick that has a change. */
function pitchesOf(changes: Change[]): Pitch[] {
  let pitch: Pitch = { tick: 0, bend: 0, bendRange: DEFAULT_RANGE, slide: 0 };
  const pitches = [pitch];
  for (const { tick, what, value } of changes.sort((a, b) => a.tick - b.tick)) {
    if (tick > pitch.tick) pitches.push((pitch = { ...pitch, tick }));
    if (what !== 'loopStart') pitch[what] = value;
  }
  return pitches;
}

/**
 * A track's bend and its notes' slides together, at the start, at `loopStart` and after each change. The range is the
 * song's own, widened for the whole track if slides need more.
 */
export function wheelPositions(
  notes: readonly MidiNote[],
  controls: readonly ControlChange[],
  loopStart: number | undefined,
  lose: ReportLoss,
): { tick: number; range: number; semitones: number }[] {
  const changes = slideChanges(notes, lose);
  for (const { tick, controller, value } of controls) {
    if (controller === 'bend' || controller === 'bendRange') changes.push({ tick, what: controller, value });
  }
  if (loopStart !== undefined) changes.push({ tick: loopStart, what: 'loopStart', value: 0 });
  const pitches = pitchesOf(changes);
  let needed = 0;
  for (const { bend, slide, bendRange } of pitches) {
    const distance = Math.abs(bend + slide) - TOLERANCE;
    if (distance > bendRange) needed = Math.max(needed, distance);
  }
  return pitches.map(({ tick, bend, slide, bendRange }) => ({
    tick,
    range: Math.min(MIDI_MAX, Math.ceil(Math.max(needed, bendRange))),
    semitones: bend + slide,
  }));
}

/** The pitch wheel and its range. Both are stated afresh at `loopStart`, which a player reaches with the end's. */
export function bendEvents(
  notes: readonly MidiNote[],
  controls: readonly ControlChange[],
  channel: number,
  loopStart: number | undefined,
  lose: ReportLoss,
): TimedEvent[] {
  const positions = wheelPositions(notes, controls, loopStart, lose);
  const events: TimedEvent[] = [];
  const bends = positions.some(({ semitones }) => semitones !== 0);
  let writtenRange = NaN;
  let writtenValue = 0;
  for (const { tick, range, semitones } of positions) {
    if (Math.abs(semitones) - TOLERANCE > WIDEST_COMMON_RANGE)
      lose(`bends past ${WIDEST_COMMON_RANGE} semitones, on players that stop there`);
    const value = wheelOffset(semitones, range);
    const afresh = bends && tick === loopStart;
    if (afresh || range !== writtenRange) {
      for (const [controller, amount] of bendRangeControls(range))
        events.push(controlChange(tick, channel, controller, amount));
    }
    if (afresh || value !== writtenValue)
      events.push({ tick, event: { type: 'pitchBend', deltaTime: 0, channel, value } });
    writtenRange = range;
    writtenValue = value;
  }
  return events;
}
