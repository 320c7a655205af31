import path from 'node:path';
import { chooseSong } from '../core/files/choose-song';
import { openFileOrText } from '../core/files/open-text';
import type { NamedFile } from '../core/model/song';
import { type Imported, importSong, type ImportSource, type ImportTarget } from '../core/song/import';
import {
  type Choices,
  type ChoicesFile,
  choicesFileName,
  NO_CHOICES_FILE,
  readChoicesFile,
} from '../core/song/import/choices';
import { isMidi } from '../core/song/import/midi/detect';
import { concerning, UsageError } from './errors';
import { folderOf, readInput, statusOf } from './read';
import { checkRecognised, SongLoader, withoutStandInTiming } from './songs';
import { tell, tellOnce } from './terminal';

export interface SourceOptions {
  readonly song?: string;
  /** The format to read the source as. */
  readonly from?: string;
  /** A path, or false for --no-choices. */
  readonly choices?: string | false;
  readonly pedal?: boolean;
  readonly loop?: Choices['loop'];
  readonly dsControllers?: Choices['dsControllers'];
}

/** What is to be imported, with the choices that lie beside it. */
export class Import {
  private constructor(
    private readonly path: string,
    private readonly source: ImportSource,
    readonly stored: ChoicesFile,
    private readonly options: SourceOptions,
  ) {}

  /** `file` is what was read from `sourcePath`. */
  static async of(sourcePath: string, file: NamedFile, options: SourceOptions = {}): Promise<Import> {
    const source = await concerning(sourcePath, () => sourceOf(sourcePath, file, options));
    return new Import(sourcePath, source, await storedChoices(sourcePath, options.choices), options);
  }

  /** The options outrank the stored choices. */
  into(target: ImportTarget): Promise<Imported> {
    const { song, pedal, loop, dsControllers } = this.options;
    const stored = this.stored.targets[target.format.id] as Choices | undefined;
    const choices: Choices = {
      ...stored,
      ...(song !== undefined && 'midi' in this.source && { song: Number(song) }),
      ...(pedal === false && { pedal }),
      ...(loop && { loop }),
      ...(dsControllers && { dsControllers }),
    };
    return concerning(this.path, () => importSong(this.source, target, choices));
  }

  tellNotices({ notices }: Imported): void {
    for (const { severity, message } of notices) tell(severity, `${this.path}: ${message}`);
  }
}

async function sourceOf(
  sourcePath: string,
  file: NamedFile,
  { song, from }: SourceOptions,
): Promise<ImportSource> {
  if (from === undefined && (isMidi(file.bytes) || /\.(midi?|rmi)$/i.test(file.name))) {
    if (song !== undefined && !/^\d+$/.test(song))
      throw new UsageError('The songs of a MIDI file are numbered from 0.');
    return { midi: file.bytes, TextDecoder };
  }
  const folder = folderOf(sourcePath);
  const opened = {
    path: sourcePath,
    name: file.name,
    folder,
    archive: await openFileOrText(file, folder, { format: from }),
  };
  checkRecognised(opened);
  const loader = await SongLoader.for({});
  return { song: withoutStandInTiming(await loader.load(opened, chooseSong(opened.archive, song))) };
}

async function storedChoices(sourcePath: string, named: SourceOptions['choices']): Promise<ChoicesFile> {
  const beside = path.join(path.dirname(sourcePath), choicesFileName(path.basename(sourcePath)));
  const choicesPath = named ?? (statusOf(beside)?.isFile() && beside);
  if (!choicesPath) return NO_CHOICES_FILE;
  const stored = await concerning(choicesPath, async () =>
    readChoicesFile((await readInput(choicesPath)).bytes),
  );
  tellOnce('info', `The choices are those of ${choicesPath}.`);
  return stored;
}
