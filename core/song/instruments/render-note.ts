import type { SoundingNote } from '../../model/instruments';

/** Both sides of a note that is let go after `held` samples, over `length` samples in all. */
export function renderNote(note: SoundingNote, held: number, length = held): [Float32Array, Float32Array] {
  const [left, right] = [new Float32Array(length), new Float32Array(length)];
  note.mix(left, right, 0, held);
  note.release();
  note.mix(left, right, held, length - held);
  return [left, right];
}
