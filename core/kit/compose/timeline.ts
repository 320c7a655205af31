import type { Control, Part, Score, ScoreNote } from '../../model/score';

type Happening =
  | { readonly type: 'note' | 'off'; readonly track: number; readonly note: ScoreNote }
  | { readonly type: 'program'; readonly track: number; readonly program: number }
  | { readonly type: 'change'; readonly track: number; readonly control: Control; readonly value: number }
  | { readonly type: 'tempo'; readonly secondsPerTick: number }
  | { readonly type: 'loopStart' | 'loopEnd' | 'end' };

/** Something to write, and the ticks to wait before it. */
export type Step = Happening & { readonly tick: number; wait: number };

export interface TimelineOptions {
  /** Whether the tempos are among these steps. */
  readonly tempos?: boolean;
  /** Whether the end of each note is a step. */
  readonly offs?: boolean;
}

/** The order of steps within a tick. */
const RANK = { off: 0, loopStart: 1, tempo: 2, setUp: 3, note: 4, last: 5 } as const;

type Add = (rank: number, step: Step) => void;

/** The program to state at the loop's start, if the loop ends with another than it begins with. */
function loopProgram(notes: readonly ScoreNote[], loop: Score['loop']): number | undefined {
  const first = loop && notes.find(({ tick }) => tick >= loop.startTick);
  return first?.program === notes.at(-1)?.program ? undefined : first?.program;
}

function addNotes({ number: track, notes }: Part, { loop }: Score, offs: boolean, add: Add): void {
  let current: number | undefined;
  const choose = (rank: number, tick: number, program: number): void => {
    add(rank, { type: 'program', tick, wait: 0, track, program });
    current = program;
  };
  let restated = loopProgram(notes, loop);
  let previousTick = -1;
  for (const note of notes) {
    const { tick, program } = note;
    if (current === undefined && (restated === undefined || loop?.startTick !== 0))
      choose(RANK.setUp, 0, program);
    if (loop && restated !== undefined && tick >= loop.startTick) {
      choose(RANK.setUp, loop.startTick, restated);
      restated = undefined;
    }
    if (program !== current) choose(tick === previousTick ? RANK.note : RANK.setUp, tick, program);
    add(RANK.note, { type: 'note', tick, wait: 0, track, note });
    if (offs) add(RANK.off, { type: 'off', tick: tick + note.length, wait: 0, track, note });
    previousTick = tick;
  }
}

/** Some parts of a fitted score as one list, in the order to write them. It closes with `loopEnd` or `end`. */
export function timeline(
  score: Score,
  parts: readonly Part[],
  { tempos, offs = false }: TimelineOptions,
): Step[] {
  const { loop, endTick } = score;
  const ranked: { rank: number; step: Step }[] = [];
  const add: Add = (rank, step) => {
    if (step.tick <= endTick) ranked.push({ rank, step });
  };
  for (const { tick, secondsPerTick } of tempos ? score.tempos : [])
    add(RANK.tempo, { type: 'tempo', tick, wait: 0, secondsPerTick });
  for (const part of parts) {
    addNotes(part, score, offs, add);
    for (const { tick, control, value } of part.changes)
      add(RANK.setUp, { type: 'change', tick, wait: 0, track: part.number, control, value });
  }
  if (loop) add(RANK.loopStart, { type: 'loopStart', tick: loop.startTick, wait: 0 });
  add(RANK.last, { type: loop ? 'loopEnd' : 'end', tick: endTick, wait: 0 });

  let now = 0;
  return ranked
    .sort((a, b) => a.step.tick - b.step.tick || a.rank - b.rank)
    .map(({ step }) => {
      step.wait = step.tick - now;
      now = step.tick;
      return step;
    });
}

/** A length as pieces of at most `longest`. None for 0. */
export function pieces(ticks: number, longest: number): number[] {
  return Array.from({ length: Math.ceil(ticks / longest) }, (_, index) =>
    Math.min(longest, ticks - index * longest),
  );
}
