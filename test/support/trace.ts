import { analyse } from '../../core/song/analysis/analyse';
import { traceLines } from '../../core/song/trace/lines';

export const linesOf = (song, ticks) => [...traceLines(song, analyse(song, { ticks }))];

/** The notes that a trace tells of, as `tick track key`, in the order of a note list. */
export function notesOfTrace(lines) {
  return lines
    .toSorted((a, b) => a.tick - b.tick || a.track - b.track)
    .flatMap(({ tick, track, outcome }) =>
      Array.from(outcome.matchAll(/\bnote (-?\d+), velocity/g), ([, key]) => `${tick}\t${track}\t${key}`),
    );
}
