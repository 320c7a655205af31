import { extensionOf } from '../../../base/file-names';
import { hexOffset } from '../../../base/numbers';
import { readIfThere } from '../../../kit/containers/neighbours';
import { withoutSectorFraming } from '../../../kit/containers/raw-disc';
import { isRip, loadRip } from '../../../kit/containers/rip';
import type { Folder } from '../../../model/archive';
import { InputError } from '../../../model/diagnostic';
import type { BankChoice, BankSupport } from '../../../model/format';
import type { BankEntry } from '../../../model/instruments';
import type { BankFile, NamedFile, Song } from '../../../model/song';
import {
  ANY_NUMBER,
  chosenNumbers,
  filesFor,
  numberBanks,
  slotByName,
  toneFilesOf,
} from '../bank/bank-numbers';
import { EFFECT_EXTENSION, effectFaultsOf } from '../bank/effect-files';
import { faultsOf, isToneBank, readToneBank, scanForToneBanks } from '../bank/tone-bank';
import { FM_REACH } from '../bank/wave';
import { soundRamOf, SSF } from '../container/load';
import { readSoundRam } from '../container/sound-ram';
import { chosenEffects, effectsBeside, isEffectName, withEffects } from './effects';

/** Best first. */
const TONE_EXTENSIONS = ['ton', 'bin'];
/** How many of the tone banks inside another file are offered. */
const MOST_OFFERED = 256;

async function tonesBeside(fileName: string, folder: Folder): Promise<BankFile[]> {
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
  return bank.length === 1 ? [{ ...bank[0], slot: ANY_NUMBER }] : bank;
}

async function find(_song: Song, fileName: string, folder: Folder): Promise<BankChoice | undefined> {
  const bank = await tonesBeside(fileName, folder);
  return bank.length > 0 ? withEffects({ bank }, await effectsBeside(fileName, folder)) : undefined;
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
  const { toneBanks, effects, settings } = readSoundRam(soundRamOf(await loadRip(SSF, bytes, folder)));
  const files = toneBanks.map((file) => ({ ...file, name: `${name}: ${file.name}` }));
  const matching = filesFor(files, wanted);
  const others = files.filter((file) => matching.length > 1 || file !== matching[0]);
  return [
    ...(matching.length > 0 ? [matching] : []),
    ...others.map((file) => [{ ...file, slot: ANY_NUMBER }]),
  ].map((bank) => ({ bank: [...bank, ...effects], settings }));
}

async function toneChoices(song: Song, files: readonly NamedFile[], folder: Folder): Promise<BankChoice[]> {
  const wanted = chosenNumbers(song);
  const loose = files.filter(({ bytes }) => isToneBank(bytes));
  const choices: BankChoice[] = [];
  if (loose.length > 0) {
    const beside = await effectsBeside(loose[0].name, folder);
    const own = { bank: song.bank.filter(({ isEffect }) => isEffect) };
    choices.push(withEffects({ bank: numberBanks(loose, wanted) }, own.bank.length > 0 ? own : beside));
  }
  for (const file of files)
    if (!loose.includes(file)) choices.push(...(await choicesInside(file, wanted, folder)));
  if (choices.length > 0) return choices;
  throw new InputError(`There is no Saturn tone bank in ${files.map(({ name }) => name).join(' or ')}.`);
}

/** For an effect program that is chosen alone: the song's own tone banks, those named after it, or any beside it. */
async function impliedTones(song: Song, { name }: NamedFile, folder: Folder): Promise<BankChoice[]> {
  const bank = song.bank.length > 0 ? song.bank : await tonesBeside(name, folder);
  if (bank.length > 0) return [{ bank }];
  const names = (await folder.list()).filter((each) => extensionOf(each) === 'ton').sort();
  const files = await Promise.all(names.slice(0, MOST_OFFERED).map((each) => readIfThere(folder, each)));
  const choices = files.flatMap((file) =>
    file && isToneBank(file.bytes) ? { bank: numberBanks([file], []) } : [],
  );
  if (choices.length > 0) return choices;
  throw new InputError(
    `${name} is an effect program, which holds no instruments. Choose a tone bank with it.`,
  );
}

/** Effect programs among the files take the place of any that come with the tone banks. */
async function fromFiles(song: Song, files: readonly NamedFile[], folder: Folder): Promise<BankChoice[]> {
  const programs = files.filter(({ name }) => isEffectName(name));
  if (programs.length === 0) return toneChoices(song, files, folder);
  const effects = chosenEffects(programs);
  const others = files.filter((file) => !programs.includes(file));
  const choices =
    others.length > 0
      ? await toneChoices(song, others, folder)
      : await impliedTones(song, programs[0], folder);
  return choices.map(({ bank, settings }) => withEffects({ bank: toneFilesOf(bank), settings }, effects));
}

/** A file that the song never chooses stays as an empty one, since their count decides how programs are numbered. */
function trim(song: Song): BankFile[] {
  const used = filesFor(song.bank, chosenNumbers(song));
  return song.bank.map((file) => {
    if (file.isEffect) return file;
    const bank = used.includes(file) ? readToneBank(file.bytes) : undefined;
    const hasFm = bank?.voices.some(({ layers }) => layers.some(({ fmDepth }) => fmDepth > 0));
    const size = (bank?.size ?? 0) + (hasFm ? 2 * (FM_REACH + 1) : 0);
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
  extensions: [...TONE_EXTENSIONS, EFFECT_EXTENSION, 'ssf', 'minissf', 'ssflib'],
  find,
  fromFiles,
  check: ({ bank }) => [...faultsOf(toneFilesOf(bank)), ...effectFaultsOf(bank)],
  trim,
  open,
};
