import { clamp } from '../../../base/numbers';
import type { Envelope, Zone } from '../../../model/instruments';
import { FULL_FALL_DB } from '../../soundfont/units';

/** In timecents. */
const TIMES = { shortest: -12_000, longestHold: 5000, longest: 8000 };
const SILENT_CENTIBELS = 1440;
/** A first fall that is shallower or quicker than these, or a second that is slower, is not worth a layer. */
const NEGLIGIBLE = { decibels: 1, seconds: 0.005, decibelsPerSecond: 0.5 };
const INAUDIBLE_DB = 48;
/** The quick layer adds to the slow one where the two falls meet, unless it gets out of the way sooner. */
const QUICK_LAYER_HASTE = 1.6;
/** Keys share a zone while their times are within this factor of the first's. */
const LIKE_TIMES = 1.3;

/** An envelope with one fall, as SF2 has, for a share of a zone's amplitude. */
export interface Layer {
  readonly gain: number;
  readonly envelope: Envelope;
}

export function timecents(seconds: number, most = TIMES.longest): number {
  return clamp(Math.round(1200 * Math.log2(seconds)), TIMES.shortest, most);
}

/** By the names of the generators. */
export function envelopeGenerators({
  attack,
  hold = 0,
  decay,
  sustain,
  release,
}: Envelope): Record<`${'attack' | 'hold' | 'decay' | 'sustain' | 'release'}VolEnv`, number> {
  return {
    attackVolEnv: timecents(attack),
    holdVolEnv: timecents(hold, TIMES.longestHold),
    decayVolEnv: timecents(FULL_FALL_DB / decay),
    sustainVolEnv: decay === 0 ? 0 : Math.min(SILENT_CENTIBELS, Math.round(10 * sustain)),
    releaseVolEnv: timecents(FULL_FALL_DB / release),
  };
}

/** SF2 has no second fall. Two copies of a sample stay in phase, so one can take the quick fall and one the slow. */
export function layersOf(envelope: Envelope, maySplit: boolean): Layer[] {
  const { hold = 0, decay, sustain, fade = 0 } = envelope;
  const fallSeconds = sustain === 0 ? 0 : sustain / decay;
  if (fade < NEGLIGIBLE.decibelsPerSecond || sustain > INAUDIBLE_DB || fallSeconds === Infinity)
    return [{ gain: 1, envelope }];
  const gain = 10 ** (-sustain / 20);
  const slow = { gain, envelope: { ...envelope, hold: hold + fallSeconds, decay: fade, sustain: Infinity } };
  if (!maySplit || sustain < NEGLIGIBLE.decibels || fallSeconds < NEGLIGIBLE.seconds) return [slow];
  return [
    slow,
    { gain: 1 - gain, envelope: { ...envelope, decay: QUICK_LAYER_HASTE * decay, sustain: Infinity } },
  ];
}

function areAlike(a: Envelope, b: Envelope): boolean {
  const near = (x = 0, y = 0): boolean => x <= y * LIKE_TIMES && y <= x * LIKE_TIMES;
  const nearTime = (x = 0, y = 0): boolean => near(x, y) || Math.abs(x - y) < NEGLIGIBLE.seconds;
  return (
    nearTime(a.attack, b.attack) &&
    nearTime(a.hold, b.hold) &&
    near(a.decay, b.decay) &&
    near(a.fade, b.fade) &&
    near(a.release, b.release)
  );
}

/** A zone as zones of fewer keys, each with the envelope of its middle key. */
export function splitByEnvelope(zone: Zone): Zone[] {
  const { envelopeAt } = zone;
  if (!envelopeAt) return [zone];
  const parts: Zone[] = [];
  for (let lowestKey = zone.lowestKey; lowestKey <= zone.highestKey;) {
    const first = envelopeAt(lowestKey);
    let highestKey = lowestKey;
    while (highestKey < zone.highestKey && areAlike(first, envelopeAt(highestKey + 1))) highestKey++;
    parts.push({ ...zone, lowestKey, highestKey, envelope: envelopeAt((lowestKey + highestKey) >> 1) });
    lowestKey = highestKey + 1;
  }
  return parts;
}
