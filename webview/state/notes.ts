import { computed, signal } from '@preact/signals';
import { lastAtMost } from '../../core/base/lookup';
import { NEVER } from '../../core/model/listing';
import type { Note, Performance } from '../../core/model/performance';
import { notesPlayedThrough } from '../../core/song/analysis/detours';
import { secondsAt } from '../../core/kit/sequencing/time';
import { selection } from './selection';
import { shown } from './song';
import { trackFilter } from './tracks';

/** A note in seconds and MIDI pitch. */
export interface PlacedNote {
  readonly note: Note;
  readonly start: number;
  readonly end: number;
  readonly pitch: number;
  /** The latest end among this note and all before it. */
  readonly reach: number;
}

/** Finds a performance's notes by time. */
class NoteIndex {
  /** In order of start. */
  readonly all: readonly PlacedNote[];

  constructor(performance?: Performance, keyOffset = 0) {
    let reach = 0;
    this.all =
      performance?.notes.map((note) => {
        const end = secondsAt(performance, note.endTick);
        reach = Math.max(reach, end);
        return { note, start: secondsAt(performance, note.tick), end, pitch: note.key + keyOffset, reach };
      }) ?? [];
  }

  /** The note that has the same place in its track as one of an earlier version of the song. */
  counterpartOf(placed: PlacedNote, earlier: NoteIndex): PlacedNote | undefined {
    const { track } = placed.note;
    return this.ofTrack(track).at(earlier.ofTrack(track).indexOf(placed));
  }

  ofTrack(track: number | undefined): PlacedNote[] {
    return this.all.filter(({ note }) => note.track === track);
  }

  /** The notes that sound at some time from `start` to `end`, in seconds. */
  between(start: number, end: number): PlacedNote[] {
    const found: PlacedNote[] = [];
    const last = lastAtMost(this.all, end, (placed) => placed.start);
    for (
      let index = lastAtMost(this.all, start - 1e-9, (placed) => placed.reach) + 1;
      index <= last;
      index++
    ) {
      if (this.all[index].end >= start) found.push(this.all[index]);
    }
    return found;
  }
}

export const notes = computed(
  () => new NoteIndex(shown.value?.performance, shown.value?.format.midi.keyOffset),
);

/** The note last picked in the roll, among the many that its command may make. */
export const pickedNote = signal<PlacedNote | undefined>(undefined);

/** Every note that the selected commands make. For one call or reference, the notes that it plays. */
export const selectedNotes = computed((): PlacedNote[] => {
  if (!shown.value || !selection.value) return [];
  const { format, song, listing, performance } = shown.value;
  const first = listing.rows[selection.value.firstRow];
  const last = listing.rows[selection.value.lastRow];
  if (first === last && first.targets && first.tick !== NEVER) {
    const played = notesPlayedThrough(format, song, performance, first);
    return notes.value.all.filter((_, index) => played.has(index));
  }
  return notes.value.all.filter(
    ({ note }) =>
      note.command >= first.offset &&
      note.command <= last.offset &&
      (trackFilter.value ?? note.track) === note.track,
  );
});
