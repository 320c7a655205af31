import { baseName } from '../../../base/file-names';
import { lastAtMost } from '../../../base/lookup';
import { hex } from '../../../base/numbers';
import type { Find } from '../../../model/archive';
import { type RomFile, romFileNames, romFiles, romPrograms } from './rom-files';
import { scanSoundFiles } from './scan';
import { magicAt } from './signatures';

/** A sound file in a ROM. An SDAT may be compressed. */
export interface RomFind extends Find {
  /** Unique in the ROM, and without a dot. */
  readonly label: string;
  /** The file of the ROM that it is or lies in. */
  readonly file?: RomFile;
  /** It lies in no file and no program, so the game cannot load it. Tools that move a file leave such copies. */
  readonly isStale: boolean;
}

const holds = (outer: { offset: number; size: number }, offset: number): boolean =>
  offset >= outer.offset && offset < outer.offset + outer.size;

/** The ROM's files that are plain SDATs, each once, in the order of the file table. A search would miss ruined ones. */
function listedSdats(bytes: Uint8Array, byOffset: readonly RomFile[]): RomFile[] {
  let end = 0;
  return byOffset
    .filter(({ offset, size }) => {
      if (offset < end || magicAt(bytes, offset) !== 'SDAT') return false;
      end = offset + size;
      return true;
    })
    .sort((a, b) => a.id - b.id);
}

/** Songs that the game can load come first, and of those the SDATs', whose ids users know. */
const rankOf = ({ format, isStale }: RomFind): number => 2 * Number(isStale) + Number(format !== 'sdat');

/** The SDATs of the file system, those inside other files and programs, loose sound files, and last stale copies. */
export function romContents(bytes: Uint8Array): RomFind[] {
  const names = romFileNames(bytes);
  const programs = romPrograms(bytes);
  const files = romFiles(bytes)
    .filter(({ size }) => size > 0)
    .sort((a, b) => a.offset - b.offset);
  const listed = listedSdats(bytes, files);
  const labels = new Set<string>();

  const placed = (find: Find, known?: RomFile): RomFind => {
    const { offset, format } = find;
    const before = files.at(lastAtMost(files, offset, (each) => each.offset));
    const file = known ?? (before && holds(before, offset) ? before : undefined);
    const name = file && baseName(names.get(file.id) ?? `file_${file.id}`).replaceAll('.', '_');
    const isOwnFile = name !== undefined && offset === file?.offset && !labels.has(name);
    const label = isOwnFile ? name : `${name ?? format}_${hex(offset, 8)}`;
    labels.add(label);
    const isStale = !file && files.length > 0 && !programs.some((program) => holds(program, offset));
    return { ...find, label, file, isStale };
  };

  const listedOffsets = new Set(listed.map(({ offset }) => offset));
  return [
    ...listed.map((file) => placed({ offset: file.offset, size: file.size, format: 'sdat' }, file)),
    ...scanSoundFiles(bytes)
      .filter(({ offset }) => !listedOffsets.has(offset))
      .map((find) => placed(find)),
  ].sort((a, b) => rankOf(a) - rankOf(b));
}
