import { lastAtMost } from '../../../base/lookup';
import { decimal } from '../../../base/numbers';
import { secondsAt, timed } from '../../../kit/sequencing/time';
import { InputError } from '../../../model/diagnostic';
import { LIMITS } from '../../../model/limits';
import type { Composer, Score, Tempo } from '../../../model/score';
import type { Notices } from '../stage/notices';
import { settled } from './series';

/** How far the target's tempos may put the song out. */
const TOLERANCE = 0.005;
/** A tempo that is further off than this was not rounded, but is out of the target's range. */
const OUT_OF_RANGE = 0.02;

/** How the source's ticks become the target's. */
interface Clock {
  readonly ticksPerQuarter: number;
  readonly tempos: readonly Tempo[];
  /** Rounds a tick's whole distance from the start, so that no error builds up. */
  readonly tickOf: (tick: number) => number;
}

/** With `stretches`, notes are spaced to make up for each tempo's error, and so leave the grid. */
function clockOn(score: Score, composer: Composer, ticksPerQuarter: number, stretches: boolean): Clock {
  const ratio = ticksPerQuarter / score.ticksPerQuarter;
  let previous = { from: 0, to: 0, scale: 0 };
  const sections = score.tempos.map(({ tick, secondsPerTick }) => {
    const nearest = composer.nearestTick(secondsPerTick / ratio, ticksPerQuarter);
    const to = stretches ? previous.to + (tick - previous.from) * previous.scale : tick * ratio;
    previous = { from: tick, to, scale: stretches ? secondsPerTick / nearest : ratio };
    return { ...previous, nearest };
  });
  return {
    ticksPerQuarter,
    tempos: sections.map(({ to, nearest }) => ({ tick: Math.round(to), secondsPerTick: nearest })),
    tickOf(tick) {
      if (!stretches) return Math.round((tick * ticksPerQuarter) / score.ticksPerQuarter);
      const { from, to, scale } = sections[lastAtMost(sections, tick, (section) => section.from)];
      return Math.round(to + (tick - from) * scale);
    },
  };
}

/** The time at the end of each tempo's stretch. */
function timesOf(tempos: readonly Tempo[], endTick: number): number[] {
  const clock = timed(tempos);
  return tempos.map((_, index) => secondsAt(clock, tempos.at(index + 1)?.tick ?? endTick));
}

function keepsTime(score: Score, clock: Clock): boolean {
  const actual = timesOf(clock.tempos, clock.tickOf(score.endTick));
  return timesOf(score.tempos, score.endTick).every((seconds, index) => {
    const tick = clock.tempos[index].secondsPerTick;
    const ratio =
      (tick * clock.ticksPerQuarter) / (score.tempos[index].secondsPerTick * score.ticksPerQuarter);
    return (
      Math.abs(ratio - 1) <= OUT_OF_RANGE && Math.abs(actual[index] - seconds) <= TOLERANCE * seconds + tick
    );
  });
}

function clockFor(score: Score, composer: Composer, notices: Notices): Clock {
  const grids = composer.grids(score);
  for (const grid of grids) {
    const clock = clockOn(score, composer, grid, false);
    if (!keepsTime(score, clock)) continue;
    if (grid !== grids[0])
      notices.remark(
        `A quarter note is ${grid} ticks rather than ${grids[0]}, to keep the tempo within ${100 * TOLERANCE}%.`,
      );
    return clock;
  }
  notices.remark("The target cannot state every tempo, so notes are spaced to keep the song's time.");
  return clockOn(score, composer, grids[0], true);
}

/** The score on the target's ticks. A note keeps at least one, and what follows the loop's end is left out. */
export function retimed(
  source: Score,
  composer: Composer,
  notices: Notices,
): { score: Score } & Pick<Clock, 'tickOf'> {
  const lastTick = source.parts.reduce(
    (last, { notes }) => notes.reduce((end, { tick, length }) => Math.max(end, tick + length), last),
    source.endTick,
  );
  const endTick = source.loop?.endTick ?? lastTick;
  const score = {
    ...source,
    endTick,
    tempos: source.tempos.filter(({ tick }) => tick === 0 || tick < endTick),
  };
  const seconds = timesOf(score.tempos, endTick).at(-1) ?? 0;
  if (!(seconds <= LIMITS.songSeconds))
    throw new InputError(
      `The song lasts ${decimal(seconds / 60, 0)} minutes, and the limit is ${LIMITS.songSeconds / 60}.`,
    );

  const clock = clockFor(score, composer, notices);
  const startTick = clock.tickOf(score.loop?.startTick ?? 0);
  const loop = score.loop && { startTick, endTick: Math.max(startTick + 1, clock.tickOf(endTick)) };
  let end = clock.tickOf(endTick);
  const parts = score.parts.map((part) => {
    const all = part.notes.map((note) => {
      const tick = clock.tickOf(note.tick);
      const length = Math.max(1, clock.tickOf(note.tick + note.length) - tick);
      end = Math.max(end, tick + length);
      return { ...note, tick, length };
    });
    const notes = loop ? all.filter(({ tick }) => tick < loop.endTick) : all;
    notices.lose("Left out # after the loop's end.", 'note', all.length - notes.length);
    return {
      ...part,
      notes,
      changes: part.changes.map((change) => ({ ...change, tick: clock.tickOf(change.tick) })),
    };
  });
  const series = clock.tempos.map(({ tick, secondsPerTick }) => ({ tick, value: secondsPerTick }));
  const tempos = settled(series, NaN, loop).map(({ tick, value }) => ({ tick, secondsPerTick: value }));
  const { ticksPerQuarter, tickOf } = clock;
  return { score: { ...score, ticksPerQuarter, tempos, parts, loop, endTick: loop?.endTick ?? end }, tickOf };
}
