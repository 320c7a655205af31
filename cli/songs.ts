import { withFoundBank } from '../core/files/banks';
import { chooseSong } from '../core/files/choose-song';
import { openFileOrText } from '../core/files/open-text';
import { FORMATS } from '../core/files/registry';
import type { Archive, Folder, SongEntry } from '../core/model/archive';
import { InputError } from '../core/model/diagnostic';
import type { Format } from '../core/model/format';
import type { Song } from '../core/model/song';
import { type ChosenBanks, readChosenBanks, withChosenBank } from './chosen-banks';
import { concerning, UsageError } from './errors';
import { folderOf, readInput } from './read';
import { tellOnce } from './terminal';

export interface FileOptions {
  readonly format?: string;
  readonly song?: string;
}

export interface SongOptions extends FileOptions {
  /** False for --no-bank. */
  readonly bank?: readonly string[] | false;
  readonly bankName?: string;
  readonly seed?: number;
  readonly var?: Readonly<Record<string, number>>;
  readonly set?: Readonly<Record<string, number>>;
  readonly standIn?: Readonly<Record<string, string>>;
}

export interface OpenedFile {
  readonly path: string;
  readonly name: string;
  readonly folder: Folder;
  readonly archive: Archive;
}

export async function openPath(path: string, { format }: FileOptions): Promise<OpenedFile> {
  const file = await readInput(path);
  const folder = folderOf(path);
  return { path, name: file.name, folder, archive: await openFileOrText(file, folder, { format }) };
}

/** How messages name a song. */
export function subjectOf({ path, archive }: OpenedFile, entry: SongEntry): string {
  return archive.songs.length > 1 ? `${path} (${entry.id})` : path;
}

/** Why a loose file is no sequence at all, if it was opened only for its name. */
export function refusalOf({ archive }: OpenedFile): string | undefined {
  return archive.rebuild && !archive.members
    ? archive.diagnostics.find(({ severity }) => severity === 'error')?.message
    : undefined;
}

export function checkRecognised(file: OpenedFile): void {
  const refusal = refusalOf(file);
  if (refusal !== undefined) throw new InputError(refusal);
}

/** The format is not known yet, so a value passes if any format allows it. */
export function checkSettings(values: Readonly<Record<string, number>>): void {
  for (const [key, value] of Object.entries(values)) {
    const named = FORMATS.flatMap(({ settings }) => settings).filter((setting) => setting.key === key);
    if (named.some(({ min, max }) => value >= min && value <= max)) continue;
    throw new UsageError(`The setting ${key} must be from ${named[0].min} to ${named[0].max}, not ${value}.`);
  }
}

function warnOfIdleSettings(format: Format, values: Readonly<Record<string, number>>): void {
  for (const key of Object.keys(values)) {
    if (format.settings.some((setting) => setting.key === key)) continue;
    tellOnce('warning', `${format.name} has no setting ${key}, so that --set changes nothing.`);
  }
}

/** Sets songs up as the options ask: with their bank, settings, seed and variables. */
export class SongLoader {
  private constructor(
    private readonly options: SongOptions,
    readonly banks: ChosenBanks | undefined,
  ) {}

  static async for(options: SongOptions): Promise<SongLoader> {
    if (options.bankName !== undefined && !options.bank) throw new UsageError('--bank-name needs a --bank.');
    checkSettings(options.set ?? {});
    return new SongLoader(options, options.bank ? await readChosenBanks(options.bank) : undefined);
  }

  async load(file: OpenedFile, entry: SongEntry): Promise<Song> {
    const { set = {}, seed, var: variables = {}, standIn: standIns = {} } = this.options;
    const song = await this.withBank(entry.load(), file);
    warnOfIdleSettings(song.format, set);
    return { ...song, settings: { ...song.settings, ...set }, steering: { seed, variables, standIns } };
  }

  private async withBank(song: Song, { name, folder }: OpenedFile): Promise<Song> {
    if (this.options.bank === false) return { ...song, bank: [] };
    if (this.banks) return withChosenBank(song, this.banks, this.options.bankName);
    return withFoundBank(song, name, folder);
  }
}

/** Timed as the console does with no bank, if it has none, so that no invented sound decides when notes fall. */
export function withoutStandInTiming(song: Song): Song {
  return { ...song, silent: song.bank.length === 0 };
}

export interface OpenedSong {
  readonly file: OpenedFile;
  readonly entry: SongEntry;
  readonly song: Song;
}

/** The one song that a path and the options name. */
export async function openSong(path: string, options: SongOptions): Promise<OpenedSong> {
  const loader = await SongLoader.for(options);
  return concerning(path, async () => {
    const file = await openPath(path, options);
    const entry = chooseSong(file.archive, options.song);
    return { file, entry, song: await loader.load(file, entry) };
  });
}
