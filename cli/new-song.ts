import { bankName } from '../core/files/banks';
import { chooseSong } from '../core/files/choose-song';
import { openFileOrText } from '../core/files/open-text';
import { formatById } from '../core/files/registry';
import type { Archive } from '../core/model/archive';
import { InputError } from '../core/model/diagnostic';
import type { NewSong } from '../core/model/records';
import { type BankFile, looseSong, type NamedFile, type Song } from '../core/model/song';
import { isMidi } from '../core/song/import/midi/detect';
import { withChosenBank } from './chosen-banks';
import { concerning, UsageError } from './errors';
import { Import } from './imports';
import { folderOf, readInput } from './read';
import { checkRecognised, SongLoader } from './songs';
import { tell } from './terminal';

export interface NewSongOptions {
  readonly add?: string;
  readonly with?: string;
  readonly withSong?: string;
  readonly ownBank?: boolean;
  readonly bank?: readonly string[];
  readonly bankName?: string;
  readonly soundfont?: string;
  readonly budget?: number;
}

/** The song that a file holds, with its bank. Undefined for MIDI. */
async function songIn(path: string, file: NamedFile, wanted: string | undefined): Promise<Song | undefined> {
  if (isMidi(file.bytes) || /\.(midi?|rmi)$/i.test(file.name)) return undefined;
  const folder = folderOf(path);
  const opened = { path, name: file.name, folder, archive: await openFileOrText(file, folder, {}) };
  checkRecognised(opened);
  return (await SongLoader.for({})).load(opened, chooseSong(opened.archive, wanted));
}

async function namedBank(song: Song, options: NewSongOptions): Promise<readonly BankFile[] | undefined> {
  const { banks } = await SongLoader.for({ bank: options.bank, bankName: options.bankName });
  if (banks?.soundFont) throw new UsageError('To make a bank from a SoundFont, name it with --soundfont.');
  return banks && (await withChosenBank(song, banks, options.bankName)).bank;
}

async function asItIs(source: Song, path: string, options: NewSongOptions): Promise<NewSong> {
  const { ownBank } = options;
  if (ownBank && source.bank.length === 0)
    throw new InputError(`${path} has no bank, and none lies beside it.`);
  const bank = ownBank ? source.bank : await namedBank(source, options);
  if (!bank && source.bank.length > 0)
    tell('info', `${path} is put in without its bank, ${bankName(source)}. --own-bank brings that too.`);
  return { sequence: source.bytes, bank };
}

/** What the options put in place of a song, or beside it. It is empty if they name no file. */
export async function newSong(archive: Archive, songId: string, options: NewSongOptions): Promise<NewSong> {
  const { with: path, withSong, soundfont, budget } = options;
  const entry = archive.songs.find(({ id }) => id === songId);
  const sseq = formatById('sseq');
  const old = entry?.load() ?? looseSong(sseq, new Uint8Array());
  const target = options.add === undefined ? old : { ...old, format: sseq };
  if (path === undefined) {
    if ((withSong ?? soundfont ?? budget ?? options.ownBank) !== undefined)
      throw new UsageError('--with-song, --own-bank, --soundfont and --budget need a file --with.');
    return { bank: await namedBank(target, options) };
  }
  const file = await concerning(path, () => readInput(path));
  const source = await concerning(path, () => songIn(path, file, withSong));
  if (source?.format === target.format && (soundfont ?? budget) === undefined)
    return asItIs(source, path, options);
  if (options.ownBank) throw new UsageError(`--own-bank needs a song that is ${target.format.name} already.`);

  const bank = await namedBank(target, options);
  const job = await Import.of(path, file, {
    song: withSong,
    soundfont: soundfont ?? (bank && false),
    budget,
  });
  const imported = await job.into(
    { ...target, bank: bank ?? target.bank },
    { roomBeside: (sequenceSize) => archive.records?.bankBudget(songId, sequenceSize) },
  );
  job.tellNotices(imported);
  return { sequence: imported.song.bytes, bank: imported.ownBank ?? bank };
}
