import { InputError } from '../../../model/diagnostic';
import type { BankFile, NamedFile } from '../../../model/song';
import { itemCount, itemWord } from '../bank/offset-table';
import { Bank, KEY_COUNT, type SampleReference, SBNK_SLOT } from '../bank/sbnk';
import { slotInName } from '../container/loose-names';
import { WAVE_SLOTS } from '../container/sdat-lists';

/** Enough of a bank to tell its wave archives apart. */
const PROGRAMS_EXAMINED = 1024;

function samplesUsedBy(sbnk: BankFile): SampleReference[] {
  const bank = new Bank([sbnk]);
  const samples = new Set<SampleReference>();
  for (let program = 0; program < Math.min(itemCount(sbnk.bytes), PROGRAMS_EXAMINED); program++) {
    for (let key = 0; key < KEY_COUNT; key++) {
      const sample = bank.regionFor(program, key)?.sample;
      if (sample) samples.add(sample);
    }
  }
  return [...samples];
}

/** Every way of adding some files to free slots. The first keeps their order. */
function placements(placed: readonly BankFile[], files: readonly NamedFile[]): BankFile[][] {
  if (files.length === 0) return [[...placed].sort((a, b) => a.slot - b.slot)];
  const free = [...new Array<undefined>(WAVE_SLOTS).keys()].filter(
    (slot) => !placed.some((file) => file.slot === slot),
  );
  return free.flatMap((slot) => placements([...placed, { ...files[0], slot }], files.slice(1)));
}

/**
 * A bank with its wave archives in the slots that their names give, and the rest in order. A file picker loses the
 * order, so if that one leaves samples missing and another does not, the other is taken.
 */
export function withWaveArchives(file: NamedFile, waves: readonly NamedFile[]): BankFile[] {
  if (waves.length > WAVE_SLOTS) {
    throw new InputError(`A bank has at most ${WAVE_SLOTS} wave archives, but ${waves.length} were given.`);
  }
  const sbnk = { ...file, slot: SBNK_SLOT };
  const named = [sbnk];
  const unnamed: NamedFile[] = [];
  for (const wave of waves) {
    const slot = slotInName(wave.name);
    if (slot === undefined || named.some((other) => other.slot === slot)) unnamed.push(wave);
    else named.push({ ...wave, slot });
  }
  const samples = samplesUsedBy(sbnk);
  const isComplete = (files: readonly BankFile[]): boolean =>
    samples.every(({ slot, index }) =>
      files.some((wave) => wave.slot === slot && itemWord(wave.bytes, index) !== 0),
    );
  const candidates = placements(named, unnamed);
  return candidates.find(isComplete) ?? candidates[0];
}
