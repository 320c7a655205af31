import { baseName, extensionOf } from '../../base/file-names';
import { hexOffset } from '../../base/numbers';
import { withoutSectorFraming } from '../../kit/containers/raw-disc';
import { isRip, loadRip } from '../../kit/containers/rip';
import type { Folder } from '../../model/archive';
import { InputError } from '../../model/diagnostic';
import type { BankChoice, BankSupport } from '../../model/format';
import type { BankEntry } from '../../model/instruments';
import type { BankFile, NamedFile, Song } from '../../model/song';
import { ANY_NUMBER, chosenNumbers, filesFor, numberBanks, TONE_BANK_NUMBERS } from './bank/bank-numbers';
import { faultsOf, isToneBank, readToneBank, scanForToneBanks } from './bank/tone-bank';
import { soundRamOf, SSF } from './container/load';
import { readSoundRam } from './container/sound-ram';

/** Best first. */
const TONE_EXTENSIONS = ['ton', 'bin'];
/** How many of the tone banks inside another file are offered. */
const MOST_OFFERED = 256;

/** The slot that a file's name gives it as the bank of a sequence: `song.ton`, or `song.3.ton` for number 3. */
function slotByName(name: string, sequenceName: string): number | undefined {
  const [base, wanted] = [baseName(name).toLowerCase(), baseName(sequenceName).toLowerCase()];
  if (base === wanted) return ANY_NUMBER;
  const number =
    baseName(base) === wanted && /^\d+$/.test(extensionOf(base)) ? Number(extensionOf(base)) : NaN;
  return number < TONE_BANK_NUMBERS ? number : undefined;
}

async function find(_song: Song, fileName: string, folder: Folder): Promise<BankChoice | undefined> {
  const names = await folder.list();
  const bank: BankFile[] = [];
  for (const name of TONE_EXTENSIONS.flatMap((wanted) =>
    names.filter((each) => extensionOf(each) === wanted),
  )) {
    const slot = slotByName(name, fileName);
    if (name === fileName || slot === undefined || bank.some((file) => file.slot === slot)) continue;
    const bytes = await folder.read(name);
    if (isToneBank(bytes)) bank.push({ name, bytes, slot });
  }
  if (bank.length === 0) return undefined;
  return { bank: bank.length === 1 ? [{ ...bank[0], slot: ANY_NUMBER }] : bank };
}

/** The choices that a file offers which is not itself a tone bank. */
async function choicesInside(
  { name, bytes }: NamedFile,
  wanted: number[],
  folder: Folder,
): Promise<BankChoice[]> {
  if (!isRip(SSF, bytes)) {
    return scanForToneBanks(withoutSectorFraming(bytes), MOST_OFFERED).map((found) => ({
      bank: [{ name: `${name} at ${hexOffset(found.offset)}`, bytes: found.bytes, slot: ANY_NUMBER }],
    }));
  }
  const { toneBanks, settings } = readSoundRam(soundRamOf(await loadRip(SSF, bytes, folder)));
  const files = toneBanks.map((file) => ({ ...file, name: `${name}: ${file.name}` }));
  const matching = filesFor(files, wanted);
  const others = files.filter((file) => matching.length > 1 || file !== matching[0]);
  return [
    ...(matching.length > 0 ? [matching] : []),
    ...others.map((file) => [{ ...file, slot: ANY_NUMBER }]),
  ].map((bank) => ({ bank, settings }));
}

async function fromFiles(song: Song, files: readonly NamedFile[], folder: Folder): Promise<BankChoice[]> {
  const wanted = chosenNumbers(song);
  const loose = files.filter(({ bytes }) => isToneBank(bytes));
  const choices: BankChoice[] = loose.length > 0 ? [{ bank: numberBanks(loose, wanted) }] : [];
  for (const file of files)
    if (!loose.includes(file)) choices.push(...(await choicesInside(file, wanted, folder)));
  if (choices.length > 0) return choices;
  throw new InputError(`There is no Saturn tone bank in ${files.map(({ name }) => name).join(' or ')}.`);
}

/** A file that the song never chooses stays as an empty one, since their count decides how programs are numbered. */
function trim(song: Song): BankFile[] {
  const used = filesFor(song.bank, chosenNumbers(song));
  return song.bank.map((file) => {
    const size = used.includes(file) ? (readToneBank(file.bytes)?.size ?? 0) : 0;
    return size < file.bytes.length ? { ...file, bytes: file.bytes.subarray(0, size) } : file;
  });
}

async function open(file: NamedFile, folder: Folder): Promise<BankEntry[]> {
  const choices = isToneBank(file.bytes)
    ? [{ bank: numberBanks([file], []) }]
    : await choicesInside(file, [], folder);
  return choices.map(({ bank }, index) => ({ id: `bank${index}`, name: bank[0].name, load: () => bank }));
}

export const BANKS: BankSupport = {
  standIn: 'shared',
  extensions: [...TONE_EXTENSIONS, 'ssf', 'minissf', 'ssflib'],
  find,
  fromFiles,
  check: ({ bank }) => faultsOf(bank),
  trim,
  open,
};
