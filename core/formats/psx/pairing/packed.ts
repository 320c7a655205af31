import { sameBytes } from '../../../base/bytes';
import { hexOffset } from '../../../base/numbers';
import { guessedBank } from '../../../kit/containers/guess';
import { withoutSectorFraming } from '../../../kit/containers/raw-disc';
import type { BankFile, NamedFile, Song } from '../../../model/song';
import { filesOf, findPackedBanks } from '../container/packed-banks';
import { findSequences } from '../container/scan';
import { coverageOf, LEAST_COVERAGE, MOST_CANDIDATES } from './contents';

/** The bank that a file's order gives a song may lack more of its sounds than one that is taken for its fit alone. */
const LEAST_COVERAGE_IN_ORDER = 0.5;

interface PackedSequence {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

interface PackedBank {
  readonly offset: number;
  readonly files: readonly BankFile[];
  readonly hasSamples: boolean;
}

/** Copies of the banks and sequences inside a file, so that the file itself need not be kept. */
export interface Pack {
  readonly name: string;
  readonly banks: readonly PackedBank[];
  readonly sequences: readonly PackedSequence[];
}

export function unpack({ name, bytes: stored }: NamedFile): Pack {
  const bytes = withoutSectorFraming(stored);
  const banks = findPackedBanks(bytes).map((bank) => ({
    offset: bank.offset,
    files: filesOf(bank, bytes, `${name} at ${hexOffset(bank.offset)}`).map((file) => ({
      ...file,
      bytes: file.bytes.slice(),
    })),
    hasSamples: bank.bodyOffset !== undefined,
  }));
  const sequences = (banks.length > 0 ? findSequences(bytes) : []).map(({ offset, size }) => ({
    offset,
    bytes: bytes.slice(offset, offset + size),
  }));
  return { name, banks, sequences };
}

/** A file may hold one sequence twice. A song that is still a view of the file tells which copy it is. */
function placeOf(song: Song, { sequences }: Pack): PackedSequence | undefined {
  const copies = sequences.filter(({ bytes }) => sameBytes(bytes, song.bytes));
  return copies.findLast(({ offset }) => offset <= song.bytes.byteOffset) ?? copies.at(0);
}

function byDistance({ banks }: Pack, place: PackedSequence | undefined): PackedBank[] {
  if (!place) return [...banks];
  const gapTo = ({ offset, files }: PackedBank): number =>
    Math.max(offset - place.offset - place.bytes.length, place.offset - offset - files[0].bytes.length);
  return banks.toSorted((a, b) => gapTo(a) - gapTo(b));
}

/**
 * The banks of a song's own group, likeliest first. A file that starts with a bank and ends with a song has its banks
 * in front of their songs, and the reverse has them behind. Empty if the order says nothing.
 */
function groupOf({ banks, sequences }: Pack, place: PackedSequence | undefined): PackedBank[] {
  if (!place) return [];
  const banksLead = banks[0].offset < sequences[0].offset;
  if (banksLead === banks[banks.length - 1].offset > sequences[sequences.length - 1].offset) return [];
  const away = ({ offset }: { offset: number }): number =>
    banksLead ? place.offset - offset : offset - place.offset;
  const onThatSide = banks.filter((bank) => away(bank) > 0).sort((a, b) => away(a) - away(b));
  const nextGroup = sequences.map(away).filter((distance) => distance > away(onThatSide[0]));
  const bound = nextGroup.reduce((least, distance) => Math.min(least, distance), Infinity);
  const group = onThatSide.filter((bank) => away(bank) < bound);
  // All banks and then as many songs, or the reverse, most likely pair off in turn.
  const inTurn = group.length === sequences.length ? [banks[sequences.indexOf(place)]] : [];
  return [...new Set([...inTurn, ...group])];
}

/** A pack's banks: those of the song's group if it is there too, and then the nearest. */
export function banksNear(song: Song, pack: Pack): PackedBank[] {
  const place = placeOf(song, pack);
  return [...new Set([...groupOf(pack, place), ...byDistance(pack, place)])].slice(0, MOST_CANDIDATES);
}

/**
 * The bank that a song found in a file most likely has there, marked as a guess unless the file leaves no doubt. It is
 * a header alone if the samples are not in the file.
 */
export function likeliestBank(song: Song, pack: Pack): PackedBank | undefined {
  const group = groupOf(pack, placeOf(song, pack));
  const coverage = coverageOf(song);
  const rated = banksNear(song, pack).map((bank) => ({ bank, share: coverage(bank.files) }));
  const fitting = (least: number, among = rated): PackedBank[] =>
    among
      .filter(({ share }) => share >= least)
      .sort((a, b) => b.share - a.share)
      .map(({ bank }) => bank);
  const ownGroup = fitting(
    LEAST_COVERAGE_IN_ORDER,
    rated.filter(({ bank }) => group.includes(bank)),
  );
  const [best, ...others] = ownGroup.length > 0 ? ownGroup : fitting(LEAST_COVERAGE).sort(samplesFirst);
  if (ownGroup.length === 0 && fitting(LEAST_COVERAGE).length === 0) return undefined;
  if (others.length === 0 && (ownGroup.length > 0 || pack.banks.length === 1)) return best;
  const names = others.map(({ files }) => files[0].name);
  return {
    ...best,
    files: guessedBank(best.files, "the file's order does not say which is this song's", names),
  };
}

const samplesFirst = (a: PackedBank, b: PackedBank): number => Number(b.hasSamples) - Number(a.hasSamples);
