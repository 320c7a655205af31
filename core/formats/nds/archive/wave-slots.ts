import { InputError } from '../../../model/diagnostic';
import type { BankFile, NamedFile } from '../../../model/song';
import { slotInName } from './loose-names';
import { WAVE_SLOTS } from './sdat-index';

/** Puts wave archives in slots: where a name gives one, and the rest in order. */
export function placeWaveArchives(files: readonly NamedFile[]): BankFile[] {
  if (files.length > WAVE_SLOTS) {
    throw new InputError(`A bank has at most ${WAVE_SLOTS} wave archives, but ${files.length} were given.`);
  }
  const slots = new Array<NamedFile | undefined>(WAVE_SLOTS).fill(undefined);
  const unplaced: NamedFile[] = [];
  for (const file of files) {
    const slot = slotInName(file.name);
    if (slot === undefined || slots[slot]) unplaced.push(file);
    else slots[slot] = file;
  }
  return slots.flatMap((named, slot) => {
    const file = named ?? unplaced.shift();
    return file ? [{ ...file, slot }] : [];
  });
}
