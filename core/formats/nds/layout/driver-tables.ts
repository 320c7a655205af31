import { clamp } from '../../../base/numbers';

// Levels are in tenths of a decibel, and envelopes in 128ths of those.

export const SILENT = -32768;
/** The quietest level that the hardware can be given. */
export const FLOOR = -723;
export const ENVELOPE_SHIFT = 7;
export const ENVELOPE_FLOOR = FLOOR << ENVELOPE_SHIFT;
export const ENVELOPE_60_DB = 600 << ENVELOPE_SHIFT;
export const PITCH_PER_SEMITONE = 64;
const PITCH_PER_OCTAVE = 12 * PITCH_PER_SEMITONE;
export const LFO_PERIOD = 0x8000;
/** What each unit of speed adds to the phase in a frame. */
export const LFO_STEP = 64;

function table(length: number, valueAt: (index: number) => number): Int32Array {
  return Int32Array.from({ length }, (_, index) => Math.round(valueAt(index)));
}

const SQUARED = table(128, (i) => (i === 0 ? SILENT : Math.max(FLOOR + 1, 400 * Math.log10(i / 127))));
const PITCH = table(PITCH_PER_OCTAVE, (i) => 65536 * 2 ** (i / PITCH_PER_OCTAVE));
export const SINE = table(128, (i) => 127 * Math.sin((i * Math.PI) / 64));

/** The level of a velocity, a track's volume or a sustain. */
export function squaredLevel(value: number): number {
  return SQUARED[value < 127 ? value : 127];
}

/** The level of a song's own volume. */
export function linearLevel(value: number): number {
  return value <= 0 ? SILENT : Math.round(200 * Math.log10(Math.min(127, value) / 127));
}

/** The hardware's volume is a 7-bit multiplier and a divider. Gains are 16 times their quotient. */
export const FULL_GAIN = 128 * 16;
/** The levels at which the BIOS table has 126 where its formula gives 127. */
const ROUNDED_DOWN = [-1, -61, -121];

function gainTable(highestMultiplier: number): Int32Array {
  return table(1 - FLOOR, (attenuation) => {
    const level = -attenuation;
    const divider = level < -240 ? 16 : level < -120 ? 4 : level < -60 ? 2 : 1;
    const multiplier = ROUNDED_DOWN.includes(level) ? 126 : Math.round(128 * divider * 10 ** (level / 200));
    return ((multiplier >= 127 ? highestMultiplier : multiplier) * 16) / divider;
  });
}

/** By attenuation: the gain as the driver compares it when it picks a channel. */
export const LOUDNESS = gainTable(127);
/** By attenuation: the gain as the mixer applies it, which takes a multiplier of 127 for 128. */
export const GAIN = gainTable(128);

const FASTEST_ATTACKS = [0, 1, 5, 14, 26, 38, 51, 63, 73, 84, 92, 100, 109, 116, 123, 127, 132, 137, 143];

/** The 256ths of its distance from full level that an envelope keeps each frame. */
export function attackRate(attack: number): number {
  return FASTEST_ATTACKS.at(Math.max(0, 127 - attack)) ?? 255 - attack;
}

export function attackStep(envelope: number, rate: number): number {
  return 0 - ((-envelope * rate) >> 8);
}

/** How long an attack takes to come within 1 dB of full level. */
export function attackFrames(attack: number): number {
  return Math.ceil(Math.log(10 / -FLOOR) / Math.log(attackRate(attack) / 256));
}

/** The rate at which an attack takes so many frames to come within 1 dB of full level. */
export function attackRateFor(frames: number): number {
  return frames < 1 ? 0 : Math.min(255, Math.round(256 * (10 / -FLOOR) ** (1 / frames)));
}

/** What a decay or release takes from the envelope each frame. */
export function fallRate(value: number): number {
  if (value >= 127) return 0xffff;
  if (value === 126) return 15360;
  return value < 50 ? 2 * value + 1 : Math.floor(7680 / (126 - value));
}

/** Beyond this many octaves every timer is at one of its limits. */
const MOST_OCTAVES = 17;
const OCTAVE_SCALE = Float64Array.from(
  { length: 2 * MOST_OCTAVES + 1 },
  (_, i) => 2 ** (i - MOST_OCTAVES - 16),
);

/** The clock cycles that each sample is held for, at a pitch above that of the `base` timer. */
export function timerFor(base: number, pitch: number): number {
  const octave = Math.floor(-pitch / PITCH_PER_OCTAVE);
  const ratio = PITCH[-pitch - PITCH_PER_OCTAVE * octave];
  const scale = OCTAVE_SCALE[clamp(octave, -MOST_OCTAVES, MOST_OCTAVES) + MOST_OCTAVES];
  return clamp(base * ratio * scale, 16, 0xffff) | 0;
}
