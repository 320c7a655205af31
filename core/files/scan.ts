import { splitAtFirstDot } from '../base/file-names';
import { hex } from '../base/numbers';
import { joinNested, type Nested, tooManySongs } from '../kit/containers/nested';
import { withoutSectorFraming } from '../kit/containers/raw-disc';
import { type Archive, EMPTY_FOLDER, type Find, type Member, type Scanner } from '../model/archive';
import { type Diagnostic, InputError } from '../model/diagnostic';
import { LIMITS } from '../model/limits';
import type { NamedFile } from '../model/song';
import { partOf, type Work } from '../song/export/job/work';
import { ForeignFileError } from './foreign';
import { openLooseFile } from './loose-file';
import { CONTAINERS, FORMATS, SCANNERS } from './registry';

/** A few milliseconds of searching. */
const STRETCH_BYTES = 1 << 20;

async function findsOf(scanner: Scanner, bytes: Uint8Array, work: Work): Promise<Find[]> {
  const stretches: number[][] = [];
  for (let from = 0, count = 0; from < bytes.length && count < LIMITS.scanCandidates; from += STRETCH_BYTES) {
    const offsets = scanner.candidates?.(bytes, from, Math.min(bytes.length, from + STRETCH_BYTES)) ?? [];
    stretches.push(offsets);
    count += offsets.length;
    work.progress(from / bytes.length);
    await work.pause();
  }
  return scanner.finds(bytes, stretches.flat());
}

/** What all scanners find, in order of offset, without what lies inside another find. */
export async function findInside(bytes: Uint8Array, work: Work): Promise<Find[]> {
  const each: Find[][] = [];
  for (const scanner of SCANNERS)
    each.push(await findsOf(scanner, bytes, partOf(work, each.length, SCANNERS.length)));
  const finds = each.flat().sort((a, b) => a.offset - b.offset || b.size - a.size);
  let end = 0;
  return finds.filter(({ offset, size }) => {
    if (offset + size <= end) return false;
    end = offset + size;
    return true;
  });
}

/** Its songs carry the label, since "Song 2" alone would not say of which find. */
function labelled(archive: Archive, label: string): Archive {
  if (archive.songs.length === 1) return archive;
  return { ...archive, songs: archive.songs.map((song) => ({ ...song, name: `${label} ${song.name}` })) };
}

/** Undefined for a bank. */
async function openFind(find: Find, bytes: Uint8Array, label: string): Promise<Nested | undefined> {
  const placed = (archive: Archive, extension: string): Nested => ({
    archive,
    offset: find.offset,
    label,
    file: { name: label + extension, read: () => bytes },
  });
  const format = FORMATS.find(({ id }) => id === find.format);
  if (format) return placed(labelled(openLooseFile(format, bytes, label), label), format.dialect.extension);
  const container = CONTAINERS.find(({ id }) => id === find.format);
  return container && placed(await container.open(bytes, EMPTY_FOLDER), `.${container.id}`);
}

/** What was found inside a file, as one read-only archive. Undefined if there is no song among it. */
export async function openFinds(
  file: NamedFile,
  finds: readonly Find[],
  known: readonly Diagnostic[] = [],
): Promise<Archive | undefined> {
  const [stem] = splitAtFirstDot(file.name);
  const parts: Nested[] = [];
  const banks: Member[] = [];
  const diagnostics = [...known];
  let songCount = 0;
  for (const find of finds) {
    if (songCount >= LIMITS.songsPerFile) {
      diagnostics.push(tooManySongs(find.offset));
      break;
    }
    const bytes = file.bytes.subarray(find.offset, find.offset + find.size);
    const label = `${stem}_${hex(find.partOf ?? find.offset, 8)}`;
    const warn = (message: string): void => {
      diagnostics.push({ severity: 'warning', offset: find.offset, size: find.size, message });
    };
    if (find.warning !== undefined) warn(find.warning);
    try {
      const part = await openFind(find, bytes, label);
      if (part) parts.push(part);
      else banks.push({ name: `${label}.${find.format}`, songs: [], read: () => bytes });
      songCount += part?.archive.songs.length ?? 0;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(error.message);
    }
  }
  if (songCount === 0) return undefined;
  const contents = joinNested(parts, diagnostics);
  return {
    ...contents,
    format: 'scan',
    formatName: 'Sequences found inside a file',
    members: (songId) => [...contents.members(songId), ...banks],
  };
}

/** The songs in the data bytes of a raw CD image. Undefined if the file is none. Throws InputError if it has no song. */
export async function openRawDisc({ name, bytes }: NamedFile, work: Work): Promise<Archive | undefined> {
  const data = withoutSectorFraming(bytes);
  if (data === bytes) return undefined;
  const message = "This is a raw CD image. Offsets and names count only the sectors' data bytes.";
  const found = await openFinds({ name, bytes: data }, await findInside(data, work), [
    { severity: 'info', offset: 0, size: 0, message },
  ]);
  if (!found) throw new ForeignFileError('This is a raw CD image, and no sequence was found in its sectors.');
  return { ...found, songs: found.songs.map((song) => ({ ...song, fileOffset: undefined })) };
}
