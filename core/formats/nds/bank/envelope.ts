import type { Envelope } from '../../../model/instruments';
import { attackStep, ENVELOPE_FLOOR, ENVELOPE_SHIFT, SILENT } from '../layout/driver-tables';
import { FRAMES_PER_SECOND } from '../layout/timing';
import type { Region } from './instruments';

/** An attack that keeps no more than this share of its distance is over within a frame or so. */
const INSTANT_ATTACK_RATE = 5;

/** The attack is an S-curve. This is the ramp that fits it best, by least squares. */
function attackSeconds(rate: number): number {
  if (rate <= INSTANT_ATTACK_RATE) return 0;
  const timeConstant = -1 / Math.log(rate / 256);
  return (4.9 * timeConstant - 0.5) / FRAMES_PER_SECOND;
}

/** The decay waits until the attack has crept all the way up, which is long after it sounds full. */
function secondsUntilDecay(rate: number): number {
  let frames = 0;
  for (let level = ENVELOPE_FLOOR; level < 0; frames++) level = attackStep(level, rate);
  return frames / FRAMES_PER_SECOND;
}

const decibelsPerSecond = (rate: number): number => (rate * FRAMES_PER_SECOND) / (10 << ENVELOPE_SHIFT);
const sustainDecibels = (level: number): number => (level === SILENT ? Infinity : 0 - level / 10);

export function envelopeOf(region: Region): Envelope {
  const attack = attackSeconds(region.attackRate);
  return {
    attack,
    hold: secondsUntilDecay(region.attackRate) - attack,
    decay: decibelsPerSecond(region.decayRate),
    sustain: sustainDecibels(region.sustainLevel),
    release: region.ignoresLength ? 0 : decibelsPerSecond(region.releaseRate),
  };
}
