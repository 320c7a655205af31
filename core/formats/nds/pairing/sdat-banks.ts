import { sameBytes, u32leAt } from '../../../base/bytes';
import { remembered } from '../../../base/cache';
import { InputError } from '../../../model/diagnostic';
import type { BankChoice } from '../../../model/format';
import type { Song } from '../../../model/song';
import { scanSoundFiles } from '../container/scan';
import { plainSdat } from '../container/sdat';
import { SdatIndex } from '../container/sdat-index';
import { bankFiles, type SdatSong, setUpOf, songsOf } from '../container/sdat-songs';

/** Before this are only the magic and sizes, on which tools disagree. */
const CONTENT_START = 0x18;
/** Songs can share a file, so without a bound one small SDAT could ask for any amount of comparing. */
const MOST_SHARING = 16;
const HASH_BITS = 20;
/** A song that shares less than this with another is no version of it. */
const LEAST_LIKENESS = 0.5;

/** The SDATs that a file is or holds, without those that cannot be read. Each edit of a song nearby asks again. */
export const sdatsIn = remembered((bytes: Uint8Array): readonly SdatIndex[] =>
  scanSoundFiles(bytes).flatMap(({ format, offset, size }) => {
    try {
      return format === 'sdat' ? [new SdatIndex(plainSdat(bytes.subarray(offset, offset + size)))] : [];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  }),
);

const songsIn = remembered(songsOf);

function contentOf(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (end > CONTENT_START && bytes[end - 1] === 0) end--;
  return bytes.subarray(CONTENT_START, end);
}

/** The songs of an SDAT that could be this one: of its kind, at its entry, and with a bank. */
function counterparts(sdat: SdatIndex, song: Song): SdatSong[] {
  let bytesLeft = MOST_SHARING * sdat.bytes.length;
  return songsIn(sdat).filter(({ format, entry, play, item }) => {
    if (format !== song.format.id || entry !== song.entry || !sdat.banks.has(play.bank)) return false;
    bytesLeft -= sdat.file(item.fileId).length;
    return bytesLeft >= 0;
  });
}

/** How an SDAT plays this very song, if it holds it. Of several copies, one with this name is preferred. */
export function setUpOfSameSong(sdat: SdatIndex, song: Song, name = ''): BankChoice | undefined {
  const content = contentOf(song.bytes);
  if (content.length === 0) return undefined;
  const same = counterparts(sdat, song).filter(({ item }) => {
    const other = sdat.file(item.fileId);
    const start = other.subarray(CONTENT_START, CONTENT_START + content.length);
    return sameBytes(start, content) && contentOf(other).length === content.length;
  });
  const best = same.find(({ item }) => item.name.toLowerCase() === name.toLowerCase()) ?? same.at(0);
  return best && setUpOf(sdat, best.play);
}

const runHashAt = (bytes: Uint8Array, at: number): number =>
  Math.imul(u32leAt(bytes, at), 0x9e3779b1) >>> (32 - HASH_BITS);

/** Measures, from 0 to 1, how many runs of four bytes other files share with this one. */
function likenessTo(original: Uint8Array): (other: Uint8Array) => number {
  const hasRun = new Uint8Array(1 << HASH_BITS);
  for (let at = 0; at < original.length; at++) hasRun[runHashAt(original, at)] = 1;
  return (other) => {
    if (LEAST_LIKENESS * other.length > original.length) return 0;
    let shared = 0;
    for (let at = 0; at < other.length; at++) shared += hasRun[runHashAt(other, at)];
    return shared / Math.max(1, original.length, other.length);
  };
}

/** How an SDAT plays the song that this one seems to be an edited version of. */
function setUpOfLikeSong(sdat: SdatIndex, song: Song): BankChoice | undefined {
  const likeness = likenessTo(contentOf(song.bytes));
  let best: { song: SdatSong; likeness: number } | undefined;
  for (const other of counterparts(sdat, song)) {
    const measured = likeness(contentOf(sdat.file(other.item.fileId)));
    if (measured > (best?.likeness ?? LEAST_LIKENESS)) best = { song: other, likeness: measured };
  }
  return best && setUpOf(sdat, best.song.play);
}

/** Every bank of some SDATs. First comes that of the same song, or else of the one most like it. */
export function banksOfSdats(sdats: readonly SdatIndex[], song: Song): BankChoice[] {
  const best =
    sdats.flatMap((sdat) => setUpOfSameSong(sdat, song) ?? []).at(0) ??
    sdats.flatMap((sdat) => setUpOfLikeSong(sdat, song) ?? []).at(0);
  const all = sdats.flatMap((sdat) =>
    Array.from(sdat.banks.keys(), (bank) => ({ bank: bankFiles(sdat, bank) })),
  );
  if (!best) return all;
  const [{ name, bytes }] = best.bank;
  return [best, ...all.filter(({ bank: [sbnk] }) => sbnk.name !== name || !sameBytes(sbnk.bytes, bytes))];
}
