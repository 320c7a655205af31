import type { CommandSummary, Outcome, Spread, Tally } from '../../model/trace';

/** An outcome, with the command that had it. */
export interface Fact {
  readonly tick: number;
  readonly offset: number;
  readonly outcome: Outcome;
}

export type OpenSummary = { -readonly [Key in keyof CommandSummary]: CommandSummary[Key] };

const VALUES_KEPT = 4;

function tallied(tally: Tally | undefined, isYes: boolean): Tally {
  return { yes: (tally?.yes ?? 0) + Number(isYes), of: (tally?.of ?? 0) + 1 };
}

function spread(earlier: Spread | undefined, value: number): Spread {
  if (!earlier) return { least: value, most: value, first: [value], count: 1 };
  const { least, most, first, count } = earlier;
  return {
    least: Math.min(least, value),
    most: Math.max(most, value),
    first: count < VALUES_KEPT ? [...first, value] : first,
    count: count + 1,
  };
}

/** Adds an outcome that has to do with values to the summary of its command. */
export function tally(summary: OpenSummary, outcome: Outcome): void {
  switch (outcome.type) {
    case 'branch':
      summary.taken = tallied(summary.taken, outcome.taken);
      break;
    case 'test': {
      const { test } = summary;
      const [left, right] = [spread(test?.left, outcome.left), spread(test?.right, outcome.right)];
      summary.test = { ...tallied(test, outcome.result), left, right };
      break;
    }
    case 'draw':
      summary.drawn = spread(summary.drawn, outcome.value);
      break;
    case 'read':
      summary.read = spread(summary.read, outcome.value);
      break;
    case 'write':
      summary.written = spread(summary.written, outcome.value);
      break;
    default:
  }
}

/**
 * The facts of one pass. Finding a loop takes a run past its end, where only the commands that are new count:
 * the jump that closes the loop is one.
 */
export function factsOfPass(facts: readonly Fact[], endTick: number): Fact[] {
  const firstTicks = new Map<number, number>();
  return facts.filter(({ tick, offset }) => {
    if (!firstTicks.has(offset)) firstTicks.set(offset, tick);
    return tick < endTick || firstTicks.get(offset) === tick;
  });
}

/** By variable that is written before it is read: the offset of the command that writes it. */
export function overwrittenVariables(facts: readonly Fact[]): Record<number, number> {
  const used = new Set<number>();
  const overwritten: Record<number, number> = {};
  for (const { offset, outcome } of facts) {
    if ((outcome.type !== 'read' && outcome.type !== 'write') || used.has(outcome.variable)) continue;
    used.add(outcome.variable);
    if (outcome.type === 'write') overwritten[outcome.variable] = offset;
  }
  return overwritten;
}
