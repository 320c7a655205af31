import { hexOffset } from '../../../base/numbers';
import type { Folder } from '../../../model/archive';
import type { BankEntry } from '../../../model/instruments';
import type { NamedFile } from '../../../model/song';
import { hasVabMagic, SLOT } from '../bank/vab';
import { filesOf, findPackedBanks } from '../container/packed-banks';
import { completed, searchable } from './choose';

/** A VAB, a VH with its VB, or the banks packed inside a rip or another file. */
export async function openBanks(file: NamedFile, folder: Folder): Promise<BankEntry[]> {
  const bytes = await searchable(file, folder);
  const packed = findPackedBanks(bytes);
  if (hasVabMagic(file.bytes) && packed.length <= 1) {
    const bank = (await completed(file, folder)) ?? [{ ...file, slot: SLOT.header }];
    return [{ id: 'bank0', name: file.name, load: () => bank }];
  }
  return packed.map((bank, index) => {
    const name = `${file.name} at ${hexOffset(bank.offset)}`;
    return { id: `bank${index}`, name, load: () => filesOf(bank, bytes, name) };
  });
}
