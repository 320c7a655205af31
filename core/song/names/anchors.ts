// A sequence stores no labels, and other tools may change it. So a label is kept with a sketch of the commands around it.
import { remembered } from '../../base/cache';
import { hexOffset } from '../../base/numbers';
import { rowIndexAt } from '../../kit/listing/lookup';
import type { Label, Listing, Row } from '../../model/listing';
import type { PlacedLabel } from './book';

/** Rows, on each side. */
const REACH = 8;
/** An insertion next to a label spoils one side, so the other has to do. */
const LEAST_MATCHES = REACH - 1;
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
const NO_ROW = '.';

/** Pointers and header fields change with any edit, so their values play no part. */
function letterOf({ opcode, values, targets }: Row): string {
  let hash = 0;
  for (const character of opcode.mnemonic) hash = Math.imul(hash, 31) + character.charCodeAt(0);
  if (opcode.kind !== 'header' && !targets) for (const value of values) hash = Math.imul(hash, 31) + value;
  return LETTERS[(Math.imul(hash, 0x9e3779b1) >>> 8) % LETTERS.length];
}

/** A letter for each row, with room at both ends. */
const sketchOf = remembered(
  (rows: Listing['rows']) => NO_ROW.repeat(REACH) + rows.map(letterOf).join('') + NO_ROW.repeat(REACH),
);

/** A letter for each of the rows before a place, and for as many from it on. */
function contextAt(listing: Listing, offset: number): string {
  const row = rowIndexAt(listing, offset);
  return sketchOf(listing.rows).slice(row, row + 2 * REACH);
}

export function placedLabel(listing: Listing, { name, offset }: Label): PlacedLabel {
  return { name, offset: hexOffset(offset), context: contextAt(listing, offset) };
}

/** Where a label is now: at the row whose surroundings fit best, and of several the nearest. */
export function findLabel(listing: Listing, { offset: written, context }: PlacedLabel): number | undefined {
  const offset = Number(written);
  const { rows } = listing;
  const isAtRow = rows.at(rowIndexAt(listing, offset))?.offset === offset;
  if (context === undefined || (isAtRow && context === contextAt(listing, offset)))
    return isAtRow ? offset : undefined;
  const sketch = sketchOf(rows);
  let best: { offset?: number; score: number } = { score: LEAST_MATCHES };
  rows.forEach((row, index) => {
    let matches = 0;
    let score = 0;
    for (let at = 0; at < 2 * REACH; at++) {
      if (sketch[index + at] !== context[at]) continue;
      matches++;
      // A label names what follows it, so that side wins a tie.
      score += at < REACH ? 1 : 1 + 1 / (2 * REACH);
    }
    const isNearer =
      best.offset === undefined || Math.abs(row.offset - offset) < Math.abs(best.offset - offset);
    if (matches >= LEAST_MATCHES && (score > best.score || (score === best.score && isNearer)))
      best = { offset: row.offset, score };
  });
  return best.offset;
}
