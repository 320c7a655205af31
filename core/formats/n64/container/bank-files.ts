import { baseName, extensionOf, findName } from '../../../base/file-names';
import { InputError } from '../../../model/diagnostic';
import type { BankFile, NamedFile } from '../../../model/song';
import { Bank, type BankSound, SLOT } from '../bank';
import { type SampleTie, tiesInNames } from './meta';

/** The files that make up a bank, by name. */
export interface BankParts {
  readonly bank: string;
  readonly counts: string;
  readonly ties: readonly SampleTie[];
}

export const namesWith = (names: readonly string[], ...extensions: string[]): string[] =>
  names.filter((name) => extensions.includes(extensionOf(name)));

/** The file of this kind that is named as another one is, or failing that the only one of its kind. */
export function companionOf(name: string, names: readonly string[], extension: string): string | undefined {
  const all = namesWith(names, extension);
  return findName(all, `${baseName(name)}.${extension}`) ?? (all.length === 1 ? all[0] : undefined);
}

/** `ties` are those of a .meta. Ties whose files are absent are left out. Throws InputError without a .bankmeta. */
export function partsOfBank(bank: string, names: readonly string[], ties: readonly SampleTie[]): BankParts {
  const counts = companionOf(bank, names, 'bankmeta');
  if (counts === undefined) throw new InputError(`${bank} has no .bankmeta beside it to say what it holds.`);
  const present = (ties.length > 0 ? ties : tiesInNames(names)).flatMap((tie) => {
    const fileName = findName(names, tie.fileName);
    return fileName === undefined ? [] : { ...tie, fileName };
  });
  return { bank, counts, ties: present };
}

export function namesOfParts({ bank, counts, ties }: BankParts): string[] {
  return [...new Set([bank, counts, ...ties.map(({ fileName }) => fileName)])];
}

function soundsTiedBy(bank: Bank, sounds: readonly BankSound[], tie: SampleTie): BankSound[] {
  if ('address' in tie) return sounds.filter((sound) => bank.addressOf(sound) === tie.address);
  const { instrument, pitch, range = 1 } = tie;
  const sound =
    pitch === undefined ? bank.instruments.at(instrument)?.sounds[range] : bank.soundOf(instrument, pitch);
  return sound ? [sound] : [];
}

/** `files` has each of `namesOfParts`. */
export function bankFilesOf(parts: BankParts, files: readonly NamedFile[]): BankFile[] {
  const inSlot = (name: string, slot: number): BankFile[] =>
    files
      .filter((file) => file.name === name)
      .slice(0, 1)
      .map((file) => ({ ...file, slot }));
  const head = [...inSlot(parts.bank, SLOT.bank), ...inSlot(parts.counts, SLOT.counts)];
  const bank = new Bank(head);
  const sounds = bank.allSounds();
  const byHeader = new Map<number, string>();
  for (const tie of parts.ties)
    for (const { header } of soundsTiedBy(bank, sounds, tie)) byHeader.set(header, tie.fileName);
  return [...head, ...[...byHeader].flatMap(([header, name]) => inSlot(name, header))];
}
