import { DRUMS, isUnpitched, standInIdFor } from '../../core/kit/standin/catalogue';
import { hasTrack } from '../../core/model/engine';
import { stepLane } from '../roll/lane';
import { heardSteering, play } from '../state/playback';
import { showTrack } from '../state/selection';
import { savedSteering, shown, steer } from '../state/song';
import {
  chooseTrack,
  mutedTracks,
  selectedTrack,
  soloTracks,
  toggleMute,
  toggleSolo,
  trackFilter,
} from '../state/tracks';
import type { Action } from './action';

export function stepTrack(step: number): void {
  const tracks = shown.value?.listing.tracks ?? [];
  const next = tracks.at(
    (tracks.findIndex(({ index }) => index === selectedTrack.value) + step) % tracks.length,
  );
  if (next) chooseTrack(next.index);
}

/** With no id, the track's programs pick its sounds again. */
export function chooseStandIn(track: number, id?: string): void {
  const others = Object.entries(savedSteering.value?.standIns ?? {}).filter(([key]) => Number(key) !== track);
  steer({ standIns: { ...Object.fromEntries(others), ...(id && { [track]: id }) } });
}

function toggleDrums(track: number): void {
  const program = shown.value?.performance.controls.find(
    (change) => change.track === track && change.controller === 'program',
  );
  chooseStandIn(
    track,
    isUnpitched(heardSteering.value?.standIns[track]) ? standInIdFor(program?.value ?? 0) : DRUMS,
  );
}

function playAlone(track: number): void {
  soloTracks.value = 1 << track;
  play();
}

function hearAll(): void {
  mutedTracks.value = 0;
  soloTracks.value = 0;
}

const hasSelectedTrack = (mask: number): boolean => hasTrack(mask, selectedTrack.value ?? 0);

const onTrack = (act: (track: number) => void) => (): void => {
  if (selectedTrack.value !== undefined) act(selectedTrack.value);
};

export const TRACKS = {
  next: { title: 'Next track', keys: ['T'], run: () => stepTrack(1) },
  previous: { title: 'Previous track', keys: ['Shift+T'], run: () => stepTrack(-1) },
  mute: {
    title: 'Mute the track',
    keys: ['M'],
    checked: () => hasSelectedTrack(mutedTracks.value),
    run: onTrack(toggleMute),
  },
  solo: {
    title: 'Solo the track',
    keys: ['S'],
    checked: () => hasSelectedTrack(soloTracks.value),
    run: onTrack(toggleSolo),
  },
  playAlone: { title: 'Play the track alone', keys: [], run: onTrack(playAlone) },
  hearAll: {
    title: 'Hear every track',
    keys: ['Shift+M'],
    enabled: () => (mutedTracks.value | soloTracks.value) !== 0,
    run: hearAll,
  },
  goTo: { title: 'Go to the track’s commands', keys: [], run: onTrack(showTrack) },
  filter: {
    title: 'List only the track’s commands',
    keys: ['O'],
    checked: () => trackFilter.value !== undefined,
    run: () => (trackFilter.value = trackFilter.value === undefined ? selectedTrack.value : undefined),
  },
  drums: {
    title: 'Play the track as drums',
    keys: ['D'],
    enabled: () => shown.value?.sound.kind === 'standIn' || shown.value?.sound.kind === 'soundFont',
    run: onTrack(toggleDrums),
  },
  lane: { title: 'Plot the next controller', keys: ['C'], run: stepLane },
} satisfies Record<string, Action>;
