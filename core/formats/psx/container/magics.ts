import { LIMITS } from '../../../model/limits';

/** Every magic has this letter: first in "pQES" and "pBAV", and last in "SEQp". */
const LETTER_P = 0x70;

/** The offsets of the magics that `startsAt` accepts, in order. */
export function magicOffsets(bytes: Uint8Array, startsAt: (offset: number) => boolean): number[] {
  const offsets: number[] = [];
  for (
    let at = bytes.indexOf(LETTER_P);
    at >= 0 && offsets.length < LIMITS.songsPerFile;
    at = bytes.indexOf(LETTER_P, at + 1)
  ) {
    if (startsAt(at)) offsets.push(at);
    else if (startsAt(at - 3)) offsets.push(at - 3);
  }
  return offsets;
}
