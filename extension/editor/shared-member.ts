import { plural } from '../../core/base/numbers';
import type { Archive, SongEntry } from '../../core/model/archive';

const NAMED_SONGS = 3;

/** Says which other songs of an archive are stored as the same file as this one, if any are. */
export function sharingNotice(archive: Archive, entry: SongEntry): string | undefined {
  if (!archive.members) return undefined;
  const others = archive.songs.filter(({ id, member }) => member === entry.member && id !== entry.id);
  if (others.length === 0) return undefined;
  const names = others.slice(0, NAMED_SONGS).map(({ name }) => name);
  const rest = others.length > NAMED_SONGS ? ` and ${plural(others.length - NAMED_SONGS, 'other song')}` : '';
  return `This song shares its file with ${names.join(', ')}${rest}.`;
}
