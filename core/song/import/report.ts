import { plural } from '../../base/numbers';
import { zonesFor } from '../../kit/instruments/lookup';
import type { Score, ScoreNote } from '../../model/score';
import { type ArrangedPart, chosenNote } from './arrange';
import { programOf, type Stage } from './stage';
import type { Choices } from './choices';
import type { Fitted } from './fit';
import { choiceFor, partKey } from './part-choice';

/** The notes of a part that share a program or a key in the source. */
export interface Use {
  /** That program or key. */
  readonly from: number;
  readonly notes: number;
  /** Those that the target's bank has no sound for. */
  readonly silent: number;
  /** The target's program, and a typical key as it is played there. */
  readonly program: number;
  readonly key: number;
  /** Of the first, in the result. */
  readonly tick: number;
}

export interface PartReport {
  readonly number: number;
  readonly name: string;
  readonly drums: boolean;
  /** The target's tracks that play it. */
  readonly tracks: readonly number[];
  readonly notes: number;
  /** Those that the result lacks, though the user did not leave them out. */
  readonly dropped: number;
  /** Those that start when the console has no voice free, so that they or others are cut. */
  readonly stealing: number;
  readonly programs: readonly Use[];
  /** Empty unless it is drums. */
  readonly keys: readonly Use[];
}

function isSilent(stage: Stage, { program, key, velocity }: ScoreNote): boolean {
  if (!stage.instruments) return false;
  const found = programOf(stage, program);
  return !found || !zonesFor(found, key, velocity).some(({ sample }) => sample);
}

function usesOf(
  stage: Stage,
  { source, programs, keyLike }: ArrangedPart,
  choices: Choices,
  { tickOf }: Fitted,
  by: 'program' | 'key',
): Use[] {
  const choice = choiceFor(choices, source);
  const groups = new Map<number, ScoreNote[]>();
  for (const note of source.notes) {
    const group = groups.get(note[by]);
    if (group) group.push(note);
    else groups.set(note[by], [note]);
  }
  return Array.from(groups, ([from, notes]): Use => {
    const played = notes.flatMap((note) => chosenNote(note, choice, { programs, keyLike }) ?? []);
    const typical = played.sort((a, b) => a.key - b.key).at(played.length >> 1);
    const ofPart = programs.get(notes[0].program) ?? 0;
    return {
      from,
      notes: notes.length,
      silent: choice.omit ? 0 : played.filter((note) => isSilent(stage, note)).length,
      program: by === 'key' ? (typical?.program ?? ofPart) : ofPart,
      key: typical?.key ?? notes[0].key,
      tick: tickOf(notes[0].tick),
    };
  });
}

/** By track: its notes that start with every voice held. Releases hold voices too, so this is the least. */
function stealingNotes(stage: Stage, { parts }: Score): Map<number, number> {
  const starts = parts
    .flatMap(({ number, notes }) =>
      notes.filter((note) => !isSilent(stage, note)).map((note) => ({ number, note })),
    )
    .sort((a, b) => a.note.tick - b.note.tick);
  const counts = new Map<number, number>();
  let ends: number[] = [];
  for (const { number, note } of starts) {
    if (ends.length >= stage.composer.polyphony) ends = ends.filter((end) => end > note.tick);
    if (ends.length >= stage.composer.polyphony) {
      counts.set(number, (counts.get(number) ?? 0) + 1);
      ends.shift();
    }
    ends.push(note.tick + note.length);
  }
  return counts;
}

const total = (counts: Iterable<number>): number => [...counts].reduce((a, b) => a + b, 0);

/** What became of each part. Silent programs and stolen voices go into the notices too. */
export function reportParts(
  stage: Stage,
  arranged: readonly ArrangedPart[],
  fitted: Fitted,
  choices: Choices,
): PartReport[] {
  const { composer, notices } = stage;
  const stealing = stealingNotes(stage, fitted.score);
  notices.lose(
    `The song needs more than the console's ${composer.polyphony} voices, so at least # will be cut short or dropped.`,
    'note',
    total(stealing.values()),
  );
  return arranged.map((each) => {
    const { number, name, drums, notes } = each.source;
    const tracks = fitted.tracks.filter(({ shares }) => shares.has(number));
    const programs = usesOf(stage, each, choices, fitted, 'program');
    for (const { silent, program } of programs.filter((use) => use.silent > 0))
      notices.warn(
        `In part ${partKey(each.source)}, program ${program} has no sound for ${plural(silent, 'note')}.`,
      );
    return {
      number,
      name,
      drums,
      tracks: tracks.map((track) => track.number),
      notes: notes.length,
      dropped: each.part.notes.length - total(tracks.map(({ shares }) => shares.get(number) ?? 0)),
      stealing: total(tracks.map((track) => stealing.get(track.number) ?? 0)),
      programs,
      keys: drums ? usesOf(stage, each, choices, fitted, 'key').sort((a, b) => a.from - b.from) : [],
    };
  });
}
