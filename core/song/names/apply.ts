import { quoted } from '../../base/quoted';
import type { Archive, SongEntry } from '../../model/archive';
import type { Diagnostic } from '../../model/diagnostic';
import type { Label, Listing } from '../../model/listing';
import { withAuthorLabels } from '../assembly/author-labels';
import { findLabel } from './anchors';
import type { NameBook, PlacedLabel, SongNames } from './book';

type Songs = Pick<Archive, 'songs'>;

/** Where labels are known to be without looking for them, by name. */
export type KnownPlaces = ReadonlyMap<string, number>;

export function songNamesOf({ songs }: NameBook, id: string): SongNames | undefined {
  return songs.find((song) => song.id === id);
}

/** Songs that share their bytes share their labels. Each comes with the id of the song that it is kept under. */
export function labelsFor(
  book: NameBook,
  { songs }: Songs,
  { member }: SongEntry,
): [id: string, label: PlacedLabel][] {
  const sharing = new Set(songs.filter((song) => song.member === member).map(({ id }) => id));
  const kept = book.songs.filter(({ id }) => sharing.has(id));
  const all = kept.flatMap(({ id, labels = [] }) =>
    labels.map((label): [string, PlacedLabel] => [id, label]),
  );
  return [...new Map(all.map((pair) => [pair[1].name, pair])).values()];
}

/** The songs under the titles that the user has given them. */
export function titledSongs(book: NameBook, songs: readonly SongEntry[]): readonly SongEntry[] {
  const titles = new Map(book.songs.map(({ id, name }) => [id, name]));
  return songs.map((song) => {
    const name = titles.get(song.id);
    return name === undefined ? song : { ...song, name };
  });
}

function lostLabel({ name, offset }: PlacedLabel): Diagnostic {
  const message = `Your label ${quoted(name)} is not shown: the commands around ${offset} have changed too much to find its place.`;
  return { severity: 'warning', offset: 0, size: 0, message };
}

/** A decoded listing with the user's names for its labels, tracks and variables. It is the same object if there are none. */
export function namedListing(
  listing: Listing,
  book: NameBook,
  archive: Songs,
  entry: SongEntry,
  known?: KnownPlaces,
): Listing {
  const { tracks, variables } = songNamesOf(book, entry.id) ?? {};
  const placed = book.songs.length > 0 && !entry.labels ? labelsFor(book, archive, entry) : [];
  if (!tracks && !variables && placed.length === 0) return listing;
  const labels: Label[] = [];
  const lost: Diagnostic[] = [];
  for (const [, label] of placed) {
    const offset = known?.get(label.name) ?? findLabel(listing, label);
    if (offset === undefined) lost.push(lostLabel(label));
    else labels.push({ name: label.name, offset });
  }
  return {
    ...withAuthorLabels(listing, labels),
    tracks: listing.tracks.map((track) => ({ ...track, name: tracks?.[track.index] ?? track.name })),
    variables: listing.variables.map((variable) => {
      const name = variables?.[variable.index];
      return name === undefined ? variable : { ...variable, name, isNamedByUser: true };
    }),
    diagnostics: [...lost, ...listing.diagnostics],
  };
}
