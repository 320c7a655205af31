// An envelope and a sample as points to draw, with x and y from 0 to 1 and y upward.
import type { Envelope } from '../../model/instruments';

export type Point = readonly [x: number, y: number];

/** The level at the foot of an envelope, in dB below full. */
const FLOOR_DB = 60;
/** Seconds: how long the key is shown down at the sustain level, and the most that any stage is shown to take. */
const SUSTAINED = 1;
const LONGEST_STAGE = 8;

/** Levels are in dB. A stage's width goes with the root of its time, so that a short attack shows beside a long decay. */
export function envelopeOutline(envelope: Envelope): { points: Point[]; releaseAt: number } {
  const { attack, hold = 0, decay, sustain, fade = 0, release } = envelope;
  let [x, depth] = [0, FLOOR_DB];
  const points: Point[] = [[0, 0]];
  const stage = (seconds: number, to: number): void => {
    [x, depth] = [x + Math.sqrt(Math.min(seconds, LONGEST_STAGE)), Math.min(to, FLOOR_DB)];
    points.push([x, 1 - depth / FLOOR_DB]);
  };
  const fall = (rate: number, to: number): void => {
    const seconds = to > depth ? (Math.min(to, FLOOR_DB) - depth) / rate || 0 : 0;
    stage(seconds, seconds > LONGEST_STAGE ? depth + rate * LONGEST_STAGE : Math.max(depth, to));
  };
  stage(attack, 0);
  stage(hold, 0);
  fall(decay, sustain);
  stage(SUSTAINED, depth + Math.min(fade, FLOOR_DB) * SUSTAINED);
  const releaseAt = x;
  fall(release, FLOOR_DB);
  return { points: points.map(([at, y]) => [at / x, y]), releaseAt: releaseAt / x };
}

/** A line that swings between the lowest and the highest sample of each column. */
export function waveOutline(pcm: Int16Array, mostColumns: number): Point[] {
  const columns = Math.min(mostColumns, pcm.length);
  return Array.from({ length: columns }, (_, column): Point[] => {
    const [from, to] = [column, column + 1].map((edge) => Math.floor((edge * pcm.length) / columns));
    let [low, high] = [pcm[from], pcm[from]];
    for (let at = from + 1; at < to; at++) {
      low = Math.min(low, pcm[at]);
      high = Math.max(high, pcm[at]);
    }
    return [low, high].map((value, side) => [(column + side) / columns, 0.5 + value / 0x10000]);
  }).flat();
}
