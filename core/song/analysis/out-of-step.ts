import { plural } from '../../base/numbers';
import type { Diagnostic } from '../../model/diagnostic';
import type { Listing } from '../../model/listing';
import type { Performance } from '../../model/performance';
import type { Drift } from '../../model/trace';

/** A track that repeats by itself. */
export type TrackLoop = Pick<Drift, 'track' | 'ticks' | 'offset'>;

/** Fewer notes than this in a loop are a drone or a sound effect, which has no beat to keep. */
const FEWEST_NOTES = 2;

const dividesEvenly = (a: number, b: number): boolean => a % b === 0 || b % a === 0;

/** The length that most loops fit. Of equals, one of whole bars or beats is likelier to be meant, then the longest. */
function commonLength(loops: readonly TrackLoop[], { meter }: Performance): number {
  const isWhole = (ticks: number, unit: number): number => Number(ticks % unit === 0);
  const ranked = loops.map(({ ticks }) => ({
    ticks,
    fitting: loops.filter((other) => ticks % other.ticks === 0).length,
    roundness: [meter.beatsPerBar, 1].reduce(
      (sum, beats) => sum + isWhole(ticks, beats * meter.ticksPerQuarter),
      0,
    ),
  }));
  return ranked.sort((a, b) => b.fitting - a.fitting || b.roundness - a.roundness || b.ticks - a.ticks)[0]
    .ticks;
}

/** The tracks whose loops do not fit those of the others, so that they slip further on every turn. */
export function driftsOf(trackLoops: readonly TrackLoop[], performance: Performance): Drift[] {
  if (trackLoops.every(({ ticks }) => ticks === trackLoops[0].ticks)) return [];
  const startTick = performance.loop?.startTick ?? 0;
  const notes = new Map<number, number>();
  for (const { track, tick } of performance.notes)
    if (tick >= startTick) notes.set(track, (notes.get(track) ?? 0) + 1);
  const loops = trackLoops.filter(({ track, ticks }) => ticks > 0 && (notes.get(track) ?? 0) >= FEWEST_NOTES);
  if (loops.length < 2) return [];
  const common = commonLength(loops, performance);
  const others = loops.filter(({ ticks }) => common % ticks === 0).length;
  return loops
    .filter(({ ticks }) => !dividesEvenly(ticks, common))
    .map((loop) => ({ ...loop, common, others }));
}

function driftMessage({ tracks }: Listing, { track, ticks, common, others }: Drift): string {
  const name = tracks.find(({ index }) => index === track)?.name ?? `Track ${track}`;
  const difference = `${plural(Math.abs(ticks - common), 'tick')} ${ticks > common ? 'longer' : 'shorter'}`;
  const rest = others === 1 ? 'another track' : `${others} other tracks`;
  return `${name} loops after ${ticks} ticks, ${difference} than the ${common} of ${rest}, so it slips out of step on every turn.`;
}

export function driftDiagnostics(listing: Listing, drifts: readonly Drift[]): Diagnostic[] {
  return drifts.map((drift) => ({
    severity: 'warning',
    offset: drift.offset,
    size: 1,
    message: driftMessage(listing, drift),
  }));
}

/** Tells of a track that an edit has put out of step, or further so. Both listings are as analysed. */
export function driftNotice(before: Listing, after: Listing): string | undefined {
  const [earlier = [], drifts = []] = [before.trace?.drifts, after.trace?.drifts];
  const isKnown = ({ track, ticks, common }: Drift): boolean =>
    earlier.some((old) => old.track === track && old.ticks === ticks && old.common === common);
  const drift = drifts.find((each) => !isKnown(each));
  if (drift) return driftMessage(after, drift);
  return earlier.length > 0 && drifts.length === 0 ? 'The tracks’ loops are in step again.' : undefined;
}
