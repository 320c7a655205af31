import { midiKey } from '../../kit/dsp/midi-units';
import { patchNumber, zonesFor } from '../../kit/instruments/lookup';
import type { Program } from '../../model/instruments';
import type { Part, Score, ScoreNote } from '../../model/score';
import type { Choices, PartChoice } from './choices';
import { KITS } from './general-midi';
import { choiceFor, partKey } from './part-choice';
import { programOf, type Stage } from './stage';

const BANK_SIZE = 128;
const AS_HEARD = { keyOffset: 0 };

export const isGeneralMidi = (score: Score): boolean =>
  score.origin === 'midi' || score.hasGeneralMidiPrograms === true;

/** The bank's drum set that has most of a part's keys. */
function bestDrumSet({ instruments }: Stage, { notes }: Part): Program | undefined {
  const keys = [...new Set(notes.map(({ key }) => key))];
  const covered = (program: Program): number =>
    keys.filter((key) => zonesFor(program, key).length > 0).length;
  const sets = instruments?.programs.filter(({ isDrumSet }) => isDrumSet) ?? [];
  return sets
    .map((set) => ({ set, keys: covered(set) }))
    .sort((a, b) => b.keys - a.keys)
    .at(0)?.set;
}

/** The target's program for one of the source's, if the user has not said. */
function defaultProgram(stage: Stage, score: Score, part: Part, program: number): number {
  const { composer, instruments, notices } = stage;
  if (composer.programs === 0) return 0;
  if (stage.makesBank) return program;
  if (part.drums && isGeneralMidi(score) && composer.drumProgram !== undefined) return composer.drumProgram;
  if (isGeneralMidi(score) && composer.programLike) return composer.programLike(program % BANK_SIZE);
  const own = programOf(stage, program);
  // A file that was written for the game may have a melody on channel 10, under one of the bank's own programs.
  const asksForKit = part.drums && isGeneralMidi(score) && (!own || program % BANK_SIZE in KITS);
  const drumSet = asksForKit && !own?.isDrumSet ? bestDrumSet(stage, part) : undefined;
  if (drumSet) {
    notices.remark(
      `As a guess, part ${partKey(part)} plays the bank's drum set at program ${patchNumber(drumSet)}.`,
    );
    return patchNumber(drumSet);
  }
  if (own || (!instruments && !isGeneralMidi(score) && program < composer.programs)) return program;
  // General MIDI's banks hold variations of a sound, and would choose silence in a game's.
  if (program >= BANK_SIZE)
    notices.lose('Left out the bank of #, which the target does not have.', 'program');
  return (instruments?.programs.at(0)?.bank ?? 0) * BANK_SIZE + (program % BANK_SIZE);
}

/** What each of a part's programs becomes. */
function programMap(stage: Stage, score: Score, part: Part, choice: PartChoice): Map<number, number> {
  const programs = new Set(part.notes.map(({ program }) => program));
  return new Map(
    Array.from(programs, (program) => [
      program,
      choice.programs?.[program] ?? choice.program ?? defaultProgram(stage, score, part, program),
    ]),
  );
}

/** A note as the user's choices have it, or undefined if they leave it out. */
export function chosenNote(
  note: ScoreNote,
  choice: PartChoice,
  { programs, keyLike }: Pick<ArrangedPart, 'programs' | 'keyLike'>,
): ScoreNote | undefined {
  const ofKey = choice.keys?.[note.key];
  if (ofKey?.omit) return undefined;
  const program = ofKey?.program ?? programs.get(note.program) ?? 0;
  return { ...note, key: ofKey?.key ?? keyLike(program, note.key) + (choice.transpose ?? 0), program };
}

export interface ArrangedPart {
  readonly source: Part;
  readonly programs: ReadonlyMap<number, number>;
  /** The key of one of the target's programs that sounds as the source's key does. */
  readonly keyLike: (program: number, key: number) => number;
  /** With no notes if it is left out. */
  readonly part: Part;
}

/** Applies the user's choices to each part. */
export function arrange(stage: Stage, score: Score, choices: Choices): ArrangedPart[] {
  const { composer, notices } = stage;
  const keys = score.parts.map(partKey).map(String);
  const strays = Object.keys(choices.parts ?? {}).filter((key) => !keys.includes(key));
  if (strays.length > 0)
    notices.warn(`There are choices for parts that have no notes: ${strays.join(', ')}.`);
  const playable = (note: ScoreNote): ScoreNote => {
    const key = midiKey(AS_HEARD, note.key);
    const program = composer.programs === 0 ? 0 : note.program % composer.programs;
    if (key !== note.key) notices.lose('Moved # by octaves, into the range of keys.', 'note');
    if (program !== note.program && composer.programs > 0)
      notices.lose(`Gave # another program, since the highest is ${composer.programs - 1}.`, 'note');
    return key === note.key && program === note.program ? note : { ...note, key, program };
  };
  return score.parts.map((read) => {
    const choice = choiceFor(choices, read);
    const source = { ...read, drums: choice.drums ?? read.drums };
    const programs = programMap(stage, score, source, choice);
    const keyLike = (program: number, key: number): number =>
      isGeneralMidi(score) && composer.keyLike ? composer.keyLike(program, key, source.drums) : key;
    const notes = choice.omit
      ? []
      : source.notes.flatMap((note) => chosenNote(note, choice, { programs, keyLike }) ?? []);
    return { source, programs, keyLike, part: { ...source, notes: notes.map(playable) } };
  });
}
