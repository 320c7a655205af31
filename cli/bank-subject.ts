import { baseName } from '../core/base/file-names';
import { bankName } from '../core/files/banks';
import { chooseSong } from '../core/files/choose-song';
import { type OpenedBanks, openBanks } from '../core/files/open-banks';
import { openFileOrText } from '../core/files/open-text';
import type { Folder } from '../core/model/archive';
import { InputError } from '../core/model/diagnostic';
import type { BankChoice, Format } from '../core/model/format';
import type { BankEntry } from '../core/model/instruments';
import type { NamedFile, Song } from '../core/model/song';
import { folderOf, readInput } from './read';
import { checkRecognised, SongLoader, type SongOptions } from './songs';

const BANKS_IN_MESSAGE = 8;

export interface BankOptions extends SongOptions {
  readonly all?: boolean;
}

/** A bank that a command is about, with the song that led to it if one did. */
export interface BankSubject {
  readonly name: string;
  readonly format: Format;
  readonly setUp: BankChoice;
  readonly song?: Song;
}

function subjectsOf(
  { format }: OpenedBanks,
  banks: readonly BankEntry[],
  { set }: BankOptions,
): BankSubject[] {
  return banks.map((entry) => ({
    name: entry.name,
    format,
    setUp: { bank: entry.load(), settings: { ...set } },
  }));
}

function namedBank({ banks }: OpenedBanks, wanted: string): BankEntry {
  const isWanted = (name: string): boolean => name.toLowerCase() === wanted.toLowerCase();
  const bank = banks.find(({ id, name }) => [id, name, baseName(name)].some(isWanted));
  if (bank) return bank;
  const names = banks.slice(0, BANKS_IN_MESSAGE).map(({ name }) => name);
  throw new InputError(
    `There is no bank "${wanted}". The banks are ${names.join(', ')}${banks.length > names.length ? ', …' : '.'}`,
  );
}

async function bankOfSong(
  path: string,
  file: NamedFile,
  folder: Folder,
  options: BankOptions,
): Promise<BankSubject> {
  const loader = await SongLoader.for(options);
  const archive = await openFileOrText(file, folder, { format: options.format });
  const opened = { path, name: file.name, folder, archive };
  checkRecognised(opened);
  const song = await loader.load(opened, chooseSong(archive, options.song));
  return { name: bankName(song), format: song.format, setUp: song, song };
}

/** The bank that a file is, or those that it holds and the options name, or else that of its song. */
export async function openBankSubjects(path: string, options: BankOptions): Promise<BankSubject[]> {
  const [file, folder] = [await readInput(path), folderOf(path)];
  const isAboutSong = [options.song, options.bank, options.format].some((option) => option !== undefined);
  const opened = isAboutSong ? undefined : await openBanks(file, folder);
  if (!opened) return [await bankOfSong(path, file, folder, options)];
  const { banks } = opened;
  if (options.bankName !== undefined)
    return subjectsOf(opened, [namedBank(opened, options.bankName)], options);
  if (options.all || banks[0].name === file.name) return subjectsOf(opened, banks, options);
  try {
    return [await bankOfSong(path, file, folder, options)];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return subjectsOf(opened, banks.slice(0, 1), options);
  }
}
