import { computed } from '@preact/signals';
import * as v from 'valibot';
import { ALL_TRACKS } from '../../core/model/engine';
import { saved } from './saved';
import { shown } from './song';

const OPENING_NOTES = 150;

export const mutedTracks = saved('mutedTracks', v.number(), 0);
export const soloTracks = saved('soloTracks', v.number(), 0);
export const chosenTrack = saved('chosenTrack', v.optional(v.number()), undefined);
/** The one track whose commands are listed, if any. */
export const trackFilter = saved('trackFilter', v.optional(v.number()), undefined);

export const audibleTracks = computed(() => (soloTracks.value || ALL_TRACKS & ~mutedTracks.value) >>> 0);

/** The track that the lane, the state panel and follow-scroll are about. Until one is chosen, the first that plays early on. */
export const selectedTrack = computed((): number | undefined => {
  if (!shown.value) return undefined;
  const { listing, performance } = shown.value;
  const wanted = trackFilter.value ?? chosenTrack.value;
  const track =
    listing.tracks.find(({ index }) => index === wanted) ??
    listing.tracks.find(({ index }) =>
      performance.notes.slice(0, OPENING_NOTES).some((note) => note.track === index),
    ) ??
    listing.tracks.at(0);
  return track?.index;
});

export function chooseTrack(track: number): void {
  chosenTrack.value = track;
  if (trackFilter.value !== undefined) trackFilter.value = track;
}

export function toggleMute(track: number): void {
  mutedTracks.value ^= 1 << track;
}

export function toggleSolo(track: number): void {
  soloTracks.value ^= 1 << track;
}

export function resetTracks(): void {
  mutedTracks.value = 0;
  soloTracks.value = 0;
  chosenTrack.value = undefined;
  trackFilter.value = undefined;
}

/** The lowest track of a mask that is not empty. */
export function firstTrackOf(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}
