import { u16beAt } from '../../../base/bytes';
import { baseName, extensionOf } from '../../../base/file-names';
import type { BankFile, NamedFile, Song } from '../../../model/song';
import { headerOfSong, songOffsets } from '../layout/structure';
import { BY_STATUS, EVENT_SIZES } from '../opcodes';
import { CC, CONTROL_CHANGE, toneBankNumber } from '../opcodes/controllers';
import { END, INVALID, REFERENCE } from '../opcodes/flow';
import { readToneBank, type ToneBank } from './tone-bank';

/** A bank file's slot is the number by which CC32 chooses it. One in this slot answers to all that have no other. */
export const ANY_NUMBER = -1;
export const TONE_BANK_NUMBERS = 16;

export const toneFilesOf = (files: readonly BankFile[]): BankFile[] =>
  files.filter(({ isEffect }) => !isEffect);

function bankFileFor(files: readonly BankFile[], number: number): BankFile | undefined {
  const tones = toneFilesOf(files);
  return tones.find(({ slot }) => slot === number) ?? tones.find(({ slot }) => slot === ANY_NUMBER);
}

export function toneBankFor(files: readonly BankFile[], number: number): ToneBank | undefined {
  const file = bankFileFor(files, number);
  return file && readToneBank(file.bytes);
}

/** The bank number that events and programs give a file. With only one there is no choice to tell of. */
export function patchBankOf(files: readonly BankFile[], number: number): number {
  return toneFilesOf(files).length > 1 ? Math.max(0, bankFileFor(files, number)?.slot ?? number) : 0;
}

/** The tone bank numbers that a song chooses, or with CC.effect those of effect programs, from low to high. */
export function chosenNumbers(
  { bytes, entry }: Pick<Song, 'bytes' | 'entry'>,
  controller: number = CC.bank,
): number[] {
  const header = headerOfSong(bytes, entry);
  if (!header) return [];
  const numbers = new Set<number>();
  const end = Math.min(bytes.length, ...songOffsets(bytes).filter((offset) => offset > header.offset));
  const walked = new Set<number>();
  // A reference may lead beyond the end event, so each is a start too.
  const starts = [header.eventStart];
  for (const start of starts) {
    for (let at = start; at < end && !walked.has(at); at += EVENT_SIZES[bytes[at]]) {
      walked.add(at);
      const opcode = BY_STATUS[bytes[at]];
      if (opcode === END || opcode === INVALID) break;
      if (opcode === REFERENCE) starts.push(header.eventStart + u16beAt(bytes, at + 1));
      if (opcode === CONTROL_CHANGE && bytes[at + 1] === controller)
        numbers.add(controller === CC.bank ? toneBankNumber(bytes[at + 2]) : bytes[at + 2] & 0x7f);
    }
  }
  return [...numbers].sort((a, b) => a - b);
}

/** The files that a song with these numbers plays from. */
export function filesFor(files: readonly BankFile[], numbers: readonly number[]): BankFile[] {
  return [...new Set(numbers.flatMap((number) => bankFileFor(files, number) ?? []))];
}

/** The slot that a file's name gives it beside a sequence: `song.ton`, or `song.3.ton` for number 3. */
export function slotByName(name: string, sequenceName: string): number | undefined {
  const [base, wanted] = [baseName(name).toLowerCase(), baseName(sequenceName).toLowerCase()];
  if (base === wanted) return ANY_NUMBER;
  const number =
    baseName(base) === wanted && /^\d+$/.test(extensionOf(base)) ? Number(extensionOf(base)) : NaN;
  return number < TONE_BANK_NUMBERS ? number : undefined;
}

/**
 * Gives numbers to tone banks that come without any. One bank answers to every number. Several take the numbers
 * that their names end in, if those are the wanted ones, and else the wanted ones in order.
 */
export function numberBanks(files: readonly NamedFile[], wanted: readonly number[]): BankFile[] {
  if (files.length === 1) return [{ ...files[0], slot: ANY_NUMBER }];
  const named = files.map(({ name }) => Number(/(?<!\d)(\d{1,2})\.[^.]*$/.exec(name)?.[1] ?? NaN));
  const byName = wanted.every((number) => named.includes(number));
  return files.map((file, index) => {
    const slot = byName ? named[index] : wanted.at(index);
    return { ...file, slot: slot !== undefined && slot < TONE_BANK_NUMBERS ? slot : ANY_NUMBER };
  });
}
