import { lastAtMost } from '../../base/lookup';
import type { Label, Listing, Row } from '../../model/listing';

const offsetOf = (item: Row | Label): number => item.offset;

/** The index of the row that holds this byte; past the end, the last row; with no rows, -1. */
export function rowIndexAt(listing: Listing, offset: number): number {
  return lastAtMost(listing.rows, offset, offsetOf);
}

/** The section that text typed at a row is in: the row's, or that of the nearest above it that has one. */
export function sectionAt({ rows }: Listing, row: number): string | undefined {
  if (!rows.at(0)?.opcode.section) return undefined;
  return rows.findLast(({ opcode }, index) => index <= row && opcode.section)?.opcode.section;
}

/** The nearest label at or before an offset. */
export function labelBefore(listing: Listing, offset: number): Label | undefined {
  const index = lastAtMost(listing.labels, offset, offsetOf);
  return index < 0 ? undefined : listing.labels[index];
}
