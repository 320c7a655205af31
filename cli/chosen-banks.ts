import { baseName } from '../core/base/file-names';
import { bankName, withBank } from '../core/files/banks';
import { EMPTY_FOLDER, type Folder } from '../core/model/archive';
import { InputError } from '../core/model/diagnostic';
import type { BankChoice } from '../core/model/format';
import type { NamedFile, Song } from '../core/model/song';
import type { EventSynthFactory } from '../core/song/playback/start-run';
import { isSoundFont } from '../core/song/soundfont/detect';
import { concerning, UsageError } from './errors';
import { folderOf, readInput } from './read';
import { tellOnce } from './terminal';

const BANKS_IN_MESSAGE = 8;

/** What `--bank` names. It is read once for all songs. */
export interface ChosenBanks {
  /** The console's own bank files. */
  readonly files: readonly NamedFile[];
  /** That of the first of them. */
  readonly folder: Folder;
  readonly soundFont?: EventSynthFactory;
}

async function readSoundFont(bytes: Uint8Array): Promise<EventSynthFactory> {
  const { loadSoundFont } = await import('../core/song/soundfont/load');
  return loadSoundFont(bytes);
}

export async function readChosenBanks(paths: readonly string[]): Promise<ChosenBanks> {
  const files: NamedFile[] = [];
  for (const path of paths) files.push(await concerning(path, () => readInput(path)));
  if (!files.some(({ bytes }) => isSoundFont(bytes))) {
    return { files, folder: paths.length > 0 ? folderOf(paths[0]) : EMPTY_FOLDER };
  }
  if (files.length > 1) throw new UsageError('A SoundFont plays alone, so it cannot go with another --bank.');
  const soundFont = await concerning(paths[0], () => readSoundFont(files[0].bytes));
  return { files: [], folder: EMPTY_FOLDER, soundFont };
}

function namesOf(choices: readonly BankChoice[]): string {
  const names = choices.slice(0, BANKS_IN_MESSAGE).map(bankName).join(', ');
  return choices.length > BANKS_IN_MESSAGE ? `${names}, …` : names;
}

function pick(choices: readonly BankChoice[], wanted: string | undefined): BankChoice {
  if (wanted === undefined) {
    if (choices.length > 1) {
      tellOnce(
        'info',
        `The bank is ${bankName(choices[0])}. --bank-name picks another: ${namesOf(choices.slice(1))}`,
      );
    }
    return choices[0];
  }
  const spellings = (choice: BankChoice): string[] => [bankName(choice), baseName(bankName(choice))];
  const named = choices.find((choice) =>
    spellings(choice).some((name) => name.toLowerCase() === wanted.toLowerCase()),
  );
  if (named) return named;
  throw new InputError(`There is no bank "${wanted}". The banks are ${namesOf(choices)}`);
}

/** The song with the chosen bank in place of its own; with a SoundFont, the song with none. */
export async function withChosenBank(
  song: Song,
  chosen: ChosenBanks,
  name: string | undefined,
): Promise<Song> {
  const { format } = song;
  if (!format.banks) {
    tellOnce('warning', `${format.name} has its sounds built in, so --bank changes nothing.`);
    return song;
  }
  if (chosen.soundFont) return { ...song, bank: [] };
  return withBank(song, pick(await format.banks.fromFiles(song, chosen.files, chosen.folder), name));
}
