import type { Label, Listing, Row } from '../../model/listing';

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

const offsetOf = (item: Row | Label): number => item.offset;

/** The index of the row that holds this byte; past the end, the last row; with no rows, -1. */
export function rowIndexAt(listing: Listing, offset: number): number {
  return lastAtMost(listing.rows, offset, offsetOf);
}

/** The nearest label at or before an offset. */
export function labelBefore(listing: Listing, offset: number): Label | undefined {
  const index = lastAtMost(listing.labels, offset, offsetOf);
  return index < 0 ? undefined : listing.labels[index];
}
