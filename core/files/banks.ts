import type { Folder } from '../model/archive';
import type { BankChoice, BuiltInBank } from '../model/format';
import type { Song } from '../model/song';

/** The song with this bank, and with the settings that come with it. */
export function withBank(song: Song, { bank, settings }: BankChoice): Song {
  return { ...song, bank, settings: { ...song.settings, ...settings } };
}

/** The song with the bank that lies beside its file, unless it has one already or none is found. */
export async function withFoundBank(song: Song, fileName: string, folder: Folder): Promise<Song> {
  if (song.bank.length > 0) return song;
  const found = await song.format.banks?.find(song, fileName, folder);
  return found ? withBank(song, found) : song;
}

/** The bank of the game that a song's settings choose, if its format has such. */
export function builtInBankOf({
  format,
  settings,
}: Pick<Song, 'format' | 'settings'>): BuiltInBank | undefined {
  const isChosen = (bank: BuiltInBank): boolean =>
    Object.entries(bank.settings).every(([key, value]) => settings[key] === value);
  return format.banks?.builtIn?.().find(isChosen);
}

/** What to call the bank of a song or of a choice: the name of its first file. Empty if it has none. */
export function bankName({ bank }: Pick<Song, 'bank'>): string {
  return bank.at(0)?.name ?? '';
}
