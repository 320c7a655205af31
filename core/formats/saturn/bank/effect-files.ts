import { extensionOf } from '../../../base/file-names';
import type { Diagnostic } from '../../../model/diagnostic';
import type { EffectPanel } from '../../../model/format';
import type { BankFile, NamedFile, Song } from '../../../model/song';
import { EFFECT_PROGRAM, NO_PROGRAM } from '../layout/settings';
import { ANY_NUMBER, chosenNumbers, toneBankFor, toneFilesOf } from './bank-numbers';
import { type EffectProgram, EXB, readEffectProgram, whyNoProgram } from './effect-program';
import { readToneBank } from './tone-bank';

/** A program's slot is the number by which CC91 chooses it, or ANY_NUMBER. This slot has the returns that a game sets. */
export const MIXER_SLOT = -2;
export const PROGRAM_NUMBERS = 16;
export const EFFECT_EXTENSION = 'exb';

/** How the game leaves the DSP before it starts a song. */
export interface EffectSetUp {
  /** By number. */
  readonly programs: readonly (EffectProgram | undefined)[];
  readonly first: EffectProgram | undefined;
  readonly mixer: Uint8Array | undefined;
}

export const programFile = (file: NamedFile, slot: number): BankFile => ({ ...file, slot, isEffect: true });

export function mixerFile(returns: ArrayLike<number>): BankFile {
  return { name: "the game's mixer", bytes: Uint8Array.from(returns), slot: MIXER_SLOT, isEffect: true };
}

export function effectFileIn(files: readonly BankFile[], wanted: number): BankFile | undefined {
  return files.find(({ slot, isEffect }) => isEffect && slot === wanted);
}

/** Where no mixer comes with the programs, the first of the song's first tone bank is taken. */
export function effectSetUpOf(song: Song, firstProgram: number): EffectSetUp | undefined {
  const { bank } = song;
  if (!bank.some(({ isEffect }) => isEffect)) return undefined;
  const programs = Array.from({ length: PROGRAM_NUMBERS }, (_, number) => {
    const file = effectFileIn(bank, number) ?? effectFileIn(bank, ANY_NUMBER);
    return file && readEffectProgram(file.bytes);
  });
  const ownMixer = (): Uint8Array | undefined =>
    chosenNumbers(song)
      .flatMap((number) => toneBankFor(bank, number) ?? [])
      .at(0)
      ?.mixerAt(0);
  return {
    programs,
    first: firstProgram < 0 ? undefined : programs[firstProgram],
    mixer: effectFileIn(bank, MIXER_SLOT)?.bytes ?? ownMixer(),
  };
}

/** A loose program goes by its file's name, and one in a rip by the name inside it, if it has one. */
function nameOfProgram({ name, bytes, slot }: BankFile): string {
  const own = /^[ -~]*/.exec(String.fromCharCode(...bytes.subarray(0, EXB.ringCode)))?.[0];
  return extensionOf(name) === EFFECT_EXTENSION || !own ? name : `${slot}: ${own}`;
}

/** Undefined if the song has no program, and its tone banks would send nothing to one. */
export function effectPanelOf({ bank }: Song, firstProgram: number): EffectPanel | undefined {
  const programs = bank.filter(
    ({ isEffect, slot, bytes }) => isEffect && slot !== MIXER_SLOT && readEffectProgram(bytes),
  );
  if (programs.length === 0) {
    const voices = toneFilesOf(bank).flatMap(({ bytes }) => readToneBank(bytes)?.voices ?? []);
    const remark =
      'This song plays dry, since it has no effect program. Choose an .EXB file together with its tone bank, or put one beside it under its name.';
    return voices.some(({ layers }) => layers.some(({ sendLevel }) => sendLevel > 0))
      ? { settings: [], remark }
      : undefined;
  }
  const choices = programs.map(
    (file) =>
      [file.slot === ANY_NUMBER ? Math.max(0, firstProgram) : file.slot, nameOfProgram(file)] as const,
  );
  const current = choices.find(([number]) => number === firstProgram);
  const none = [current ? NO_PROGRAM : firstProgram, 'No program at the start'] as const;
  return { name: current?.[1], settings: [{ ...EFFECT_PROGRAM, choices: [none, ...choices] }] };
}

function faultOf({ name, bytes }: NamedFile): string | undefined {
  const reason = whyNoProgram(bytes);
  if (reason !== undefined) return `${name} is not a Saturn effect program, and is left out: ${reason}.`;
  if (bytes[EXB.tableCount] === 0) return undefined;
  return `The effect program ${name} has tables, which are not loaded, so it may sound wrong.`;
}

export function effectFaultsOf(files: readonly BankFile[]): Diagnostic[] {
  return files
    .filter(({ isEffect, slot }) => isEffect && slot !== MIXER_SLOT)
    .flatMap((file) => faultOf(file) ?? [])
    .map((message) => ({ severity: 'warning', offset: 0, size: 0, message }));
}
