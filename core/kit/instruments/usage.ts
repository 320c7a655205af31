import { patchNumber } from './lookup';
import { hasTrack } from '../../model/engine';
import type { Patch } from '../../model/instruments';
import { LIMITS } from '../../model/limits';
import type { Note, Performance } from '../../model/performance';

/** What a song plays of one program. */
export interface ProgramUse {
  readonly patch: Patch;
  /** A mask. */
  readonly tracks: number;
  /** By key, in the order first played: the offset of the first command to play it. */
  readonly keys: ReadonlyMap<number, number>;
}

const FIRST_PATCH: Patch = { bank: 0, program: 0 };

/** Each note with the patch that its track had chosen by then. */
export function* patchedNotes({ notes, controls }: Performance): Generator<[Note, Patch]> {
  const patches = new Map<number, Patch>();
  let next = 0;
  for (const [index, note] of notes.entries()) {
    for (; next < controls.length && controls[next].notesBefore <= index; next++) {
      const { track, controller, value } = controls[next];
      if (controller === 'bank' || controller === 'program')
        patches.set(track, { ...(patches.get(track) ?? FIRST_PATCH), [controller]: value });
    }
    yield [note, patches.get(note.track) ?? FIRST_PATCH];
  }
}

/** The programs that play a note, by `patchNumber`, whether or not the bank has them. */
export function programUses(performance: Performance): Map<number, ProgramUse> {
  const uses = new Map<number, { patch: Patch; tracks: number; keys: Map<number, number> }>();
  for (const [{ track, key, command }, patch] of patchedNotes(performance)) {
    let use = uses.get(patchNumber(patch));
    if (!use) uses.set(patchNumber(patch), (use = { patch, tracks: 0, keys: new Map() }));
    use.tracks = (use.tracks | (1 << track)) >>> 0;
    if (!use.keys.has(key)) use.keys.set(key, command);
  }
  return uses;
}

/** The tracks of a mask, from the lowest. */
export function tracksOf(mask: number): number[] {
  return Array.from({ length: LIMITS.tracks }, (_, track) => track).filter((track) => hasTrack(mask, track));
}
