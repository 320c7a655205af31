import { computed, signal } from '@preact/signals';
import type { SongLength } from '../../core/protocol/to-page';
import { tellHost } from '../host';
import { play, seek } from './playback';
import { failure, file, shown } from './song';

export const songQuery = signal('');
export const songLengths = signal<ReadonlyMap<string, SongLength>>(new Map());
/** While set, each song that is chosen plays at once. */
export const auditionsSongs = signal(false);

/** The song that the user has moved to, which the host may not have sent yet. */
const wantedSongId = signal<string | undefined>(undefined);
let requestedSongId: string | undefined;

export const currentSongId = computed(
  () => wantedSongId.value ?? failure.value?.songId ?? shown.value?.songId,
);

export const listedSongs = computed(() => {
  const words = songQuery.value.toLowerCase().split(/\s+/).filter(Boolean);
  return (file.value?.songs ?? []).filter(({ id, name, bankName }) => {
    const text = `${id} ${name} ${bankName}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
});

/** One request at a time, so that a held arrow key does not queue up every song on its way. */
function requestWantedSong(): void {
  if (requestedSongId !== undefined || wantedSongId.value === undefined) return;
  requestedSongId = wantedSongId.value;
  tellHost({ type: 'chooseSong', songId: requestedSongId });
}

export function chooseSong(songId: string): void {
  if (songId === currentSongId.value) return;
  wantedSongId.value = songId;
  requestWantedSong();
}

export function playSong(songId: string): void {
  auditionsSongs.value = true;
  chooseSong(songId);
  if (wantedSongId.value !== undefined) return;
  seek(0);
  play();
}

export function stepSong(distance: number): void {
  const songs = listedSongs.value;
  const index = songs.findIndex(({ id }) => id === currentSongId.value);
  const next = songs.at(Math.max(0, Math.min(songs.length - 1, index + distance)));
  if (next) chooseSong(next.id);
}

/** Call when the host has answered with a song or a failure. */
export function songAnswered(): void {
  if (wantedSongId.value === requestedSongId) wantedSongId.value = undefined;
  requestedSongId = undefined;
  requestWantedSong();
}

export function receiveLengths(lengths: readonly SongLength[]): void {
  songLengths.value = new Map([
    ...songLengths.value,
    ...lengths.map((length) => [length.songId, length] as const),
  ]);
}
