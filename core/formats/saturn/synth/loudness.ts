import { clamp } from '../../../base/numbers';
import type { Layer } from '../bank/layer';
import { NEUTRAL_SONG_VOLUME } from '../layout/settings';
import type { Channel } from './channel';

const CURVE_SEGMENTS = 4;

/** How far a segment with this slope byte has moved after `distance` steps of velocity. */
function change(slope: number, distance: number): number {
  const shift = slope >> 4;
  const steep = slope & 8 ? ((3 * distance) << shift) >> 1 : distance << shift;
  const shallow = distance >> shift;
  return [0, steep, distance, shallow, 0, -shallow, -distance, -steep][slope & 7];
}

/** Loudness, 0-127. A curve is (slope, end velocity, end loudness) three times, and a last slope. */
export function applyVelocityCurve(curve: Uint8Array | undefined, velocity: number): number {
  if (!curve) return velocity;
  let at = 0;
  while (at < 3 * (CURVE_SEGMENTS - 1) && curve[at + 1] < velocity) at += 3;
  const [originVelocity, originLoudness] = at === 0 ? [0, 0] : [curve[at - 2], curve[at - 1]];
  const result = (originLoudness + change(curve[at], velocity - originVelocity)) & 0xff;
  // The driver takes a result just past 127 for too loud, and one just short of 256 for negative.
  return result < 128 ? result : result < 192 ? 127 : 0;
}

/** What decides a layer's level apart from its channel. */
export interface LayerLoudness {
  readonly layer: Layer;
  /** The velocity after its curve. */
  readonly loudness: number;
  readonly volumeBias: number;
  readonly usesOldFormula: boolean;
  readonly songVolume: number;
}

/** The TL that the driver gives the chip. */
export function totalLevelOf(
  note: LayerLoudness,
  channel: Pick<Channel, 'mixedVolume' | 'lastVolume'>,
): number {
  const { layer, loudness, volumeBias } = note;
  if (layer.isPureModulator) return layer.totalLevel;
  const level = note.usesOldFormula
    ? (((loudness + 1) * (256 - layer.totalLevel) * (channel.lastVolume + 1) * 4 - 1) >> 16) + volumeBias
    : (((Math.max(loudness, 1) * (255 - layer.totalLevel + volumeBias)) >> 8) * channel.mixedVolume) >> 6;
  return 255 - clamp(level + note.songVolume - NEUTRAL_SONG_VOLUME, 0, 255);
}

/** From controller 10 to the chip's DIPAN. */
export function chipPan(value: number): number {
  const step = value >> 2;
  return step >= 16 ? step - 16 : 31 - step;
}

/** The envelope, TL and tremolo add up to one attenuation, which halves the level every 64 steps. This many are silence. */
export const STEPS = 1024;
export const STEPS_PER_TOTAL_LEVEL = 4;
export const STEP_DB = (20 * Math.log10(2)) / 64;

/** By attenuation, as far as those three can take it. The chip goes from each halving to the next in a straight line. */
export const ATTENUATION_GAINS = Float64Array.from({ length: 3 * STEPS }, (_, steps) =>
  steps < STEPS ? (127 - (steps & 63)) / (128 << (steps >> 6)) : 0,
);

/** By the level of a dry output, a send or a return. */
export const LEVEL_GAINS = Float64Array.from({ length: 8 }, (_, level) =>
  level === 0 ? 0 : 2 ** (level - 7),
);

/** For pan and the master volume. Two steps halve the level, and the last of the 16 is silence. */
const turnedDown = (steps: number): number =>
  steps === 15 ? 0 : (steps & 1 ? 0.75 : 1) / (1 << (steps >> 1));
export const LEFT_GAINS = Float64Array.from({ length: 32 }, (_, pan) => (pan < 16 ? turnedDown(pan) : 1));
export const RIGHT_GAINS = Float64Array.from({ length: 32 }, (_, pan) =>
  pan < 16 ? 1 : turnedDown(pan - 16),
);

export const masterGainOf = (volume: number): number => turnedDown(15 - Math.round(volume));
