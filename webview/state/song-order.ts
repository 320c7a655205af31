import type { ListedSong } from '../../core/protocol/to-page';

export const SONG_ORDERS = ['number', 'name', 'length'] as const;
export type SongOrder = (typeof SONG_ORDERS)[number];

export interface SongGroup {
  /** Empty for the songs that belong to no group. */
  readonly name: string;
  readonly songs: readonly ListedSong[];
}

/** Those that have every word in their id, name, bank or group. */
export function searchSongs(songs: readonly ListedSong[], query: string): readonly ListedSong[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return songs;
  return songs.filter(({ id, name, bankName, group = '' }) => {
    const text = `${id} ${name} ${bankName} ${group}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

/** Groups keep the order of the file. Within each, "SE_2" comes before "SE_10", and the longest song first. */
export function groupSongs(
  songs: readonly ListedSong[],
  order: SongOrder,
  secondsOf: (id: string) => number,
): SongGroup[] {
  const groups = new Map<string, ListedSong[]>();
  for (const song of songs) {
    const group = groups.get(song.group ?? '');
    if (group) group.push(song);
    else groups.set(song.group ?? '', [song]);
  }
  const collator = order === 'name' ? new Intl.Collator(undefined, { numeric: true }) : undefined;
  for (const group of groups.values()) {
    if (collator) group.sort((a, b) => collator.compare(a.name, b.name));
    else if (order === 'length') group.sort((a, b) => secondsOf(b.id) - secondsOf(a.id));
  }
  return Array.from(groups, ([name, members]) => ({ name, songs: members }));
}
