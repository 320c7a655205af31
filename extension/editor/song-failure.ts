import type { Archive, SongEntry } from '../../core/model/archive';
import type { ToPage } from '../../core/protocol/to-page';
import { explain } from '../notify';

type FailureMessage = Extract<ToPage, { type: 'failure' }>;

/** Says why an opened file shows no song. `entry` is absent if it has none. */
export function songFailure(
  fileName: string,
  archive: Archive,
  entry: SongEntry | undefined,
  error: unknown,
): FailureMessage {
  // Without a song's id the page drops its list, and offers another editor or format instead.
  const songId = archive.members || archive.songs.length > 1 ? (entry?.id ?? '') : undefined;
  const title = entry ? `${entry.name} cannot be shown` : `${fileName} has no songs`;
  return { type: 'failure', title, detail: explain(error), songId };
}
