import { computed, signal } from '@preact/signals';
import * as v from 'valibot';
import { hasTrack } from '../../core/model/engine';
import type { PlayerStatus } from '../../core/song/playback/player';
import { draft } from './editing';
import { notes } from './notes';
import { live, playing, position } from './playback';
import { preference } from './saved';
import { revealed } from './selection';
import { audibleTracks, selectedTrack } from './tracks';

/** After the user scrolls or selects, the panes stay where they were put for this long. */
const HOLD_MS = 4000;

/** Worked out at the rate of the worklet's reports, not of frames. */
export const soundingNotes = computed(() => {
  if (!playing.value || !live.value) return [];
  const now = position.peek();
  return notes.value
    .between(now, now)
    .filter(({ note, end }) => end > now && hasTrack(audibleTracks.value, note.track));
});

export function liveTrack(track: number): PlayerStatus['tracks'][number] | undefined {
  return live.value?.tracks.find((state) => state.track === track);
}

let lastLit: ReadonlyMap<number, number> = new Map();

/** By offset, the track of each command that is sounding or being waited on. The same map while nothing changes. */
export const litCommands = computed((): ReadonlyMap<number, number> => {
  const lit = new Map<number, number>();
  if (playing.value || position.value > 0) {
    for (const { track, command, running } of live.value?.tracks ?? []) if (running) lit.set(command, track);
  }
  for (const { note } of soundingNotes.value) lit.set(note.command, note.track);
  const isSame =
    lit.size === lastLit.size && [...lit].every(([offset, track]) => lastLit.get(offset) === track);
  return isSame ? lastLit : (lastLit = lit);
});

export const follows = preference('follows', v.boolean(), true);
const held = signal(false);
let holdTimer: number | undefined;

export const isFollowing = computed(() => follows.value && playing.value && !held.value && !draft.value);

export function holdFollowing(): void {
  if (!playing.value) return;
  held.value = true;
  window.clearTimeout(holdTimer);
  holdTimer = window.setTimeout(() => (held.value = false), HOLD_MS);
}

// What the user has just gone to, by any means, must stay in view. A new song is not such a place.
revealed.subscribe((wanted) => {
  if (wanted && !wanted.isOpening) holdFollowing();
});

/** The offset that list and hex should keep in view, if any. */
export const followedCommand = computed((): number | undefined => {
  if (!isFollowing.value) return undefined;
  const command = liveTrack(selectedTrack.value ?? 0)?.command ?? -1;
  return command < 0 ? undefined : command;
});
