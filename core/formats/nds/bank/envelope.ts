import { clamp } from '../../../base/numbers';
import type { Envelope } from '../../../model/instruments';
import {
  attackRate,
  attackStep,
  ENVELOPE_FLOOR,
  ENVELOPE_SHIFT,
  fallRate,
  SILENT,
  squaredLevel,
} from '../layout/driver-tables';
import { FRAMES_PER_SECOND } from '../layout/timing';
import type { Region } from './instruments';
import type { StoredRegion } from './write';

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

const HIGHEST_VALUE = 127;
/** The DS has no hold. Its decay is slowed instead, to be this many dB down at the same moment. */
const MATCHED_FALL = 20;

/** The value, from 0 to 127, whose measure is nearest in ratio. `floor` is a difference too small to matter. */
function nearest(wanted: number, floor: number, measure: (value: number) => number): number {
  const miss = (value: number): number =>
    measure(value) === wanted ? 0 : Math.abs(Math.log((measure(value) + floor) / (wanted + floor)));
  let best = HIGHEST_VALUE;
  for (let value = HIGHEST_VALUE - 1; value >= 0; value--) if (miss(value) < miss(best)) best = value;
  return best;
}

const nearestFall = (decibels: number): number =>
  nearest(decibels, 0, (value) => decibelsPerSecond(fallRate(value)));

export function nearestEnvelope(
  envelope: Envelope,
): Pick<StoredRegion, 'attack' | 'decay' | 'sustain' | 'release'> {
  const fall = clamp(envelope.sustain, 1, MATCHED_FALL);
  return {
    attack: nearest(envelope.attack, 1 / FRAMES_PER_SECOND, (value) => attackSeconds(attackRate(value))),
    decay: nearestFall(fall / ((envelope.hold ?? 0) + fall / envelope.decay)),
    sustain: nearest(envelope.sustain, 1, (value) => sustainDecibels(squaredLevel(value))),
    release: nearestFall(envelope.release),
  };
}
