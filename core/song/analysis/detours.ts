import { IdleListener } from '../../model/engine';
import type { Format } from '../../model/format';
import type { Row } from '../../model/listing';
import type { Performance } from '../../model/performance';
import type { Song } from '../../model/song';

/** The track of a command that belongs to the whole song. */
const EVERY_TRACK = -1;

class DetourListener extends IdleListener {
  readonly found = new Set<number>();
  /** By track: the notes since it ran the row. They count once it comes back. */
  private readonly pending = new Map<number, number[]>();
  private notes = 0;

  constructor(private readonly row: Row) {
    super();
  }

  override command(track: number, offset: number): void {
    if (offset === this.row.offset) this.pending.set(track, []);
    if (offset !== this.row.offset + this.row.size) return;
    for (const owner of [track, EVERY_TRACK]) {
      for (const note of this.pending.get(owner) ?? []) this.found.add(note);
      this.pending.delete(owner);
    }
  }

  override noteOn(track: number): number {
    (this.pending.get(track) ?? this.pending.get(EVERY_TRACK))?.push(this.notes);
    return this.notes++;
  }
}

/**
 * The notes that a call or reference plays, as indexes into the performance's notes: those between running the
 * row and coming back to the one after it. A jump that never comes back has none.
 */
export function notesPlayedThrough(
  format: Format,
  song: Song,
  { endTick, seconds }: Performance,
  row: Row,
): Set<number> {
  const listener = new DetourListener(row);
  const { sequencer, synth } = format.start(song, listener, 'events');
  // A second's grace, since a call that closes the pass comes back on its very last tick.
  const lastSample = (seconds + 1) * format.audio.sampleRate;
  for (let samples = 0; samples <= lastSample && !sequencer.ended && sequencer.tick <= endTick;) {
    const gap = sequencer.step();
    synth?.skip(gap);
    samples += gap;
  }
  return listener.found;
}
