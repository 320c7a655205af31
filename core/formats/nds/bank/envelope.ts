import type { Envelope } from '../../../model/instruments';
import { ENVELOPE_SHIFT, SILENT } from '../layout/driver-tables';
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

const decibelsPerSecond = (rate: number): number => (rate * FRAMES_PER_SECOND) / (10 << ENVELOPE_SHIFT);
const sustainDecibels = (level: number): number => (level === SILENT ? Infinity : 0 - level / 10);

export function envelopeOf(region: Region): Envelope {
  return {
    attack: attackSeconds(region.attackRate),
    decay: decibelsPerSecond(region.decayRate),
    sustain: sustainDecibels(region.sustainLevel),
    release: region.ignoresLength ? 0 : decibelsPerSecond(region.releaseRate),
  };
}
