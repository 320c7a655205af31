import { plural } from '../base/numbers';
import type { Archive, SongEntry } from '../model/archive';
import { InputError } from '../model/diagnostic';

const SONGS_IN_MESSAGE = 5;

const isNumber = (text: string): boolean => /^\d+$/.test(text);

/** "ARC0_0004" is "arc0_4". */
const normalId = (id: string): string => id.toLowerCase().replace(/(?<!\d)0+(?=\d)/g, '');

/** The index of the song that an id, a name or an index from 0 stands for, or -1. */
function findSong({ songs }: Pick<Archive, 'songs'>, wanted: string): number {
  const wantedId = normalId(wanted);
  // Where a file numbers its own songs, a gap in the numbers is no song rather than the next one.
  const countsByIndex = isNumber(wanted) && !songs.every(({ id }) => isNumber(id));
  const rules: ((song: SongEntry, index: number) => boolean)[] = [
    ({ id }) => id === wanted,
    ({ name }) => name === wanted,
    (_, index) => countsByIndex && index === Number(wanted),
    ({ id }) => normalId(id) === wantedId,
    ({ name }) => name.toLowerCase() === wanted.toLowerCase(),
    ({ id }) => !isNumber(wanted) && normalId(id).endsWith(`:${wantedId}`),
  ];
  for (const rule of rules) {
    const index = songs.findIndex(rule);
    if (index >= 0) return index;
  }
  return -1;
}

/** The song that the user names, or else the file's default. Throws InputError if there is no such song. */
export function chooseSong(archive: Pick<Archive, 'songs' | 'defaultSong'>, wanted?: string): SongEntry {
  const { songs } = archive;
  if (songs.length === 0) throw new InputError('This archive holds no sequences.');
  if (wanted === undefined) return songs[archive.defaultSong];
  const index = findSong(archive, wanted);
  if (index >= 0) return songs[index];
  const some = songs.slice(0, SONGS_IN_MESSAGE).map(({ id, name }) => (id === name ? id : `${id} (${name})`));
  const rest = songs.length > SONGS_IN_MESSAGE ? ', …' : '.';
  throw new InputError(
    `There is no song "${wanted}". The file has ${plural(songs.length, 'song')}: ${some.join(', ')}${rest}`,
  );
}
