import { lastAtMost } from '../../base/lookup';
import type { Diagnostic } from '../../model/diagnostic';

/** For a file whose songs lie one after another from `starts`: the problems of its header and of the song at `own`. */
export function problemsOfSongAt(
  starts: readonly number[],
  own: number,
  all: readonly Diagnostic[],
): Diagnostic[] {
  const sorted = starts.toSorted((a, b) => a - b);
  return all.filter(({ offset }) => {
    const index = lastAtMost(sorted, offset, (start) => start);
    return index < 0 || sorted[index] === own;
  });
}
