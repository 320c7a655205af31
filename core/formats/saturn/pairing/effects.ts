import { baseName, extensionOf, splitAtFirstDot } from '../../../base/file-names';
import { readIfThere } from '../../../kit/containers/neighbours';
import { sidecarOf } from '../../../kit/containers/sidecar';
import type { Folder } from '../../../model/archive';
import { InputError } from '../../../model/diagnostic';
import type { BankChoice } from '../../../model/format';
import type { BankFile, NamedFile } from '../../../model/song';
import { ANY_NUMBER, slotByName } from '../bank/bank-numbers';
import { EFFECT_EXTENSION, mixerFile, PROGRAM_NUMBERS, programFile } from '../bank/effect-files';
import { whyNoProgram } from '../bank/effect-program';

export const isEffectName = (name: string): boolean => extensionOf(name) === EFFECT_EXTENSION;

const stemOf = (name: string): string => splitAtFirstDot(name)[0].toLowerCase();

/** The folder's one program that is not named after another of its files, as games have them. */
async function onlyProgram(names: readonly string[], folder: Folder): Promise<BankFile[]> {
  const taken = new Set(names.filter((name) => !isEffectName(name)).map(stemOf));
  const free = names.filter((name) => isEffectName(name) && !taken.has(stemOf(name)));
  const file = free.length === 1 ? await readIfThere(folder, free[0]) : undefined;
  if (!file || whyNoProgram(file.bytes) !== undefined) return [];
  const guess =
    `The effect program ${file.name} is a guess: it is the only one in the folder that belongs to no other file. ` +
    'If it sounds wrong, choose another with the tone bank, or switch the effects off.';
  return [{ ...programFile(file, ANY_NUMBER), guess }];
}

/** The effects beside a sequence or a tone bank: `song.exb`, or `song.1.exb` for number 1, as their sidecar sets them up. */
export async function effectsBeside(fileName: string, folder: Folder): Promise<BankChoice> {
  const names = await folder.list();
  const programs: BankFile[] = [];
  for (const name of names.filter(isEffectName)) {
    const slot = slotByName(name, fileName);
    const file = slot === undefined ? undefined : await readIfThere(folder, name);
    if (file && slot !== undefined) programs.push(programFile(file, slot));
  }
  if (programs.length === 0) return { bank: await onlyProgram(names, folder) };
  const { settings, returns } = await sidecarOf(baseName(fileName), folder);
  return { bank: returns ? [...programs, mixerFile(returns)] : programs, settings };
}

/** One program answers to every number. Several take the numbers that their names end in, or else count from 0. */
export function chosenEffects(files: readonly NamedFile[]): BankChoice {
  for (const { name, bytes } of files) {
    const reason = whyNoProgram(bytes);
    if (reason !== undefined) throw new InputError(`${name} is not a Saturn effect program: ${reason}.`);
  }
  const named = files.map(({ name }) => Number(/\.(\d+)$/.exec(baseName(name))?.[1] ?? NaN));
  const byName = named.every((number) => number < PROGRAM_NUMBERS);
  const bank = files.map((file, index) =>
    programFile(file, files.length === 1 ? ANY_NUMBER : byName ? named[index] : index),
  );
  return { bank, settings: { effectProgram: Math.max(0, bank[0].slot) } };
}

export function withEffects(tones: BankChoice, effects: BankChoice): BankChoice {
  if (effects.bank.length === 0) return tones;
  return { bank: [...tones.bank, ...effects.bank], settings: { ...tones.settings, ...effects.settings } };
}
