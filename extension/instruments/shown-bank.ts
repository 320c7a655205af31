// Finds the bank that a page or a command is about, and the way in which a change to it is stored.
import { sameBytes } from '../../core/base/bytes';
import { remembered } from '../../core/base/cache';
import { joined } from '../../core/base/pieces';
import { bankName } from '../../core/files/banks';
import { type OpenedBanks, openBanks } from '../../core/files/open-banks';
import type { Archive } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import type { BankChoice, Format } from '../../core/model/format';
import type { BankFile, NamedFile, Song } from '../../core/model/song';
import type { BankEditing } from '../../core/protocol/banks';
import { lackOfInstruments } from '../../core/song/instruments/of-bank';
import { SequenceDocument } from '../document/sequence-document';
import type { SongFile } from '../document/song-file';
import { changeSong } from '../editor/change-song';
import type { Shown } from '../editor/presenter';
import { folderBeside } from '../files/disk';
import { BankDocument } from './bank-document';

export interface ShownBank {
  readonly name: string;
  readonly format: Format;
  readonly setUp: BankChoice;
  /** The song on the page, if this is its bank. */
  readonly song?: Song;
  readonly editing: BankEditing;
  /** Stores new bytes for some of its files, as one undo step. */
  readonly store?: (files: readonly BankFile[], label: string) => Promise<unknown>;
}

type Storage = Pick<ShownBank, 'editing' | 'store'>;

const fixed = (reason?: string): Storage => ({ editing: { zones: false, samples: false, reason } });

async function banksInParts(file: SequenceDocument): Promise<OpenedBanks | undefined> {
  const whole = async (): Promise<NamedFile[]> => [{ name: file.name, bytes: joined(await file.contents()) }];
  const found: OpenedBanks[] = [];
  for (const part of file.archive?.shell?.parts ?? (await whole())) {
    const opened = await openBanks(part, folderBeside(file.location));
    if (opened) found.push(opened);
  }
  const banks = found.flatMap((opened, part) =>
    opened.banks.map((bank) => ({ ...bank, id: `${part} ${bank.id}` })),
  );
  return found.length > 0 ? { format: found[0].format, banks } : undefined;
}

const knownBanks = remembered((_archive: Archive): { banks?: Promise<OpenedBanks | undefined> } => ({}));

/** The banks that a file is or holds. One with no song in it may be a bank under any name. */
export async function banksOf(file: SongFile): Promise<OpenedBanks | undefined> {
  if (file instanceof BankDocument) return file.opened;
  if (!(file instanceof SequenceDocument) || (file.archive && !file.archive.members)) return undefined;
  const known = file.archive ? knownBanks(file.archive) : {};
  return (known.banks ??= banksInParts(file).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  }));
}

function storageInFiles(document: BankDocument, bank: readonly BankFile[]): Storage {
  if (document.readOnly !== undefined) return fixed(document.readOnly);
  const stored = bank.filter((file) => document.isStored(file));
  if (stored.length === 0) return fixed('A single wave has no zones. Export it as WAV to put it in a bank.');
  const zones = stored.length === bank.length;
  return {
    editing: {
      zones,
      samples: true,
      reason: zones ? undefined : 'Waves alone have no zones: those are in a bank.',
    },
    store: (files, label) =>
      document.change(
        files.filter(({ slot }) => stored.some((file) => file.slot === slot)),
        label,
      ),
  };
}

/** An archive's bank is changed by way of a song that has it. */
function storageInArchive(file: SongFile, songId: string | undefined): Storage {
  const { archive, readOnly } = file;
  if (readOnly !== undefined) return fixed(readOnly);
  if (!archive?.records) return fixed('This bank cannot be edited inside this file.');
  if (songId === undefined) return fixed('No song plays this bank, so it cannot be edited here.');
  return {
    editing: { zones: true, samples: true },
    store: (bank, label) => changeSong(file, archive, songId, { type: 'editBank', bank }, label),
  };
}

function storageOfSong(file: SongFile, { entry, song }: Shown): Storage {
  const own = entry.load().bank.at(0)?.bytes;
  const { bytes, name } = song.bank[0];
  if (own?.buffer === bytes.buffer && own.byteOffset === bytes.byteOffset)
    return storageInArchive(file, entry.id);
  const { editing } = fixed('This bank is not part of this file, so it is not edited here.');
  return { editing: { ...editing, isElsewhere: file.loader.uriOfRead(name) !== undefined } };
}

/** The file's bank of that id, or else the song's, or else the file's first. A string says why there is none. */
export async function bankFor(file: SongFile, shown?: Shown, bankId?: string): Promise<ShownBank | string> {
  const opened = shown && bankId === undefined ? undefined : await banksOf(file);
  const entry = opened?.banks.find(({ id }) => id === bankId) ?? (shown ? undefined : opened?.banks[0]);
  if (opened && entry) {
    const [{ format }, { name }, bank] = [opened, entry, entry.load()];
    const isSame = ({ bytes }: BankFile): boolean =>
      bytes.length === bank[0].bytes.length && sameBytes(bytes, bank[0].bytes);
    const player = file.archive?.songs.find(
      (song) => song.bankName === name && song.load().bank.some(isSame),
    );
    const storage =
      file instanceof BankDocument ? storageInFiles(file, bank) : storageInArchive(file, player?.id);
    return (
      lackOfInstruments(format, { bank }) ?? {
        name,
        format,
        setUp: { bank },
        ...(format.banks?.maker ? storage : fixed()),
      }
    );
  }
  if (!shown) return `${file.name} holds no bank of instruments.`;
  const { song } = shown;
  const { format } = song;
  const lack = lackOfInstruments(format, song);
  return (
    lack ?? {
      name: bankName(song),
      format,
      setUp: song,
      song,
      ...(format.banks?.maker ? storageOfSong(file, shown) : fixed()),
    }
  );
}
