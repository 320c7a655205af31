import { toS16, u16beAt } from '../../../base/bytes';

/** Pairs of a time and a level, laid end to end. See ENVELOPE for the times that are commands. */
export type EnvelopePoints = readonly number[];

const MOST_POINTS = 64;

/** The envelope at an offset of a bank or a sequence, up to its first command. Past the end it is silence. */
export function envelopeAt(bytes: Uint8Array, offset: number): EnvelopePoints {
  const points: number[] = [];
  for (let at = offset; points.length < 2 * MOST_POINTS; at += 4) {
    const time = toS16(u16beAt(bytes, at));
    points.push(time, toS16(u16beAt(bytes, at + 2)));
    if (time <= 0) break;
  }
  return points;
}
