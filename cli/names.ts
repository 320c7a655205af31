import { decodeText } from '../core/base/decode-text';
import type { SongEntry } from '../core/model/archive';
import type { Listing } from '../core/model/listing';
import type { Song } from '../core/model/song';
import { namesFileOf } from '../core/song/names/file-name';
import { isExpected, reasonOf } from './errors';
import type { OpenedFile } from './songs';
import { tell } from './terminal';

/** A song's listing with the names that the user has given in the editor. Undefined if there are none. */
export async function listingWithNames(
  file: OpenedFile,
  entry: SongEntry,
  song: Song,
): Promise<Listing | undefined> {
  const name = namesFileOf(file.name);
  if (!(await file.folder.list()).includes(name)) return undefined;
  const [{ readBook }, { namedListing }] = await Promise.all([
    import('../core/song/names/book'),
    import('../core/song/names/apply'),
  ]);
  try {
    const book = readBook(decodeText(await file.folder.read(name)));
    return namedListing(song.format.decode(song.bytes, song.entry), book, file.archive, entry);
  } catch (error) {
    if (!isExpected(error)) throw error;
    tell('warning', `The names in ${name} cannot be read. ${reasonOf(error)}`);
    return undefined;
  }
}
