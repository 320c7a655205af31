import { computed, signal } from '@preact/signals';
import { lastAtMost } from '../../core/base/lookup';
import { rowIndexAt } from '../../core/kit/listing/lookup';
import { type ByteRange, ListingSearch } from '../../core/song/reading/search';
import { passesFilter, selection, showBytes } from './selection';
import { shown } from './song';

export const query = signal('');

const search = computed(() => shown.value && new ListingSearch(shown.value.describer));

export const matches = computed((): ByteRange[] => {
  const listing = shown.value?.listing;
  if (!listing || !search.value) return [];
  return search.value
    .find(query.value)
    .filter(({ offset }) => passesFilter(listing.rows[rowIndexAt(listing, offset)]));
});

export const matchedRows = computed((): ReadonlySet<number> => {
  const listing = shown.value?.listing;
  return new Set(listing && matches.value.map(({ offset }) => rowIndexAt(listing, offset)));
});

/** The index of the last match that starts at or before an offset, or -1. */
export function matchBefore(offset: number): number {
  return lastAtMost(matches.value, offset, (match) => match.offset);
}

/** Goes round at the ends. Direction 0 stays on a match that the selection starts with. */
export function showMatch(direction: 1 | 0 | -1): void {
  const count = matches.value.length;
  if (count === 0) return;
  const start = selection.value?.start ?? -1;
  const index = direction === 1 ? matchBefore(start) + 1 : matchBefore(start - 1) + 1 + direction;
  showBytes(matches.value[(index + count) % count]);
}
