import { baseName, extensionOf, findName } from '../../../base/file-names';
import { guessedBank } from '../../../kit/containers/guess';
import { readIfThere } from '../../../kit/containers/neighbours';
import type { Folder } from '../../../model/archive';
import type { BankChoice } from '../../../model/format';
import type { Song } from '../../../model/song';
import { bankInfix } from '../container/loose-names';
import { ssarEntry } from '../layout/ssar-entries';
import { embeddedBanks } from './embedded-banks';
import { Namesakes } from './loose-bank';
import { sdatsIn, setUpOfSameSong } from './sdat-banks';

const SDAT_EXTENSIONS = ['sdat', 'sbin'];
const SEQUENCE_EXTENSIONS = ['sseq', 'ssar', 'smft', 'bsasm'];
/** Opening a song must not read a whole collection. */
const MOST_SDATS_SEARCHED = 16;

async function bankOfSameName(song: Song, fileName: string, folder: Folder): Promise<BankChoice | undefined> {
  const namesakes = await Namesakes.of(baseName(fileName), folder);
  const entry = song.format.id === 'ssar' ? ssarEntry(song.bytes, song.entry) : undefined;
  const numbered = entry ? await namesakes.bank(bankInfix(entry.bank)) : [];
  const bank = numbered.length > 0 ? numbered : await namesakes.bank('');
  if (bank.length === 0) return undefined;
  const { settings, channelMasks } = namesakes.sidecar;
  const channelMask = entry && channelMasks?.[entry.player];
  return { bank, settings: channelMask === undefined ? settings : { ...settings, channelMask } };
}

/** For a song that was found inside other data: a bank in that same data. */
async function bankOfSameFile(song: Song, fileName: string, folder: Folder): Promise<BankChoice | undefined> {
  if (SEQUENCE_EXTENSIONS.includes(extensionOf(fileName))) return undefined;
  const file = await readIfThere(folder, findName(await folder.list(), fileName));
  const banks = file ? embeddedBanks(file, song) : [];
  if (banks.length === 0) return undefined;
  const others = banks.slice(1).map(([{ name }]) => name);
  const reason = 'it is taken for its place among the sequences and banks of the file';
  return { bank: others.length > 0 ? guessedBank(banks[0], reason, others) : banks[0] };
}

async function bankOfSameSong(song: Song, fileName: string, folder: Folder): Promise<BankChoice | undefined> {
  const names = (await folder.list()).filter((name) => SDAT_EXTENSIONS.includes(extensionOf(name)));
  for (const name of names.sort().slice(0, MOST_SDATS_SEARCHED)) {
    const file = await readIfThere(folder, name);
    for (const sdat of file ? sdatsIn(file.bytes) : []) {
      const choice = setUpOfSameSong(sdat, song, baseName(fileName));
      if (choice) return choice;
    }
  }
  return undefined;
}

/** The bank of a loose sequence: one of the same name, one in the same file, or that of an SDAT with the song. */
export async function findBank(
  song: Song,
  fileName: string,
  folder: Folder,
): Promise<BankChoice | undefined> {
  return (
    (await bankOfSameName(song, fileName, folder)) ??
    (await bankOfSameFile(song, fileName, folder)) ??
    (await bankOfSameSong(song, fileName, folder))
  );
}
