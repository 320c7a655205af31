import { computed, effect, signal } from '@preact/signals';
import type { TrackState } from '../../core/model/engine';
import { statesAtFirstNotes } from '../../core/song/playback/first-states';
import { playing, position } from './playback';
import { shown } from './song';
import { liveTrack } from './sounding';

/** Finding the states runs the song, which must not hold up its first frame, or the answer to an edit. */
const FIND_AFTER_MS = 60;

const found = signal<{ songId: string; states: ReadonlyMap<number, TrackState> } | undefined>(undefined);

/** At the start most tracks have only their defaults, which say nothing of the song. */
export const isBeforePlayback = computed(() => !playing.value && position.value === 0);

effect(() => {
  if (!shown.value || !isBeforePlayback.value) return undefined;
  const { songId, song, performance } = shown.value;
  const timer = window.setTimeout(
    () => (found.value = { songId, states: statesAtFirstNotes(song, performance) }),
    FIND_AFTER_MS,
  );
  return () => window.clearTimeout(timer);
});

/** A track's state at the playhead, or before playback at its first note; or else why it has none. */
export function stateOf(track: number): TrackState | string {
  if (!isBeforePlayback.value) return liveTrack(track) ?? 'not started';
  if (!found.value || found.value.songId !== shown.value?.songId) return '';
  return found.value.states.get(track) ?? 'plays no notes';
}
