import { LIMITS } from '../../../model/limits';
import { hasVabMagic } from '../bank/vab';
import { hasMagic } from '../layout/structure';

/** Every magic has this letter: first in "pQES" and "pBAV", and last in "SEQp". */
const LETTER_P = 0x70;
const LAST_LETTER = 3;

/** The offsets in a stretch at which a sequence's or a bank's magic starts, in order. */
export function magicOffsets(bytes: Uint8Array, from = 0, to = bytes.length): number[] {
  const offsets = new Set<number>();
  const stretch = bytes.subarray(0, to + LAST_LETTER);
  const consider = (at: number): void => {
    if (at >= from && at < to && (hasMagic(bytes, at) || hasVabMagic(bytes, at))) offsets.add(at);
  };
  for (
    let at = stretch.indexOf(LETTER_P, from);
    at >= 0 && offsets.size < LIMITS.scanCandidates;
    at = stretch.indexOf(LETTER_P, at + 1)
  ) {
    consider(at - LAST_LETTER);
    consider(at);
  }
  return [...offsets].sort((a, b) => a - b);
}
