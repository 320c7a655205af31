import path from 'node:path';
import { baseName, extensionOf } from '../core/base/file-names';
import { chooseSong } from '../core/files/choose-song';
import { openFileOrText } from '../core/files/open-text';
import { InputError } from '../core/model/diagnostic';
import type { Format } from '../core/model/format';
import type { NamedFile } from '../core/model/song';
import { type Imported, importSong, type ImportSource, type ImportTarget } from '../core/song/import';
import type { Choices } from '../core/song/import/choices';
import {
  type ChoicesFile,
  choicesFileName,
  NO_CHOICES_FILE,
  readChoicesFile,
  type StoredBank,
  storedChoices,
} from '../core/song/import/choices-file';
import { isMidi, MIDI_EXTENSIONS } from '../core/song/import/midi/detect';
import type { BankOrder } from '../core/song/import/own-bank';
import { isSoundFont } from '../core/song/soundfont/detect';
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
  /** A path, or false for --no-soundfont. */
  readonly soundfont?: string | false;
  /** In bytes. */
  readonly budget?: number;
}

/** What is to be imported, with the choices that lie beside it. */
export class Import {
  private constructor(
    private readonly path: string,
    private readonly source: ImportSource,
    readonly stored: ChoicesFile,
    /** The folder from which the paths in `stored` count. */
    private readonly base: string,
    private readonly options: SourceOptions,
  ) {}

  /** `file` is what was read from `sourcePath`. */
  static async of(sourcePath: string, file: NamedFile, options: SourceOptions = {}): Promise<Import> {
    const source = await concerning(sourcePath, () => sourceOf(sourcePath, file, options));
    const beside = path.join(path.dirname(sourcePath), choicesFileName(path.basename(sourcePath)));
    const choicesPath = options.choices ?? (statusOf(beside)?.isFile() ? beside : false);
    const stored = choicesPath === false ? NO_CHOICES_FILE : await readChoices(choicesPath);
    return new Import(sourcePath, source, stored, path.dirname(choicesPath || beside), options);
  }

  /** The bank that the choices were made for, as `--bank` and `--bank-name` would give it. */
  storedBank({ id }: Format): { bank: string[]; bankName?: string } | undefined {
    const stored = this.stored.banks[id] as StoredBank | undefined;
    if (!stored || !('files' in stored)) return undefined;
    return { bank: stored.files.map((file) => this.resolve(file)), bankName: stored.name };
  }

  /** The path of the SoundFont that a bank is to be made from, if any. */
  soundFontFor({ id }: Format): string | undefined {
    const stored = this.stored.banks[id] as StoredBank | undefined;
    const named =
      this.options.soundfont ?? (stored && 'soundFont' in stored && this.resolve(stored.soundFont));
    return named === false ? undefined : named;
  }

  /** The options outrank the stored choices. `ownBank` matters only with a SoundFont. */
  async into(target: ImportTarget, ownBank: Partial<Omit<BankOrder, 'soundFont'>> = {}): Promise<Imported> {
    const { song, pedal, loop, dsControllers, budget } = this.options;
    const font = this.soundFontFor(target.format);
    if (budget !== undefined && font === undefined) throw new UsageError('--budget needs a --soundfont.');
    const choices: Choices = {
      ...storedChoices(this.stored, target.format.id, font !== undefined),
      ...(song !== undefined && 'midi' in this.source && { song: Number(song) }),
      ...(pedal === false && { pedal }),
      ...(loop && { loop }),
      ...(dsControllers && { dsControllers }),
      ...(budget !== undefined && { budget }),
    };
    const { name = baseName(path.basename(this.path)) } = ownBank;
    const bankOrder =
      font === undefined ? undefined : { ...ownBank, name, soundFont: await readSoundFont(font) };
    return concerning(this.path, () => importSong(this.source, { ...target, bankOrder }, choices));
  }

  tellNotices({ notices }: Imported): void {
    for (const { severity, message } of notices) tell(severity, `${this.path}: ${message}`);
  }

  private resolve(stored: string): string {
    return path.isAbsolute(stored) ? stored : path.join(this.base, stored);
  }
}

async function sourceOf(
  sourcePath: string,
  file: NamedFile,
  { song, from }: SourceOptions,
): Promise<ImportSource> {
  if (from === undefined && (isMidi(file.bytes) || MIDI_EXTENSIONS.includes(extensionOf(file.name)))) {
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

async function readChoices(choicesPath: string): Promise<ChoicesFile> {
  const stored = await concerning(choicesPath, async () =>
    readChoicesFile((await readInput(choicesPath)).bytes),
  );
  tellOnce('info', `The choices are those of ${choicesPath}.`);
  return stored;
}

function readSoundFont(fontPath: string): Promise<Uint8Array> {
  return concerning(fontPath, async () => {
    const { bytes } = await readInput(fontPath);
    if (isSoundFont(bytes)) return bytes;
    throw new InputError('This is not a SoundFont: it has no SF2, SF3 or DLS header.');
  });
}
