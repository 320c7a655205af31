// Most edits only change a value. They need neither the rest of the file assembled, nor any of it decoded again.
import { encode } from '../../kit/statements/encode';
import type { Format } from '../../model/format';
import type { Listing } from '../../model/listing';
import type { Statement } from '../../model/program';
import { rowStatement } from '../assembly/listing-statements';
import { patchedListing } from '../reading/patched-listing';
import { isCommand } from './flow-graph';
import type { Lines } from './program';

/**
 * Makes a change to the statements of some rows alone. Undefined unless it leaves each row its size and alters only
 * commands that stand alone; the whole file must then be assembled.
 */
export function editedInPlace(
  format: Format,
  before: Uint8Array,
  listing: Listing,
  rows: readonly number[],
  change: (lines: Lines) => Statement[],
): { bytes: Uint8Array; listing: Listing } | undefined {
  if (!format.loneCommandAt) return undefined;
  const listed = rows.map((row) => rowStatement(listing, before, row));
  const edited = change({ listed, statements: listed });
  if (edited.length !== listed.length) return undefined;

  const bytes = before.slice();
  for (const [index, statement] of edited.entries()) {
    if (statement === listed[index]) continue;
    if (statement.type !== 'command' || !isCommand(statement)) return undefined;
    const { offset, size } = listing.rows[rows[index]];
    const faults: string[] = [];
    const written = encode([statement], (_, message) => faults.push(message)).bytes;
    if (faults.length > 0 || written.length !== size) return undefined;
    bytes.set(written, offset);
  }
  const after = patchedListing(format, listing, before, bytes);
  return after && { bytes, listing: after };
}
