import { SLIPS } from '../song/reading/counterpart';

/** Part of a list: new items, or those that an earlier list has `from` an index on. */
export interface Stretch {
  readonly from?: number;
  count: number;
}

/**
 * Describes a list by an earlier one, in linear time. An edit changes one place and the pointers past it, so an item
 * is looked for only at its own distance from the start, and from the end.
 */
export function stretchesOf<Item>(
  items: readonly Item[],
  earlier: readonly Item[],
  isSame: (a: Item, b: Item) => boolean,
): Stretch[] {
  if (earlier.length === 0) return items.length > 0 ? [{ count: items.length }] : [];
  const isAt = (item: Item, at: number): boolean =>
    at >= 0 && at < earlier.length && isSame(item, earlier[at]);
  const shifts = [...new Set([0, ...SLIPS.map((slip) => earlier.length - items.length + slip)])];
  const placeOf = (index: number): number | undefined => {
    for (const shift of shifts) if (isAt(items[index], index + shift)) return index + shift;
    return undefined;
  };
  const stretches: Stretch[] = [];
  let last: Stretch | undefined;
  for (let index = 0; index < items.length; index++) {
    if (last?.from !== undefined && isAt(items[index], last.from + last.count)) {
      last.count++;
      continue;
    }
    const from = placeOf(index);
    if (last && last.from === undefined && from === undefined) last.count++;
    else stretches.push((last = { from, count: 1 }));
  }
  return stretches;
}
