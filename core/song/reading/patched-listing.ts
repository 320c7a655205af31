import { rowIndexAt } from '../../kit/listing/lookup';
import type { Format } from '../../model/format';
import type { Listing } from '../../model/listing';

/**
 * What decoding `after` would give, made from the decoded listing of `before`, with which it shares the other rows.
 * Undefined unless the two differ only in commands that stand alone.
 */
export function patchedListing(
  format: Format,
  listing: Listing,
  before: Uint8Array,
  after: Uint8Array,
): Listing | undefined {
  if (!format.loneCommandAt || before.length !== after.length || listing.isPartial) return undefined;
  // Commands that overlap, for one, are read from bytes that are not their row's.
  if (listing.diagnostics.some(({ severity }) => severity !== 'info')) return undefined;
  const rows = [...listing.rows];
  for (let at = 0; at < after.length; at++) {
    if (before[at] === after[at]) continue;
    const index = rowIndexAt(listing, at);
    const row = rows[index];
    const command = format.loneCommandAt(after, row.offset);
    if (command?.size !== row.size || format.loneCommandAt(before, row.offset)?.opcode !== row.opcode)
      return undefined;
    rows[index] = { ...row, opcode: command.opcode, values: command.values };
    at = row.offset + row.size - 1;
  }
  return { ...listing, rows };
}
