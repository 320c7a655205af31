import * as vscode from 'vscode';
import { InputError } from '../../core/model/diagnostic';
import type { BankChoice } from '../../core/model/format';
import type { BankFile, Song } from '../../core/model/song';
import type { Choices, SoundChoice } from '../choices';
import { nameOf, parentOf } from '../files/disk';

/** In place of a file's URI: the choice holds for every song of a format. */
const EVERYWHERE = '*';

const folderKey = (file: vscode.Uri): string => parentOf(file).toString();

/**
 * Where instruments are in ROMs that many songs share, one choice serves them all: the console's own ROM is kept for
 * every song, and a cartridge for the songs of one folder, which is how extractors leave them.
 */
export async function rememberRoms(
  choices: Choices,
  location: vscode.Uri,
  { format }: Song,
  uris: readonly vscode.Uri[],
  { bank }: BankChoice,
): Promise<void> {
  const consoleSlot = format.banks?.consoleSlot;
  for (const { name, slot } of consoleSlot === undefined ? [] : bank) {
    const uri = uris.find((chosen) => nameOf(chosen) === name);
    const key = slot === consoleSlot ? EVERYWHERE : folderKey(location);
    if (uri) await choices.setSound(key, format.id, { kind: 'bank', uris: [uri.toString()], name });
  }
}

/** A song's bank with the remembered ROMs that it lacks. One that is gone, or does not suit the song, is passed over. */
export async function withRememberedRoms(
  choices: Choices,
  location: vscode.Uri,
  song: Song,
  banksIn: (uris: readonly vscode.Uri[]) => Promise<BankChoice[]>,
): Promise<readonly BankFile[]> {
  const urisOf = (choice: SoundChoice | undefined): string[] => (choice?.kind === 'bank' ? choice.uris : []);
  let { bank } = song;
  for (const key of [EVERYWHERE, folderKey(location)]) {
    const isLacking = (slot: number): boolean => bank.every((file) => file.slot !== slot || file.guess);
    const uris = urisOf(choices.soundOf(key, song.format.id)).map((uri) => vscode.Uri.parse(uri));
    if (uris.length === 0) continue;
    try {
      const [offered] = await banksIn(uris);
      const added = offered.bank.filter(({ slot, name }) => name === nameOf(uris[0]) && isLacking(slot));
      const others = bank.filter(({ slot }) => added.every((file) => file.slot !== slot));
      if (added.length > 0) bank = [...others, ...added].sort((a, b) => a.slot - b.slot);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof vscode.FileSystemError)) throw error;
    }
  }
  return bank;
}
