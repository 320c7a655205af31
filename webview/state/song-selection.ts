// Several songs can be selected for an export. The page still shows one.
import { computed, effect, signal } from '@preact/signals';
import { tellHost } from '../host';
import { file } from './song';
import { chooseSong, currentSongId, foundSongs, listedSongs } from './song-list';

const several = signal<{ ids: ReadonlySet<string>; anchor?: string } | undefined>(undefined);

// However the page comes to another song, that alone is then selected.
currentSongId.subscribe(() => (several.value = undefined));

export const selectedSongIds = computed(
  (): ReadonlySet<string> => several.value?.ids ?? new Set([currentSongId.value ?? []].flat()),
);

export const hasSeveralSongs = computed(() => selectedSongIds.value.size > 1);

export function selectSong(id: string): void {
  several.value = undefined;
  chooseSong(id);
}

/** Shows `shownId`, which by default is the current song if that is among them, or else the first. */
export function selectSongs(ids: readonly string[], shownId?: string, anchor?: string): void {
  const on = shownId ?? ids.find((id) => id === currentSongId.value) ?? ids.at(0);
  if (on === undefined) return;
  chooseSong(on);
  several.value = { ids: new Set(ids), anchor };
}

export function toggleSong(id: string): void {
  const ids = [...selectedSongIds.value];
  if (ids.includes(id)) selectSongs(ids.filter((other) => other !== id));
  else selectSongs([...ids, id], id);
}

export function extendSongsTo(id: string): void {
  const anchor = several.value?.anchor ?? currentSongId.value;
  const ids = listedSongs.value.map((song) => song.id);
  const ends = [ids.indexOf(id), ids.indexOf(anchor ?? id)].filter((index) => index >= 0);
  selectSongs(ids.slice(Math.min(...ends), Math.max(...ends) + 1), id, anchor);
}

export function selectListedSongs(): void {
  selectSongs(listedSongs.value.map(({ id }) => id));
}

export function unselectSongs(): void {
  several.value = undefined;
}

/** Keeps the host told of the songs that an export can be about. */
export function shareSongSets(): void {
  const NONE: string[] = [];
  const selected = computed(() => (hasSeveralSongs.value ? [...selectedSongIds.value] : NONE));
  const found = computed(() =>
    foundSongs.value.length < (file.value?.songs.length ?? 0) ? foundSongs.value.map(({ id }) => id) : NONE,
  );
  effect(() => tellHost({ type: 'songSets', selected: selected.value, found: found.value }));
}
