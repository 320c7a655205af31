import type { Lose, Part, Score, ScoreNote } from '../../../model/score';
import { indexAt } from './series';

/** Calls `change` with each note and the next to start on its key, and gives the notes that it returns. */
function byNextStrike(
  notes: readonly ScoreNote[],
  change: (note: ScoreNote, next: ScoreNote | undefined) => ScoreNote,
): ScoreNote[] {
  const next = new Map<number, ScoreNote>();
  const changed = new Array<ScoreNote>(notes.length);
  for (let index = notes.length - 1; index >= 0; index--) {
    const note = notes[index];
    next.set(note.key, (changed[index] = change(note, next.get(note.key))));
  }
  return changed;
}

/** Holds each note until the pedal lifts, or until its key is struck again. */
export function withPedalInLengths(part: Part, songEnd: number): Part {
  let isDown = 0;
  const pedal = part.changes.filter(({ control, value }) => {
    if (control !== 'damper' || value === isDown) return false;
    isDown = value;
    return true;
  });
  if (pedal.length === 0) return part;
  const notes = byNextStrike(part.notes, (note, next) => {
    const end = note.tick + note.length;
    // A pedal that goes down just as a key is let go does not catch it.
    const index = indexAt(pedal, end - 1);
    if (index < 0 || pedal[index].value === 0) return note;
    const held = Math.min(pedal.at(index + 1)?.tick ?? songEnd, next?.tick ?? Infinity);
    return held > end ? { ...note, length: held - note.tick } : note;
  });
  return { ...part, notes };
}

/** For a driver that ends all the notes of a key together: each gives way to the next, which then keeps its length. */
export function withoutOverlaps(part: Part, lose: Lose): Part {
  const notes = byNextStrike(part.notes, (note, next) => {
    if (!next || note.tick + note.length <= next.tick) return note;
    const length = next.tick - note.tick || next.length;
    lose(
      'Ended # where the same key is struck again, since the driver would end both together.',
      'note',
      Number(length !== note.length),
    );
    return { ...note, length };
  });
  return { ...part, notes };
}

export function cutAtLoopEnd(part: Part, { endTick }: NonNullable<Score['loop']>, lose: Lose): Part {
  const notes = part.notes.map((note) => {
    if (note.tick + note.length <= endTick) return note;
    lose("Cut # at the loop's end, since none can ring on over the jump.", 'note');
    return { ...note, length: endTick - note.tick };
  });
  return { ...part, notes };
}
