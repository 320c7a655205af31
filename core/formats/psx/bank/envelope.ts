import type { Envelope } from '../../../model/instruments';
import type { Tone } from './vab';

/** Seconds for a straight sweep of the whole range, in steps of 1 at a shift of 11. */
const UNIT_SWEEP = 32768 / 44100;
const DECIBELS_PER_NEPER = 20 / Math.LN10;
/** A straight fall in amplitude is nearest to one of this many dB over the same time. */
const LINEAR_FALL_DECIBELS = 16;
/** An exponential attack slows down only for its last 2.5 dB, so the nearest ramp is little longer. */
const EXPONENTIAL_ATTACK_STRETCH = 1.15;
const STILL = 0x7f;

/** A rate is a shift and then two bits of step. `largestStep` is 7 for a rise and 8 for a fall. */
function sweepSeconds(rate: number, largestStep: number): number {
  return (UNIT_SWEEP * 2 ** ((rate >> 2) - 11)) / (largestStep - (rate & 3));
}

/** In dB a second, from `level` (0 to 1). */
function fallOf(rate: number, isExponential: boolean, level: number): number {
  if (rate === STILL) return 0;
  const seconds = sweepSeconds(rate, 8);
  if (!isExponential) return LINEAR_FALL_DECIBELS / (seconds * level);
  // From a shift of 11 up the chip's steps are few, and it rounds each of them up.
  return ((rate >> 2 >= 11 ? 1.2 : 1) * DECIBELS_PER_NEPER) / seconds;
}

/** Whether the level climbs back while the key is held. */
export function swells({ adsr1, adsr2 }: Tone): boolean {
  return (adsr2 & 0x4000) === 0 && ((adsr2 >> 6) & 0x7f) !== STILL && (adsr1 & 0x0f) < 15;
}

export function envelopeOf(tone: Tone): Envelope {
  const { adsr1, adsr2 } = tone;
  const sustainRate = (adsr2 >> 6) & 0x7f;
  const returnsAtOnce = swells(tone) && sweepSeconds(sustainRate, 7) < 1;
  const level = returnsAtOnce ? 1 : ((adsr1 & 0x0f) + 1) / 16;
  const releaseShift = adsr2 & 0x1f;
  return {
    attack: sweepSeconds((adsr1 >> 8) & 0x7f, 7) * (adsr1 >> 15 ? EXPONENTIAL_ATTACK_STRETCH : 1),
    decay: fallOf(((adsr1 >> 4) & 0x0f) << 2, true, 1),
    sustain: 0 - 20 * Math.log10(level),
    fade: adsr2 & 0x4000 ? fallOf(sustainRate, adsr2 >> 15 === 1, level) : 0,
    release: releaseShift === 0x1f ? 0 : fallOf(releaseShift << 2, (adsr2 & 0x20) !== 0, level),
  };
}
