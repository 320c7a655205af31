import type { Label, Listing } from '../../model/listing';

/** A listing of assembled text, with the text's labels in place of those that the decoder made up. */
export function withAuthorLabels(listing: Listing, authored: readonly Label[]): Listing {
  const places = new Set([...listing.rows, ...listing.labels].map(({ offset }) => offset));
  const kept = authored.filter(({ offset }) => places.has(offset));
  const named = new Set(kept.map(({ offset }) => offset));
  const taken = new Set(kept.map(({ name }) => name));
  const madeUp = listing.labels
    .filter(({ offset }) => !named.has(offset))
    .map(({ offset, name }) => {
      while (taken.has(name)) name += '_';
      return { offset, name };
    });
  return { ...listing, labels: [...kept, ...madeUp].sort((a, b) => a.offset - b.offset) };
}
