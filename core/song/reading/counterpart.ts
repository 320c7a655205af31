import type { Listing, Row } from '../../model/listing';

/** Padding and derived rows come and go with an edit, so the rows below it can be out by a few. */
export const SLIPS = [0, -1, 1, -2, 2];

/** Pointers and the sizes in a header change with edits elsewhere. */
function isAlike(a: Row, b: Row | undefined): boolean {
  if (a === b) return true;
  if (a.opcode !== b?.opcode || a.size !== b.size) return false;
  if (a.targets || a.opcode.kind === 'header') return true;
  return a.values.every((value, index) => value === b.values[index]);
}

/** Gives the index of a row in the listing that one edit has made of `before`, or of the row that has taken its place. */
export function counterpartFinder(before: Listing, after: Listing): (index: number) => number {
  const firstChanged = before.rows.findIndex((row, at) => !isAlike(row, after.rows.at(at)));
  return (index) => {
    if (firstChanged < 0 || index < firstChanged) return index;
    const shifted = index + after.rows.length - before.rows.length;
    const found = SLIPS.map((slip) => shifted + slip).find(
      (candidate) => candidate >= firstChanged && isAlike(before.rows[index], after.rows.at(candidate)),
    );
    return found ?? Math.min(after.rows.length - 1, Math.max(firstChanged, Math.min(index, shifted)));
  };
}
