import { clamp } from '../../../base/numbers';
import type { Envelope, Sample, Vibrato, Zone } from '../../../model/instruments';
import type { Layer } from '../bank/layer';
import { FULL_VOLUME } from './channel';
import { sweepSeconds } from './envelope';
import { HERTZ, swingOf } from './lfo';
import {
  applyVelocityCurve,
  ATTENUATION_GAINS,
  type LayerLoudness,
  LEFT_GAINS,
  LEVEL_GAINS,
  RIGHT_GAINS,
  STEP_DB,
  STEPS,
  STEPS_PER_TOTAL_LEVEL,
  totalLevelOf,
} from './loudness';
import { octaveOf, speedOf, UNIT_SPEED, UNITS_PER_SEMITONE } from './pitch';

const HIGHEST_KEY = 127;
const DECAY_LEVEL_DB = 3;
/** The attack is an S-curve that reaches half level a third of the way through. The nearest ramp takes twice that. */
const RAMP_SHARE = 0.7;
const UNSHAPED: Envelope = { attack: 0, decay: 0, sustain: 0, release: Infinity };

/** What a voice and its song add to the level of each layer. */
export type VoiceLoudness = Omit<LayerLoudness, 'layer' | 'loudness'>;

function envelopeAt(layer: Layer, rate: number, key: number): Envelope {
  const { envelope: spec, baseKey, fineTune, isDirect } = layer;
  if (isDirect) return UNSHAPED;
  const pitch = UNITS_PER_SEMITONE * (key - baseKey) + fineTune;
  const octave = octaveOf(pitch);
  const fallOf = (fallRate: number): number =>
    (STEPS * STEP_DB) / sweepSeconds(spec, octave, 'release', fallRate);
  const rise = sweepSeconds(spec, octave, 'attack', spec.attackRate);
  const untilLoop = spec.waitsForLoop ? (layer.sample.loopStart * UNIT_SPEED) / speedOf(pitch) / rate : 0;
  const attack = spec.holdsAttack ? 0 : RAMP_SHARE * rise;
  return {
    attack,
    hold: attack === Infinity ? 0 : Math.max(rise, untilLoop) - attack,
    decay: fallOf(spec.decay1Rate),
    sustain: DECAY_LEVEL_DB * spec.decayLevel,
    fade: fallOf(spec.decay2Rate),
    release: fallOf(spec.releaseRate),
  };
}

/** The driver's own, or else the chip's if it runs without the modulation wheel. */
function vibratoOf({ vibrato, lfo }: Layer): Vibrato | undefined {
  if (vibrato?.[2]) {
    const [delay, slope, period, fade] = Array.from(vibrato, (byte) => byte ** 2);
    const halfCycleMs = period / 16;
    const units = (slope / 256) * halfCycleMs * (fade >> 6 || 0.5);
    return { hertz: 500 / halfCycleMs, cents: (100 * units) / UNITS_PER_SEMITONE, delay: delay / 4000 };
  }
  if (lfo.waitsForModWheel || lfo.pitchDepth === 0) return undefined;
  return { hertz: HERTZ[lfo.speed], cents: 1200 * Math.log2(1 + swingOf(lfo.pitchDepth)) };
}

function unexpressedOf({ fmDepth, pitchEnvelope, lfo }: Layer): string[] {
  return [
    ...(fmDepth > 0 ? ['FM'] : []),
    ...(pitchEnvelope ? ['pitch envelopes'] : []),
    ...(lfo.amplitudeDepth > 0 ? ['tremolo'] : []),
  ];
}

/** From the chip's DIPAN to 0-127. */
function panOf(chip: number): number {
  return Math.round(64 + ((chip & 15) * (chip < 16 ? 63 : -64)) / 15);
}

export function zoneOf(layer: Layer, sample: Sample | undefined, voice: VoiceLoudness, gain: number): Zone {
  const gainAt = (velocity: number, volume: number): number => {
    const note = { ...voice, layer, loudness: applyVelocityCurve(layer.velocityCurve, velocity) };
    const level = totalLevelOf(note, { lastVolume: volume, mixedVolume: (volume * FULL_VOLUME) >> 7 });
    return ATTENUATION_GAINS[layer.isDirect ? 0 : STEPS_PER_TOTAL_LEVEL * level];
  };
  const loudest = gainAt(FULL_VOLUME, FULL_VOLUME);
  const dry = gain * loudest * LEVEL_GAINS[layer.dryLevel];
  const { lowestKey, baseKey } = layer;
  const highestKey = Math.min(HIGHEST_KEY, layer.highestKey);
  const shapeAt = (key: number): Envelope => envelopeAt(layer, sample?.rate ?? 1, key);
  return {
    lowestKey,
    highestKey,
    sample,
    rootKey: baseKey,
    tuning: (100 * layer.fineTune) / UNITS_PER_SEMITONE,
    envelope: shapeAt(clamp(baseKey, lowestKey, highestKey)),
    envelopeAt: shapeAt,
    vibrato: vibratoOf(layer),
    pan: panOf(layer.pan),
    gains: [dry * LEFT_GAINS[layer.pan], dry * RIGHT_GAINS[layer.pan]],
    attenuation: (velocity, volume) => 20 * Math.log10(loudest / gainAt(velocity, volume)),
    unexpressed: unexpressedOf(layer),
  };
}
