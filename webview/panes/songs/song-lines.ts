import { computed, signal } from '@preact/signals';
import * as v from 'valibot';
import type { ListedSong } from '../../../core/protocol/to-page';
import { saved } from '../../state/saved';
import { file } from '../../state/song';
import { currentSong, songGroups, songQuery } from '../../state/song-list';
import type { SongGroup } from '../../state/song-order';

/** In a file with more songs than this, groups of effects start out folded. */
const MOST_UNFOLDED = 100;

/** A song, or with none the heading of its group. */
export interface SongLine {
  readonly group: SongGroup;
  readonly song?: ListedSong;
}

const chosenFolds = saved<Record<string, boolean | undefined>>(
  'foldedGroups',
  v.record(v.string(), v.optional(v.boolean())),
  {},
);
/** A search shows all that it finds, so it has folds of its own. */
const searchFolds = signal<Record<string, boolean | undefined>>({});
songQuery.subscribe(() => (searchFolds.value = {}));

const folds = computed(() => (songQuery.value ? searchFolds : chosenFolds));
/** A name is the file's to choose, and might be one that every object has. */
const keyOf = (groupName: string): string => `group ${groupName}`;

export function isFolded(groupName: string): boolean {
  const isLong = (file.value?.songs.length ?? 0) > MOST_UNFOLDED;
  return folds.value.value[keyOf(groupName)] ?? (isLong && groupName !== '' && !songQuery.value);
}

export function fold(groupName: string, folded: boolean): void {
  if (isFolded(groupName) !== folded)
    folds.value.value = { ...folds.value.value, [keyOf(groupName)]: folded };
}

export const hasGroups = computed(() => file.value?.songs.some(({ group }) => group !== undefined) ?? false);

export const songLines = computed((): SongLine[] =>
  songGroups.value.flatMap((group) => {
    const songs = hasGroups.value && isFolded(group.name) ? [] : group.songs.map((song) => ({ group, song }));
    return hasGroups.value ? [{ group }, ...songs] : songs;
  }),
);

/** The name of the group whose heading the keys are on. Otherwise they are on the current song. */
export const cursorGroup = signal<string | undefined>(undefined);

/** -1 if a search has left the current song out. */
export const cursorLine = computed(() => {
  const current = cursorGroup.value === undefined ? currentSong.value : undefined;
  const line = current ? songLines.value.findIndex(({ song }) => song === current) : -1;
  const groupName =
    cursorGroup.value ?? (isFolded(current?.group ?? '') ? (current?.group ?? '') : undefined);
  return line >= 0 ? line : songLines.value.findIndex(({ group, song }) => !song && group.name === groupName);
});

export function unfoldCurrentSong(): void {
  cursorGroup.value = undefined;
  if (currentSong.value) fold(currentSong.value.group ?? '', false);
}
