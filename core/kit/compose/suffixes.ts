/** The suffixes of a list of tokens, sorted. */
export interface Suffixes {
  /** Where each starts. */
  readonly starts: Int32Array;
  /** By suffix: how many tokens it shares with the one before. */
  readonly shared: Int32Array;
}

/** Sorts `from` into `to` by rank, keeping the order of equals. */
function sortByRank(from: Int32Array, to: Int32Array, ranks: Int32Array, rankCount: number): void {
  const places = new Int32Array(rankCount + 1);
  for (let at = 0; at < ranks.length; at++) places[ranks[at] + 1]++;
  for (let rank = 1; rank < rankCount; rank++) places[rank] += places[rank - 1];
  for (let index = 0; index < from.length; index++) to[places[ranks[from[index]]]++] = from[index];
}

/** Kasai's method: a suffix shares at most one token fewer than the suffix that starts just before it. */
function sharedLengths(tokens: Int32Array, starts: Int32Array, ranks: Int32Array): Int32Array {
  const shared = new Int32Array(tokens.length);
  for (let start = 0, length = 0; start < tokens.length; start++) {
    if (ranks[start] === 0) length = 0;
    else {
      const other = starts[ranks[start] - 1];
      while (start + length < tokens.length && tokens[start + length] === tokens[other + length]) length++;
      shared[ranks[start]] = length;
      length = Math.max(0, length - 1);
    }
  }
  return shared;
}

/** By prefix doubling, in n log n. Tokens must be below the length of the list, and the last must be unique. */
export function sortSuffixes(tokens: Int32Array): Suffixes {
  const size = tokens.length;
  const starts = new Int32Array(size);
  let ranks = tokens.slice();
  let spare = tokens.map((_, index) => index);
  sortByRank(spare, starts, ranks, size);
  for (let span = 1, rankCount = 0; rankCount < size; span *= 2) {
    for (let index = 0; index < size; index++) spare[index] = (starts[index] + size - (span % size)) % size;
    sortByRank(spare, starts, ranks, size);
    rankCount = 1;
    spare[starts[0]] = 0;
    for (let index = 1; index < size; index++) {
      const start = starts[index];
      const before = starts[index - 1];
      if (ranks[start] !== ranks[before] || ranks[(start + span) % size] !== ranks[(before + span) % size])
        rankCount++;
      spare[start] = rankCount - 1;
    }
    [ranks, spare] = [spare, ranks];
  }
  return { starts, shared: sharedLengths(tokens, starts, ranks) };
}
