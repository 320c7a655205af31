import type { Archive, Member, SongEntry } from '../../model/archive';
import type { Diagnostic } from '../../model/diagnostic';
import { LIMITS } from '../../model/limits';
import { DiagnosticList } from '../listing/diagnostic-list';

/** An archive that lies inside a larger file. */
export interface Nested {
  readonly archive: Archive;
  readonly offset: number;
  /** Tells its members from those of the others. It has no dot. */
  readonly label: string;
  /** It as a file of its own. */
  readonly file: Pick<Member, 'name' | 'read'>;
}

type Contents = Required<Pick<Archive, 'songs' | 'defaultSong' | 'diagnostics' | 'members'>>;

/** The first archive's songs keep their ids, so that the usual ROM with one SDAT has the plain `seq12`. */
export const idPrefix = (index: number): string => (index === 0 ? '' : `${index}:`);

export function tooManySongs(offset: number): Diagnostic {
  const message = `Only the first ${LIMITS.songsPerFile} songs are listed, which is the limit.`;
  return { severity: 'warning', offset, size: 0, message };
}

/** The index of the song to open where a file does not name one. */
export function firstWithMusic(songs: readonly SongEntry[]): number {
  return Math.max(
    0,
    songs.findIndex(({ isEmpty }) => !isEmpty),
  );
}

function songsOf({ archive, offset }: Nested, index: number): SongEntry[] {
  return archive.songs.map((song) => ({
    ...song,
    id: idPrefix(index) + song.id,
    member: idPrefix(index) + song.member,
    fileOffset: song.fileOffset === undefined ? undefined : offset + song.fileOffset,
  }));
}

function membersOf({ archive, label, file }: Nested, index: number, songId?: string): Member[] {
  const prefix = idPrefix(index);
  const outerIds = (ids: readonly string[]): string[] => ids.map((id) => prefix + id);
  if (!archive.members) return [{ ...file, songs: outerIds(archive.songs.map(({ id }) => id)) }];
  const song = archive.songs.find(({ id }) => prefix + id === songId);
  if (songId !== undefined && !song) return [];

  const outerName = (name: string): string => (index === 0 || song ? name : `${label}_${name}`);
  const inner = archive.members(song?.id).map((member): Member => ({
    name: outerName(member.name),
    songs: outerIds(member.songs),
    read: (writtenAs = (name) => name) => member.read((name) => writtenAs(outerName(name))),
  }));
  return [...inner, { ...file, songs: [] }];
}

/** The songs and members of several archives as those of the file that holds them. */
export function joinNested(parts: readonly Nested[], own: readonly Diagnostic[] = []): Contents {
  const diagnostics = new DiagnosticList();
  for (const diagnostic of own) diagnostics.add(diagnostic);
  const songs: SongEntry[] = [];
  for (const [index, part] of parts.entries()) {
    const room = LIMITS.songsPerFile - songs.length;
    if (part.archive.songs.length > room) diagnostics.add(tooManySongs(part.offset));
    for (const song of songsOf(part, index).slice(0, room)) songs.push(song);
    for (const diagnostic of part.archive.diagnostics) {
      diagnostics.add({ ...diagnostic, offset: part.offset + diagnostic.offset });
    }
  }
  return {
    songs,
    defaultSong: firstWithMusic(songs),
    diagnostics: diagnostics.sorted(),
    members: (songId) => parts.flatMap((part, index) => membersOf(part, index, songId)),
  };
}
