import { IdleListener, type TrackState } from '../../model/engine';
import type { Performance } from '../../model/performance';
import type { Song } from '../../model/song';

/** By track, its state just after its first note has started. A track that plays none is left out. */
export function statesAtFirstNotes(song: Song, { notes, seconds }: Performance): Map<number, TrackState> {
  const firstTicks = new Map<number, number>();
  for (const { track, tick } of notes) if (!firstTicks.has(track)) firstTicks.set(track, tick);
  const states = new Map<number, TrackState>();
  const { sequencer, synth } = song.format.start(song, new IdleListener(), 'events');
  const lastSample = (seconds + 1) * song.format.audio.sampleRate;
  for (let samples = 0; firstTicks.size > 0 && samples <= lastSample;) {
    const gap = sequencer.step();
    // The map is in the order of the notes, so its first entry is due soonest.
    for (const [track, tick] of firstTicks) {
      if (tick > sequencer.tick) break;
      const state = sequencer.trackStates().find((candidate) => candidate.track === track);
      if (state) states.set(track, state);
      firstTicks.delete(track);
    }
    synth?.skip(gap);
    samples += gap;
  }
  return states;
}
