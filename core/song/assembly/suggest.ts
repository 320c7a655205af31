import { quoted } from '../../base/quoted';

const LONGEST_NAME = 64;

/** The insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      current[j] = Math.min(
        change,
        previous[j] + 1,
        current[j - 1] + 1,
        isSwap ? twoBack[j - 2] + 1 : change,
      );
    }
    [twoBack, previous] = [previous, current];
  }
  return previous[b.length];
}

/** Finds the name that a misspelt word stands for. It gives up once it has worked long, so time stays linear. */
export class Suggester {
  /** Pairs of characters that may still be compared. */
  private budget = 1_000_000;

  /** A sentence with a leading space, or nothing if no name is near. */
  didYouMean(word: string, names: readonly string[]): string {
    if (this.budget <= 0 || word.length > LONGEST_NAME) return '';
    const wanted = word.toLowerCase();
    let best: string | undefined;
    let bestDistance = word.length <= 4 ? 2 : 3;
    for (const name of names) {
      if (--this.budget <= 0) break;
      if (Math.abs(name.length - word.length) >= bestDistance) continue;
      this.budget -= name.length * word.length;
      const distance = editDistance(wanted, name.toLowerCase());
      if (distance < bestDistance) [best, bestDistance] = [name, distance];
    }
    return best === undefined ? '' : ` Did you mean ${quoted(best)}?`;
  }
}
