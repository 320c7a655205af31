import { DRUMS, isUnpitched, standInIdFor } from '../../core/kit/standin/catalogue';
import { stepLane } from '../roll/lane';
import { heardSteering } from '../state/playback';
import { savedSteering, shown, steer } from '../state/song';
import { chooseTrack, selectedTrack, toggleMute, toggleSolo, trackFilter } from '../state/tracks';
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

const onTrack = (act: (track: number) => void) => (): void => {
  if (selectedTrack.value !== undefined) act(selectedTrack.value);
};

export const TRACKS = {
  next: { title: 'Next track', keys: ['T'], run: () => stepTrack(1) },
  previous: { title: 'Previous track', keys: ['Shift+T'], run: () => stepTrack(-1) },
  mute: { title: 'Mute the track', keys: ['M'], run: onTrack(toggleMute) },
  solo: { title: 'Solo the track', keys: ['S'], run: onTrack(toggleSolo) },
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
