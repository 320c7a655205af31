import { computed, signal } from '@preact/signals';
import * as v from 'valibot';
import type { ListedSong, SongLength } from '../../core/protocol/to-page';
import { tellHost } from '../host';
import { play, seek } from './playback';
import { saved } from './saved';
import { failure, file, shown } from './song';
import { groupSongs, searchSongs, SONG_ORDERS, type SongOrder } from './song-order';

export const songQuery = signal('');
export const songOrder = saved<SongOrder>('songOrder', v.picklist(SONG_ORDERS), 'number');
export const songLengths = signal<ReadonlyMap<string, SongLength>>(new Map());
/** While set, each song that is chosen plays at once. */
export const auditionsSongs = signal(false);

/** The song that the user has moved to, which the host may not have sent yet. */
const wantedSongId = signal<string | undefined>(undefined);
let requestedSongId: string | undefined;

export const currentSongId = computed(
  () => wantedSongId.value ?? failure.value?.songId ?? shown.value?.songId,
);

export const currentSong = computed(() => file.value?.songs.find(({ id }) => id === currentSongId.value));

export const foundSongs = computed(() => searchSongs(file.value?.songs ?? [], songQuery.value));

/** The songs whose lengths the order is waiting for. */
export const unmeasuredSongs = computed((): ListedSong[] =>
  songOrder.value === 'length' ? foundSongs.value.filter(({ id }) => !songLengths.value.has(id)) : [],
);

/** Lengths count once all are known, so that rows do not move about as they come in. */
const orderInForce = computed(() => (unmeasuredSongs.value.length > 0 ? 'number' : songOrder.value));

export const songGroups = computed(() =>
  groupSongs(foundSongs.value, orderInForce.value, (id) => songLengths.peek().get(id)?.seconds ?? -1),
);

/** In the order shown, with those of folded groups. */
export const listedSongs = computed(() => songGroups.value.flatMap(({ songs }) => songs));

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
