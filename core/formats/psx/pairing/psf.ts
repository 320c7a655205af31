import { remembered } from '../../../base/cache';
import { hasText } from '../../../base/bytes';
import { hex, plural } from '../../../base/numbers';
import { holdsNo, remark, type Rip, type RipContents, ripContainer } from '../../../kit/containers/rip';
import { SIDECAR_SUFFIX, writeSidecar } from '../../../kit/containers/sidecar';
import type { Container, Member, SongEntry } from '../../../model/archive';
import type { Format } from '../../../model/format';
import { type BankFile, looseSong, type Song } from '../../../model/song';
import { SLOT } from '../bank/vab';
import { driverSettings } from '../container/driver-parameters';
import { loadedBy, memoryOf, PSF } from '../container/memory';
import { findSequences } from '../container/scan';
import { readSongs } from '../layout/structure';
import { likeliestBank, type Pack, unpack } from './packed';

interface RippedSong {
  readonly id: string;
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly entry: number;
}

const stemOf = (kind: string, address: number): string => `${kind}_${hex(address, 6)}`;

function songsIn(ram: Uint8Array): RippedSong[] {
  return findSequences(ram)
    .flatMap(({ offset: address, size }) => {
      const bytes = ram.subarray(address, address + size);
      return readSongs(bytes).map((_, entry) => ({ address, bytes, entry }));
    })
    .map((song, index) => ({ ...song, id: String(index) }));
}

function whyNoSequence(ram: Uint8Array): string {
  const isAkao = ram.some((_, at) => hasText(ram, at, 'AKAO'));
  return isAkao
    ? "Its music is for Square's own driver (AKAO), which Bytescore does not read."
    : "The game may have a sound driver of its own, rather than Sony's.";
}

/** A mini file that brings its own sequence plays that, whatever else its library holds. */
function candidatesOf(rip: Rip, songs: readonly RippedSong[]): readonly RippedSong[] {
  const { address, data } = loadedBy(rip.own);
  const own = songs.filter((song) => song.address >= address && song.address < address + data.length);
  return own.length > 0 ? own : songs;
}

/** With one bank there is no choice, however little of the song it has tones for. */
function bankOf(song: Song, pack: Pack): readonly BankFile[] {
  const only = pack.banks.length === 1 ? pack.banks[0] : undefined;
  return (only ?? likeliestBank(song, pack))?.files ?? [];
}

function bankMembers(stem: string, bank: readonly BankFile[], songs: readonly string[]): Member[] {
  const extensionOf = ({ slot }: BankFile): string =>
    slot === SLOT.body ? 'vb' : bank.length > 1 ? 'vh' : 'vab';
  return bank.map((file) => ({ name: `${stem}.${extensionOf(file)}`, songs, read: () => file.bytes }));
}

/** Each sequence with its bank and the driver's settings named after it, and then the banks that none has. */
function membersOf(songs: readonly RippedSong[], load: (song: RippedSong) => Song, pack: Pack): Member[] {
  const firsts = songs.filter(({ entry }) => entry === 0);
  const paired = firsts.flatMap((first) => {
    const ids = songs.filter(({ address }) => address === first.address).map(({ id }) => id);
    const stem = stemOf('seq', first.address);
    const name = `${stem}.${ids.length > 1 ? 'sep' : 'seq'}`;
    const { bank, settings } = load(first);
    const sidecar = { name: stem + SIDECAR_SUFFIX, songs: ids, read: () => writeSidecar({ settings }) };
    return [
      { name, songs: ids, read: () => first.bytes },
      ...bankMembers(stem, bank, ids),
      ...(Object.keys(settings).length > 0 ? [sidecar] : []),
    ];
  });
  const used = new Set(firsts.map((song) => load(song).bank.at(0)?.name));
  const unused = pack.banks.filter(({ files }) => !used.has(files[0].name));
  return [
    ...paired,
    ...unused.flatMap(({ offset, files }) => bankMembers(stemOf('bank', offset), files, [])),
  ];
}

function contentsOf(format: Format, rip: Rip): RipContents {
  const ram = memoryOf(rip);
  const songs = songsIn(ram);
  if (songs.length === 0) throw holdsNo(PSF, rip, 'SEQ', whyNoSequence(ram));
  const pack = unpack({ name: 'VAB', bytes: ram });
  const settings = driverSettings(ram);
  const load = remembered(({ bytes, entry }: RippedSong): Song => {
    const song = looseSong(format, bytes, entry);
    return { ...song, bank: bankOf(song, pack), settings };
  });
  const [started, ...rivals] = candidatesOf(rip, songs);
  const title = rivals.length === 0 ? rip.title : undefined;
  const entries = songs.map((song): SongEntry => {
    const stem = stemOf('seq', song.address);
    return {
      id: song.id,
      name: (song === started ? title : undefined) ?? (song.entry > 0 ? `${stem} song ${song.entry}` : stem),
      bankName: pack.banks.length === 1 ? pack.banks[0].files[0].name : '',
      member: stem,
      load: () => load(song),
    };
  });
  const doubt = `The rip holds ${plural(songs.length, 'song')}, and only its program knows which ${
    rip.title === undefined ? 'it plays' : `is "${rip.title}"`
  }. The one that opens first is a guess.`;
  return {
    songs: entries,
    defaultSong: songs.indexOf(started),
    diagnostics: rivals.length > 0 ? [remark(doubt)] : [],
    members: () => membersOf(songs, load, pack),
  };
}

export const psfContainer = (format: Format): Container =>
  ripContainer(PSF, (rip) => contentsOf(format, rip));
