import type { Note, Performance } from '../../model/performance';
import type { NoteSpan } from '../../model/trace';

/** A command that has the say over a track's notes, from one of them on until the track's next cue. */
export interface Cue {
  readonly command: number;
  readonly track: number;
  readonly notesBefore: number;
}

/** The commands of later cues are not told of. No real song has as many. */
const MOST_CUES = 10_000;

/** `cues` are in the order that they ran. */
function spansOf(cues: readonly Cue[], notes: readonly Note[], keyOffset: number): Map<number, NoteSpan> {
  const spans = new Map(
    cues.slice(0, MOST_CUES).map(({ command }) => [command, { count: 0, lowest: 0, highest: 0 }]),
  );
  const openByTrack = new Map<number, ReturnType<typeof spans.get>>();
  let next = 0;
  notes.forEach(({ track, key, implied }, index) => {
    for (; next < cues.length && cues[next].notesBefore <= index; next++)
      openByTrack.set(cues[next].track, spans.get(cues[next].command));
    const span = openByTrack.get(track);
    if (!span || implied) return;
    const pitch = key + keyOffset;
    span.lowest = span.count > 0 ? Math.min(span.lowest, pitch) : pitch;
    span.highest = span.count > 0 ? Math.max(span.highest, pitch) : pitch;
    span.count++;
  });
  return spans;
}

/** By the offset of each command that starts a track or changes its program: the notes that it leads to in one pass. */
export function notesLedTo(
  trackStarts: readonly Cue[],
  { notes, controls }: Performance,
  keyOffset: number,
): Record<number, NoteSpan> {
  const programs = controls.filter(({ controller }) => controller === 'program');
  return Object.fromEntries([
    ...spansOf(programs, notes, keyOffset),
    ...spansOf(trackStarts, notes, keyOffset),
  ]);
}
