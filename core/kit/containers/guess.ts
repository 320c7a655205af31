import type { Diagnostic } from '../../model/diagnostic';
import type { BankFile, Song } from '../../model/song';

const NAMES_IN_MESSAGE = 6;

/** The bank, marked as a guess. `reason` ends the sentence "The bank X is a guess: …", and `others` fit too. */
export function guessedBank(
  bank: readonly BankFile[],
  reason: string,
  others: readonly string[] = [],
): BankFile[] {
  const [first, ...rest] = bank;
  const unnamed = others.length - NAMES_IN_MESSAGE;
  const named = others.slice(0, NAMES_IN_MESSAGE).join(', ') + (unnamed > 0 ? ` and ${unnamed} more` : '');
  const advice =
    others.length > 0 ? `If it sounds wrong, try ${named}.` : 'If it sounds wrong, choose another.';
  return [{ ...first, guess: `The bank ${first.name} is a guess: ${reason}. ${advice}` }, ...rest];
}

/** A warning for each guess that went into a song's bank. */
export function guessDiagnostics({ bank }: Pick<Song, 'bank'>): Diagnostic[] {
  return bank.flatMap(({ guess }) =>
    guess ? { severity: 'warning', offset: 0, size: 0, message: guess } : [],
  );
}
