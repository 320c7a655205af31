import { computed } from '@preact/signals';
import { rowIndexAt } from '../../core/kit/listing/lookup';
import type { Row } from '../../core/model/listing';
import { offsetText, shown } from './song';

/** By row index: the commands and header fields that point at it, those of the chosen song first. */
export const callersByRow = computed((): ReadonlyMap<number, readonly Row[]> => {
  const byRow = new Map<number, Row[]>();
  const listing = shown.value?.listing;
  if (!listing) return byRow;
  const pointing = listing.rows.filter(({ targets }) => targets);
  for (const row of pointing.sort((a, b) => Number(b.tracks !== 0) - Number(a.tracks !== 0))) {
    for (const target of new Set(row.targets)) {
      if (target === undefined) continue;
      const index = rowIndexAt(listing, target);
      const callers = byRow.get(index);
      if (callers) callers.push(row);
      else byRow.set(index, [row]);
    }
  }
  return byRow;
});

export function callerName({ opcode, offset }: Row): string {
  return `${opcode.mnemonic} at ${offsetText(offset)}`;
}
