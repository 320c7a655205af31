import { tooManySongs } from '../../../kit/containers/nested';
import { checkSequenceSize } from '../../../kit/containers/size-limits';
import type { BankChoice, Format } from '../../../model/format';
import { LIMITS } from '../../../model/limits';
import { type BankFile, looseSong, type Song } from '../../../model/song';
import { SBNK_SLOT } from '../bank/sbnk';
import { type PlaySettings, ssarEntries, ssarRecordCount } from '../layout/ssar-entries';
import { type Item, madeUpName, type SdatIndex } from './sdat-index';

/** Unused entries cost time too, and any number of items can point at one SSAR that is full of them. */
const MOST_RECORDS = 16 * LIMITS.songsPerFile;

/** A sequence of an SDAT, or an entry of one of its sequence archives. */
export interface SdatSong {
  readonly id: string;
  readonly name: string;
  readonly format: 'sseq' | 'ssar';
  /** The sequence or sequence archive. */
  readonly item: Item;
  readonly entry: number;
  readonly play: PlaySettings;
}

export type SongFormats = Readonly<Record<SdatSong['format'], Format>>;

/** A file of a bank, before it is read. */
export interface BankPart {
  readonly slot: number;
  readonly item: Item;
}

/** The sequences in order, then the entries of each sequence archive. */
export function songsOf(sdat: SdatIndex): SdatSong[] {
  const songs = Array.from(sdat.sequences.values(), (item): SdatSong => ({
    id: `seq${item.index}`,
    name: item.name,
    format: 'sseq',
    item,
    entry: 0,
    play: item.play,
  }));
  let records = 0;
  for (const item of sdat.archives.values()) {
    const bytes = sdat.file(item.fileId);
    const entries = ssarEntries(bytes);
    records += ssarRecordCount(bytes);
    for (const play of entries) {
      const name = sdat.entryName(item.index, play.index) || madeUpName(item.name, play.index);
      songs.push({
        id: `arc${item.index}_${play.index}`,
        name,
        format: 'ssar',
        item,
        entry: play.index,
        play,
      });
    }
    if (songs.length > LIMITS.songsPerFile || records > MOST_RECORDS) {
      sdat.diagnostics.add(tooManySongs(item.at));
      break;
    }
  }
  return songs.slice(0, LIMITS.songsPerFile);
}

/** The SBNK first, then its wave archives. Empty if the SDAT has no such bank. */
export function bankParts(sdat: SdatIndex, bankNumber: number): BankPart[] {
  const bank = sdat.banks.get(bankNumber);
  if (!bank) return [];
  const waves = bank.waveArchives.flatMap((number, slot) => {
    const item = number === undefined ? undefined : sdat.waveArchives.get(number);
    return item ? [{ slot, item }] : [];
  });
  return [{ slot: SBNK_SLOT, item: bank }, ...waves];
}

export function bankFiles(sdat: SdatIndex, bankNumber: number): BankFile[] {
  return bankParts(sdat, bankNumber).map(({ slot, item }) => ({
    slot,
    name: item.name,
    bytes: sdat.file(item.fileId),
  }));
}

/** 0 allows every channel, as it does for a player that the SDAT lacks. */
export function channelMaskOf(sdat: SdatIndex, player: number): number {
  return sdat.players.get(player)?.channelMask ?? 0;
}

/** The bank and settings with which the game plays a song. */
export function setUpOf(sdat: SdatIndex, play: PlaySettings): Required<BankChoice> {
  const { volume, channelPriority } = play;
  return {
    bank: bankFiles(sdat, play.bank),
    settings: { volume, channelPriority, channelMask: channelMaskOf(sdat, play.player) },
  };
}

export function loadSong(formats: SongFormats, sdat: SdatIndex, song: SdatSong): Song {
  const bytes = sdat.requiredFile(song.item.fileId);
  checkSequenceSize(bytes.length);
  return { ...looseSong(formats[song.format], bytes, song.entry), ...setUpOf(sdat, song.play) };
}
