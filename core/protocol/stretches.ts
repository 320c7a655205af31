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
  const isAt = (item: Item, at: number): boolean =>
    at >= 0 && at < earlier.length && isSame(item, earlier[at]);
  const growth = items.length - earlier.length;
  const stretches: Stretch[] = [];
  let last: Stretch | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (last?.from !== undefined && isAt(item, last.from + last.count)) {
      last.count++;
      continue;
    }
    const from = isAt(item, index) ? index : isAt(item, index - growth) ? index - growth : undefined;
    if (last && last.from === undefined && from === undefined) last.count++;
    else stretches.push((last = { from, count: 1 }));
  }
  return stretches;
}
