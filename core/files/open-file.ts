import { extensionOf } from '../base/file-names';
import { checkFileSize, checkSequenceSize } from '../kit/containers/size-limits';
import type { Archive, Container, Folder } from '../model/archive';
import { type Diagnostic, InputError } from '../model/diagnostic';
import { FIT, type Format } from '../model/format';
import { LIMITS } from '../model/limits';
import type { NamedFile } from '../model/song';
import { UNWATCHED, type Work } from '../song/export/job/work';
import { detect, type Detection } from './detect';
import { describeForeign, foreignFileError } from './foreign';
import { openLooseFile } from './loose-file';
import { CONTAINERS, formatById, FORMATS } from './registry';
import { findInside, openFinds, openRawDisc } from './scan';
import { openSourceFile } from './source-file';

export interface OpenOptions {
  /** The id of a format or container to read the file as, whatever it seems to be. */
  readonly format?: string;
  /** Hears of the search through a file of no known kind, and can stop it. */
  readonly work?: Work;
}

/** A file shorter than this may be the start of a header that happens to read as text. */
const SHORTEST_HEADER = 8;

const errorAtStart = (message: string): Diagnostic => ({ severity: 'error', offset: 0, size: 0, message });

async function openAs(kind: Format | Container, file: NamedFile, folder: Folder): Promise<Archive> {
  if ('open' in kind) return kind.open(file.bytes, folder, file.name);
  checkSequenceSize(file.bytes.length);
  return openLooseFile(kind, file.bytes, file.name, await kind.describeFile?.(file.name, folder));
}

async function openAsNamed(id: string, file: NamedFile, folder: Folder): Promise<Archive> {
  const container = CONTAINERS.find((candidate) => candidate.id === id);
  if (container) return openAs(container, file, folder);
  const format = formatById(id);
  return openSourceFile(file.bytes, format) ?? openAs(format, file, folder);
}

/** What cannot be opened as what it claims to be, such as an archive with a ruined index, may still hold songs. */
async function openOrSalvage(
  kind: Format | Container,
  file: NamedFile,
  folder: Folder,
  work: Work,
): Promise<Archive> {
  try {
    return await openAs(kind, file, folder);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const why: Diagnostic = { ...errorAtStart(error.message), severity: 'warning' };
    const salvaged = await openFinds(file, await findInside(file.bytes, work), [why]);
    if (salvaged) return salvaged;
    throw error;
  }
}

/** A game's own container may be files laid end to end, and so start just as a sequence does. */
async function openConcatenation(
  { kind, fit }: Detection,
  file: NamedFile,
  work: Work,
): Promise<Archive | undefined> {
  if ('open' in kind || fit !== FIT.magic || kind.dialect.extension === `.${extensionOf(file.name)}`)
    return undefined;
  const finds = await findInside(file.bytes, work);
  return finds.length > 1 && finds[0].offset === 0 ? openFinds(file, finds) : undefined;
}

/** The last resort for a file whose content says nothing: the one format that has its extension. */
function openByExtension({ name, bytes }: NamedFile): Archive | undefined {
  const extension = `.${extensionOf(name)}`;
  const formats = FORMATS.filter(({ dialect }) => dialect.extension === extension);
  const format = formats.length === 1 ? formats[0] : formats.find(({ id }) => `.${id}` === extension);
  if (!format || extension === '.bin' || bytes.length > LIMITS.sequenceBytes) return undefined;
  const message =
    bytes.length === 0
      ? 'This file is empty.'
      : `This file is not recognisable as ${format.name}. It is read as one only because of its name.`;
  return { ...openLooseFile(format, bytes, name), diagnostics: [errorAtStart(message)] };
}

/**
 * Opens any file by its content: a sequence, an archive, source code with songs in it, or other data with some of
 * those inside. Damaged files open with diagnostics. Throws ForeignFileError if the file is something else, and
 * InputError if it is too large or nothing can be had from it.
 */
export async function openFile(file: NamedFile, folder: Folder, options: OpenOptions = {}): Promise<Archive> {
  const { bytes } = file;
  const { work = UNWATCHED } = options;
  checkFileSize(bytes.length);
  if (options.format !== undefined) return openAsNamed(options.format, file, folder);

  const detected = detect(bytes, file.name);
  if (detected && detected.fit >= FIT.sound) {
    return (
      (await openConcatenation(detected, file, work)) ?? openOrSalvage(detected.kind, file, folder, work)
    );
  }
  const source = openSourceFile(bytes) ?? (await openRawDisc(file, work));
  if (source) return source;

  const isForeign = bytes.length >= SHORTEST_HEADER && describeForeign(bytes) !== undefined;
  const likely = isForeign || bytes.length > LIMITS.sequenceBytes ? undefined : detected?.kind;
  const finds = await findInside(bytes, work);
  // Finds of another kind outweigh a weak fit, but the songs that are left of a damaged file must not hide the damage.
  if (likely && finds.every(({ format }) => format === likely.id)) return openAs(likely, file, folder);
  const found = (await openFinds(file, finds)) ?? (isForeign ? undefined : openByExtension(file));
  if (found) return found;
  throw foreignFileError(bytes);
}
