import { midiKey, midiLevel } from '../../../kit/dsp/midi-units';
import type { MidiMapping } from '../../../model/format';
import type { Performance } from '../../../model/performance';

/** A note as MIDI can hold it: no two on one key overlap. */
export interface MidiNote {
  readonly tick: number;
  endTick: number;
  readonly key: number;
  readonly velocity: number;
  /** Its index among all the performance's notes. */
  readonly order: number;
  /** From each tick on, the distance from the key in semitones. The first is at the note's start. */
  readonly curve: { tick: number; semitones: number }[];
}

/** Records something that the file does not carry, as a noun phrase. */
export type ReportLoss = (what: string) => void;

/** One track's notes, in order of start. A score, unlike a MIDI file, can `keep` those that overlap on a key. */
export function midiNotes(
  performance: Performance,
  track: number,
  mapping: MidiMapping,
  lose: ReportLoss,
  overlaps: 'cut' | 'keep' = 'cut',
): MidiNote[] {
  const notes: MidiNote[] = [];
  const latestOnKey = new Map<number, { note: MidiNote; realEnd: number }>();
  performance.notes.forEach((source, order) => {
    if (source.track !== track) return;
    const { tick } = source;
    const key = midiKey(mapping, source.key);
    if (key !== source.key + mapping.keyOffset) lose('the octave of notes outside MIDI’s range');
    // Velocity 0 would be a note-off.
    const velocity = Math.max(1, midiLevel(mapping, 'velocity', source.velocity));
    // Many programs drop a note with no length.
    const endTick = Math.min(performance.endTick, Math.max(source.endTick, tick + 1));
    const curve = [{ tick, semitones: 0 }, ...(source.pitchCurve ?? [])].filter(
      (point) => point.tick <= endTick,
    );

    const previous = notes.at(-1);
    if (source.tied && previous && previous.endTick >= tick) {
      if (previous.key === key && previous.velocity === velocity) {
        previous.endTick = endTick;
        for (const point of curve) previous.curve.push(point);
        latestOnKey.set(key, { note: previous, realEnd: source.endTick });
        return;
      }
      lose('legato between tied notes that differ in key or velocity');
    }
    const sounding = latestOnKey.get(key);
    if (overlaps === 'cut' && sounding && sounding.note.endTick > tick) {
      if (sounding.realEnd > tick)
        lose('the overlap of notes on one key (the earlier ends where the later starts)');
      sounding.note.endTick = tick;
    }
    const note = { tick, endTick, key, velocity, order, curve };
    latestOnKey.set(key, { note, realEnd: source.endTick });
    notes.push(note);
  });
  return notes;
}
