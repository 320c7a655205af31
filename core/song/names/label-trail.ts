import { crc32 } from '../../base/crc32';
import type { Archive } from '../../model/archive';
import type { Label } from '../../model/listing';
import { placedLabel } from './anchors';
import type { KnownPlaces } from './apply';
import { type NameBook, withSongNames } from './book';

const versionOf = (member: string, bytes: Uint8Array): string => `${member} ${bytes.length} ${crc32(bytes)}`;

/** Where labels were in each version of a sequence that edits have made. Undo and redo only lead to these again. */
export class LabelTrail {
  private readonly versions = new Map<string, Map<string, number>>();

  /** `labels` may hold others than the user's. */
  record(book: NameBook, member: string, bytes: Uint8Array, labels: readonly Label[]): void {
    const own = new Set(book.songs.flatMap((song) => song.labels?.map(({ name }) => name) ?? []));
    const places = labels
      .filter(({ name }) => own.has(name))
      .map(({ name, offset }) => [name, offset] as const);
    if (places.length > 0) this.versions.set(versionOf(member, bytes), new Map(places));
  }

  placesIn(member: string, bytes: Uint8Array): KnownPlaces | undefined {
    return this.versions.size > 0 ? this.versions.get(versionOf(member, bytes)) : undefined;
  }

  /** A label has been given another place. With no name, all may have been. */
  forget(name?: string): void {
    if (name === undefined) this.versions.clear();
    else for (const places of this.versions.values()) places.delete(name);
  }

  /** The book with its labels where the edits have left them in this version of the file. */
  broughtUpToDate(book: NameBook, { songs }: Pick<Archive, 'songs'>): NameBook {
    return book.songs.reduce((changed, { id, labels }) => {
      const entry = labels && songs.find((song) => song.id === id);
      const song = entry?.load();
      const places = entry && song && this.placesIn(entry.member, song.bytes);
      if (!labels || !song || !places) return changed;
      const listing = song.format.decode(song.bytes, song.entry);
      const moved = labels.map((label) => {
        const offset = places.get(label.name);
        return offset === undefined
          ? label
          : { ...label, ...placedLabel(listing, { name: label.name, offset }) };
      });
      return withSongNames(changed, id, (names) => ({ ...names, labels: moved }));
    }, book);
  }
}
