import type { Note, Performance } from '../../model/performance';

/** The notes that note commands made, by tick, then track, then order of execution. */
export function listedNotes(performance: Performance): Note[] {
  return performance.notes
    .filter((note) => !note.implied)
    .sort((a, b) => a.tick - b.tick || a.track - b.track);
}
