/** The index of the last item whose key is at most `value`, or -1. The keys must not fall. */
export function lastAtMost<Item>(
  items: ArrayLike<Item>,
  value: number,
  keyOf: (item: Item) => number,
): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyOf(items[middle]) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
