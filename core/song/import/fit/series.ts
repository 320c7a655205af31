import { lastAtMost } from '../../../base/lookup';
import type { Score } from '../../../model/score';

/** A value over time, in order of tick. Where several points share a tick, the last counts. */
export type Series = readonly Point[];

export interface Point {
  readonly tick: number;
  readonly value: number;
}

/** The index of the point in force at a tick, or -1. */
export const indexAt = (series: Series, tick: number): number =>
  lastAtMost(series, tick, (point) => point.tick);

export function valueAt(series: Series, tick: number, initial: number): number {
  return series[indexAt(series, tick)]?.value ?? initial;
}

/** A series made from others, with a point wherever one of them has. */
export function combined(
  sources: readonly (readonly [series: Series, initial: number])[],
  combine: (...values: number[]) => number,
): Series {
  const ticks = [...new Set(sources.flatMap(([series]) => series.map(({ tick }) => tick)))].sort(
    (a, b) => a - b,
  );
  return ticks.map((tick) => ({
    tick,
    value: combine(...sources.map(([series, initial]) => valueAt(series, tick, initial))),
  }));
}

/** Keeps only the points that change something, and restates at the loop's start a value that the loop changes. */
export function settled(series: Series, initial: number, loop: Score['loop']): Series {
  const points: Point[] = [];
  series.forEach((point, index) => {
    if (series.at(index + 1)?.tick === point.tick || (loop && point.tick >= loop.endTick)) return;
    if (point.value !== (points.at(-1)?.value ?? initial)) points.push(point);
  });
  if (!loop) return points;
  const index = indexAt(points, loop.startTick);
  const opening = index < 0 ? { tick: -1, value: initial } : points[index];
  if (opening.tick < loop.startTick && opening.value !== (points.at(-1)?.value ?? initial))
    points.splice(index + 1, 0, { tick: loop.startTick, value: opening.value });
  return points;
}
