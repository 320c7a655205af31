export interface TickRange {
  readonly startTick: number;
  readonly endTick: number;
}

/** A joint loop may be this many times the longest track's before the tracks count as drifting. */
const MOST_TURNS = 4;

/**
 * The loop of a song whose tracks each loop by themselves. It starts once all are inside their loops and the
 * others have ended, by `settledTick`. Tracks that would not meet again soon are cut at the longest one's turn.
 */
export function jointLoop(loops: readonly TickRange[], settledTick = 0): TickRange {
  const lengths = loops.map((loop) => loop.endTick - loop.startTick);
  const longest = Math.max(...lengths);
  const startTick = Math.max(settledTick, ...loops.map((loop) => loop.startTick));
  for (let turns = 1; turns <= MOST_TURNS; turns++) {
    const joint = turns * longest;
    if (lengths.every((length) => joint % length === 0)) return { startTick, endTick: startTick + joint };
  }
  return { startTick, endTick: startTick + longest };
}
