import { LIMITS } from '../../../model/limits';
import type { BankFile } from '../../../model/song';
import { hasVabMagic, readLayout, SLOT, type VabLayout } from '../bank/vab';
import { BodyFinder } from './bodies';
import { magicOffsets } from './magics';

const SECTOR_BYTES = 2048;

/** A bank inside other data. */
export interface PackedBank {
  /** Of its header. */
  readonly offset: number;
  readonly layout: VabLayout;
  /** Absent if its samples are nowhere near. */
  readonly bodyOffset?: number;
}

/** The banks inside other data, each with its samples wherever they lie. */
export function findPackedBanks(
  bytes: Uint8Array,
  magics: readonly number[] = magicOffsets(bytes),
): PackedBank[] {
  const starts = magics.filter((at) => hasVabMagic(bytes, at)).slice(0, LIMITS.songsPerFile);
  const finder = new BodyFinder(bytes);
  const headers = starts.flatMap((offset, index) => {
    const layout = readLayout(bytes.subarray(offset, starts.at(index + 1)));
    return layout && layout.blockCount > 0 ? [{ offset, layout, end: offset + layout.headerSize }] : [];
  });
  // Samples that follow a lone header are claimed first, so that no other takes them. A run of headers goes in turn.
  const claimed = headers.map(({ offset, layout, end }, index) =>
    index > 0 && offset - headers[index - 1].end < SECTOR_BYTES ? undefined : finder.findAt(end, layout),
  );
  return headers.map(({ offset, layout, end }, index) => {
    const found = claimed[index] ?? finder.findAt(end, layout) ?? finder.search(end, layout);
    return { offset, layout, bodyOffset: found ?? (finder.mostlyFits(end, layout) ? end : undefined) };
  });
}

export function isWhole({ offset, layout, bodyOffset }: PackedBank): boolean {
  return bodyOffset === offset + layout.headerSize;
}

/** Views of a packed bank: one VAB, a VH and its VB, or a VH alone. */
export function filesOf(bank: PackedBank, bytes: Uint8Array, name: string): BankFile[] {
  const { offset, bodyOffset, layout } = bank;
  const headerEnd = offset + layout.headerSize + (isWhole(bank) ? layout.bodySize : 0);
  const header = { name, slot: SLOT.header, bytes: bytes.subarray(offset, headerEnd) };
  if (bodyOffset === undefined || isWhole(bank)) return [header];
  const body = bytes.subarray(bodyOffset, bodyOffset + layout.bodySize);
  return [header, { name: `the samples of ${name}`, slot: SLOT.body, bytes: body }];
}
