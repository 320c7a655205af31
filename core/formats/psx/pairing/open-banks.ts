import { baseName, findName } from '../../../base/file-names';
import { hexOffset } from '../../../base/numbers';
import type { Folder } from '../../../model/archive';
import type { BankEntry } from '../../../model/instruments';
import type { BankFile, NamedFile } from '../../../model/song';
import { hasVabMagic, readLayout, SLOT } from '../bank/vab';
import { findBanks } from '../container/scan';

/** A header that has no samples after it takes those of the VB beside it, if there is one. */
async function withBody(file: NamedFile, folder: Folder): Promise<BankFile[]> {
  const header = { ...file, slot: SLOT.header };
  const layout = readLayout(file.bytes);
  if (!layout || file.bytes.length >= layout.headerSize + layout.bodySize) return [header];
  const name = findName(await folder.list(), `${baseName(file.name)}.vb`);
  return name === undefined ? [header] : [header, { name, bytes: await folder.read(name), slot: SLOT.body }];
}

/** A VAB, a VH with its VB, or the banks packed inside another file. */
export async function openBanks(file: NamedFile, folder: Folder): Promise<BankEntry[]> {
  if (hasVabMagic(file.bytes)) {
    const bank = await withBody(file, folder);
    return [{ id: 'bank0', name: file.name, load: () => bank }];
  }
  return findBanks(file.bytes).map(({ offset, size }, index) => {
    const name = `${file.name} at ${hexOffset(offset)}`;
    const bytes = file.bytes.subarray(offset, offset + size);
    return { id: `bank${index}`, name, load: () => [{ name, bytes, slot: SLOT.header }] };
  });
}
