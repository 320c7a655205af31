import { splitAtFirstDot } from '../base/file-names';
import { NameAllocator } from '../base/safe-names';
import type { Archive, Member, SongEntry } from '../model/archive';
import { InputError } from '../model/diagnostic';

/** One file to write into the chosen folder. */
export interface PlannedFile {
  /** Safe, and unlike every other name in the plan. */
  readonly name: string;
  read(): Uint8Array;
}

export interface ExtractionOptions {
  /** The id of the song to extract with its bank, or those of several. Without it, everything is extracted. */
  readonly songId?: string | readonly string[];
  /** Names in the folder that must not be overwritten. */
  readonly taken?: Iterable<string>;
}

/** Empty for a song that cannot be loaded, which says why when it is read. */
function extensionFor(entry: SongEntry): string {
  try {
    return entry.load().format.dialect.extension;
  } catch (error) {
    if (error instanceof InputError) return '';
    throw error;
  }
}

/** For a file that has no members of its own, such as a C header: the bytes that its songs are in. */
function songsAsMembers({ songs }: Archive): Member[] {
  const members = new Map<string, Member & { songs: string[] }>();
  for (const entry of songs) {
    const known = members.get(entry.member);
    if (known) {
      known.songs.push(entry.id);
      continue;
    }
    const name = entry.name.replaceAll('.', '_') + extensionFor(entry);
    members.set(entry.member, { name, songs: [entry.id], read: () => entry.load().bytes });
  }
  return [...members.values()];
}

function groupByStem(members: readonly Member[]): Map<string, Member[]> {
  const groups = new Map<string, Member[]>();
  for (const member of members) {
    const [stem] = splitAtFirstDot(member.name);
    const group = groups.get(stem);
    if (group) group.push(member);
    else groups.set(stem, [member]);
  }
  return groups;
}

/** The files that extracting writes, named so that each sequence finds its bank again. Nothing is read yet. */
export function planExtraction(archive: Archive, { songId, taken }: ExtractionOptions = {}): PlannedFile[] {
  const wanted = new Set([songId ?? []].flat());
  const all = archive.members?.(typeof songId === 'string' ? songId : undefined) ?? songsAsMembers(archive);
  const members = all.filter(({ songs }) => songId === undefined || songs.some((id) => wanted.has(id)));
  const allocator = new NameAllocator(taken);
  const writtenNames = new Map<string, string>();
  const writtenAs = (memberName: string): string => writtenNames.get(memberName) ?? memberName;
  return [...groupByStem(members)].flatMap(([stem, group]) => {
    const names = allocator.allocateGroup(
      stem,
      group.map(({ name }) => name.slice(stem.length)),
    );
    return group.map((member, index) => {
      writtenNames.set(member.name, names[index]);
      return { name: names[index], read: () => member.read(writtenAs) };
    });
  });
}
