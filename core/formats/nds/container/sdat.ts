import { hasText, sameBytes } from '../../../base/bytes';
import { firstWithMusic } from '../../../kit/containers/nested';
import type { Archive, Container, SongEntry } from '../../../model/archive';
import { InputError } from '../../../model/diagnostic';
import { FIT } from '../../../model/format';
import { isBlank } from '../layout/file-layout';
import { claimedSize, firstLiteral, unpackLz } from './lz';
import { packLz } from './lz-pack';
import { membersOf } from './members';
import { replaceFile } from './rebuild';
import { SdatIndex } from './sdat-index';
import { blockOffset } from './sdat-layout';
import { recordsOf } from './sdat-records';
import { loadSong, type SdatSong, type SongFormats, songsOf } from './sdat-songs';
import { magicAt } from './signatures';

const NAME = 'Nintendo DS sound archive (SDAT)';

const memberOf = ({ item }: SdatSong): string => `file${item.fileId}`;

export function isPackedSdat(bytes: Uint8Array): boolean {
  return claimedSize(bytes) > 0 && magicAt(bytes, firstLiteral(bytes)) === 'SDAT';
}

/** The SDAT that these bytes are or unpack to. */
export function plainSdat(bytes: Uint8Array): Uint8Array {
  if (!isPackedSdat(bytes)) return bytes;
  const unpacked = unpackLz(bytes);
  if (unpacked) return unpacked.bytes;
  throw new InputError('This compressed SDAT is cut, corrupt or too large to unpack.');
}

/** A changed SDAT, compressed as `stored` is if that is. */
export function packLike(stored: Uint8Array, plain: Uint8Array): Uint8Array {
  return isPackedSdat(stored) ? packLz(plain, stored[0]) : plain;
}

function entryOf(formats: SongFormats, sdat: SdatIndex, song: SdatSong, isPacked: boolean): SongEntry {
  const { fileId } = song.item;
  const isEmpty = isBlank(sdat.file(fileId));
  return {
    id: song.id,
    name: isEmpty ? `${song.name} (empty)` : song.name,
    isEmpty,
    bankName: sdat.banks.get(song.play.bank)?.name ?? '',
    group: song.format === 'ssar' ? song.item.name : undefined,
    member: memberOf(song),
    fileOffset: isPacked ? undefined : sdat.files[fileId].offset,
    load: () => loadSong(formats, sdat, song),
  };
}

function rebuild(
  bytes: Uint8Array,
  songs: readonly SdatSong[],
  replaced: ReadonlyMap<string, Uint8Array>,
): Uint8Array {
  let rebuilt = bytes;
  for (const [member, content] of replaced) {
    const song = songs.find((candidate) => memberOf(candidate) === member);
    if (!song) throw new InputError(`This SDAT has no sequence file "${member}" to replace.`);
    rebuilt = replaceFile(rebuilt, song.item.fileId, content);
  }
  return rebuilt;
}

/** Throws InputError if its index cannot be read. */
export function openSdat(formats: SongFormats, stored: Uint8Array): Archive {
  const sdat = new SdatIndex(plainSdat(stored));
  const isPacked = sdat.bytes !== stored;
  const songs = songsOf(sdat);
  const entries = songs.map((song) => entryOf(formats, sdat, song, isPacked));
  const pack = (plain: Uint8Array): Uint8Array =>
    sameBytes(plain, sdat.bytes) ? stored : packLike(stored, plain);
  const diagnostics = sdat.diagnostics.sorted();
  return {
    format: 'sdat',
    formatName: NAME,
    songs: entries,
    defaultSong: firstWithMusic(entries),
    diagnostics: isPacked
      ? diagnostics.map((diagnostic) => ({ ...diagnostic, offset: 0, size: 0 }))
      : diagnostics,
    members: (songId) => membersOf(sdat, songs, songId),
    rebuild: (replaced) => pack(rebuild(sdat.bytes, songs, replaced)),
    records: recordsOf(formats, sdat, songs, { pack, unpack: plainSdat }),
  };
}

export const sdatContainer = (formats: SongFormats): Container => ({
  id: 'sdat',
  name: NAME,
  detect(bytes) {
    if (magicAt(bytes) === 'SDAT' || isPackedSdat(bytes)) return FIT.magic;
    if (blockOffset(bytes, 'INFO') !== undefined && blockOffset(bytes, 'FAT ') !== undefined)
      return FIT.sound;
    return hasText(bytes, 0, 'SDAT') ? FIT.damaged : FIT.none;
  },
  open: (bytes) => Promise.resolve().then(() => openSdat(formats, bytes)),
});
