import { concatBytes } from '../../../base/bytes';
import { plural } from '../../../base/numbers';
import { noteName } from '../../../kit/listing/music-terms';
import type { Diagnostic } from '../../../model/diagnostic';
import type { BankFile, Song } from '../../../model/song';
import { type Bank, bytesInSlot, NOISE, readBank, SLOT, tonesFor } from '../bank/vab';
import { misfits } from '../container/bodies';
import { readSongs, songAt } from '../layout/structure';
import { type Survey, survey } from '../layout/survey';

/** Banks of other names that are tried, and banks that one file can offer. */
export const MOST_CANDIDATES = 64;
/** A bank of another name must have tones for this share of the song's sounds, or the stand-in is the better guess. */
export const LEAST_COVERAGE = 0.9;

function surveyOf({ bytes, entry }: Song): Survey {
  return survey(bytes, songAt(readSongs(bytes), entry));
}

/** What measures the share of a song's sounds that a bank has a tone for: 1 if there are none, -1 for no bank. */
export function coverageOf(song: Song): (files: readonly BankFile[]) => number {
  const { sounds } = surveyOf(song);
  return (files) => {
    const bank = readBank(files);
    if (!bank) return -1;
    const covered = sounds.filter(({ program, key }) => tonesFor(bank, program, key).length > 0);
    return sounds.length === 0 ? 1 : covered.length / sounds.length;
  };
}

/** What is wrong with the samples as a whole. */
function bodyFault(files: readonly BankFile[], { layout, missingBytes }: Bank): string | undefined {
  if (missingBytes > 0 && missingBytes === layout.bodySize)
    return `Only the header (VH) of ${files[0].name} is there. Its samples (VB) were not found, so the song is silent.`;
  if (missingBytes > 0) return `The bank is cut short: it lacks ${plural(missingBytes, 'byte')} of samples.`;
  const body = bytesInSlot(files, SLOT.body);
  const [wrong, count] = body ? misfits(body, 0, layout) : misfits(files[0].bytes, layout.headerSize, layout);
  if (2 * wrong <= count) return undefined;
  return `${wrong} of the bank's ${plural(count, 'sample')} do not end where its header says, so they may be another bank's.`;
}

function silenceOf(bank: Bank, program: number, key: number): string | undefined {
  if (bank.programs[program].tones.length === 0)
    return `The bank has no program ${program}, so its notes are silent.`;
  const tones = tonesFor(bank, program, key);
  if (tones.length === 0)
    return `Program ${program} has no tone for ${noteName(key)}, so that note is silent.`;
  const lacking = tones.find(({ sample }) => sample !== NOISE && !bank.samples.at(sample)?.length);
  return lacking && `Program ${program} plays sample ${lacking.sample}, which the bank lacks.`;
}

/** Each problem is given once, at the first note that has it. */
export function check(song: Song): Diagnostic[] {
  if (song.bank.length === 0) return [];
  const warning = (message: string, offset = 0): Diagnostic => ({
    severity: 'warning',
    offset,
    size: 1,
    message,
  });
  const bank = readBank(song.bank);
  if (!bank) return [warning(`${song.bank[0].name} has no whole VAB header, so the stand-in plays.`)];
  const problems = new Map<string, Diagnostic>();
  const add = (message: string | undefined, offset?: number): void => {
    if (message && !problems.has(message)) problems.set(message, warning(message, offset));
  };
  add(bodyFault(song.bank, bank));
  if (bank.missingBytes > 0 && bank.missingBytes === bank.layout.bodySize) return [...problems.values()];
  for (const { program, key, offset } of surveyOf(song).sounds) add(silenceOf(bank, program, key), offset);
  return [...problems.values()];
}

/** The bank as one VAB in which the samples of programs that the song never picks are empty. */
export function trim(song: Song): BankFile[] {
  const bank = readBank(song.bank);
  const original = bytesInSlot(song.bank, SLOT.header);
  if (!bank || !original) return [...song.bank];
  const tones = [...surveyOf(song).programs].flatMap((program) => bank.programs[program].tones);
  const used = new Set(tones.map(({ sample }) => sample));
  const header = Uint8Array.from(original.subarray(0, bank.layout.headerSize));
  const kept = bank.samples.filter((_, sample) => {
    const entry = bank.layout.sizeTable + 2 * sample;
    if (!used.has(sample)) header.fill(0, entry, entry + 2);
    return used.has(sample);
  });
  return [{ name: song.bank[0].name, slot: SLOT.header, bytes: concatBytes([header, ...kept]) }];
}
