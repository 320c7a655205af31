import { hasText } from '../../../base/bytes';
import type { BankFile } from '../../../model/song';
import { claimedCount, itemCount, TABLE_START } from './offset-table';
import { type Bank, type SampleReference, SBNK_SLOT } from './sbnk';

/** What is wrong with the header of an SBNK or SWAR. */
export function fileFault({ name, bytes, slot }: BankFile): string | undefined {
  const [magic, items] = slot === SBNK_SLOT ? ['SBNK', 'programs'] : ['SWAR', 'samples'];
  if (!hasText(bytes, 0, magic)) return `${name} does not start with "${magic}", so it may not be one.`;
  if (bytes.length < TABLE_START) return `${name} ends inside its header.`;
  if (claimedCount(bytes) > itemCount(bytes))
    return `${name} claims ${claimedCount(bytes)} ${items}, but has room for ${itemCount(bytes)}.`;
  return undefined;
}

/** Why a sample that a program needs cannot be played whole. */
export function sampleFault(bank: Bank, sample: SampleReference, program: number): string | undefined {
  const { slot, index } = sample;
  const archive = bank.fileIn(slot);
  if (!archive) return `The bank has no wave archive in slot ${slot}, so the notes that need it are silent.`;
  const wave = bank.waveOf(sample);
  if (!wave) return `${archive.name} has no sample ${index}, which program ${program} needs.`;
  return wave.isCut
    ? `${archive.name} ends inside sample ${index}, which program ${program} needs.`
    : undefined;
}
