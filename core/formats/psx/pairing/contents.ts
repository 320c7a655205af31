import { concatBytes } from '../../../base/bytes';
import { plural } from '../../../base/numbers';
import { noteName } from '../../../kit/listing/music-terms';
import type { Diagnostic } from '../../../model/diagnostic';
import type { BankFile, Song } from '../../../model/song';
import { type Bank, bytesInSlot, NOISE, readBank, SLOT, tonesFor } from '../bank/vab';
import { readSongs, songAt } from '../layout/structure';
import { type Survey, survey } from '../layout/survey';

export function surveyOf({ bytes, entry }: Song): Survey {
  return survey(bytes, songAt(readSongs(bytes), entry));
}

/** The share of a song's sounds that a bank has a tone for; 1 if there are none. */
export function coverage(bank: Bank, { sounds }: Survey): number {
  const covered = sounds.filter(({ program, key }) => tonesFor(bank, program, key).length > 0);
  return sounds.length === 0 ? 1 : covered.length / sounds.length;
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
  if (bank.missingBytes > 0)
    add(`The bank is cut short: it lacks ${plural(bank.missingBytes, 'byte')} of samples.`);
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
