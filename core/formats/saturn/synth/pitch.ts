import { toS8 } from '../../../base/bytes';
import { clamp } from '../../../base/numbers';

/** Pitch is counted in these units, from the sample's own rate. */
export const UNITS_PER_SEMITONE = 256;
const UNITS_PER_OCTAVE = 12 * UNITS_PER_SEMITONE;
const LOWEST_OCTAVE = -8;
const HIGHEST_OCTAVE = 7;

/** The driver moves its vibrato and pitch envelope every 4 ms. */
export const UPDATE_SAMPLES = 176;
const UPDATE_MS = 4;

const FRACTIONS = Uint16Array.from({ length: UNITS_PER_OCTAVE / 2 }, (_, pairs) =>
  Math.floor(1024 * (2 ** ((2 * pairs) / UNITS_PER_OCTAVE) - 1)),
);

/** The chip's OCT. */
export function octaveOf(pitch: number): number {
  return clamp(Math.floor(pitch / UNITS_PER_OCTAVE), LOWEST_OCTAVE, HIGHEST_OCTAVE);
}

/** The chip's FNS: 1024ths of the octave's rate, above it. The driver's table has every second unit. */
export function fractionOf(pitch: number): number {
  return FRACTIONS[(pitch - Math.floor(pitch / UNITS_PER_OCTAVE) * UNITS_PER_OCTAVE) >> 1];
}

/** The speed at which one sample of the wave passes for each sample of output. */
export const UNIT_SPEED = 1024 << -LOWEST_OCTAVE;

/** A whole number. */
export function speedOf(pitch: number): number {
  return (1024 + fractionOf(pitch)) << (octaveOf(pitch) - LOWEST_OCTAVE);
}

/** The driver's triangle vibrato after some updates. Its bytes are delay, slope, period and fade. */
export function vibratoAt(spec: Uint8Array, updates: number): number {
  const milliseconds = updates * UPDATE_MS - spec[0] ** 2 / 4;
  const halfCycle = spec[2] ** 2 / 16;
  if (milliseconds <= 0 || halfCycle === 0) return 0;
  const swing = (spec[1] ** 2 / 256) * halfCycle;
  const fade = (spec[3] ** 2) >> 6;
  // Without a fade the wave starts halfway up a rise. With one, each of the first half cycles is steeper than the last.
  const halves = milliseconds / halfCycle + (fade === 0 ? 0.5 : 0);
  const turns = Math.floor(halves);
  const steepness = fade === 0 ? 1 : Math.min(turns + 1, 2 * fade);
  const start = fade === 0 ? 0.5 : Math.min(Math.ceil(turns / 2), fade);
  return Math.round((turns % 2 === 0 ? 1 : -1) * swing * (steepness * (halves - turns) - start)) | 0;
}

/** How many steps of a pitch envelope's level are how many units each. */
const LEVEL_SCALE = [
  [32, 32],
  [32, 64],
  [16, 128],
  [32, 256],
  [8, 512],
  [8, 1024],
];

const LEVEL_UNITS = Int32Array.from({ length: 256 }, (_, byte) => {
  let steps = Math.abs(toS8(byte));
  let units = 0;
  for (const [count, size] of LEVEL_SCALE) {
    units += Math.min(steps, count) * size;
    steps = Math.max(0, steps - count);
  }
  return Math.sign(toS8(byte)) * units;
});

/** Offsets in a pitch envelope's bytes of (rate, level) pairs. Attack, decay and sustain lie between these. */
const FIRST_STAGE = 2;
const RELEASE_STAGE = 8;

/** The driver's pitch envelope. Its bytes are a delay, a start level, and a rate and level for four stages. */
export class PitchEnvelope {
  private level: number;
  private delay: number;
  private stage = FIRST_STAGE;
  private isReleased = false;

  constructor(private readonly spec: Uint8Array) {
    this.delay = Math.round(spec[0] ** 2 / 4 / UPDATE_MS);
    this.level = this.delay > 0 ? LEVEL_UNITS[spec[1]] : 0;
  }

  get units(): number {
    return Math.round(this.level) | 0;
  }

  release(): void {
    this.isReleased = true;
  }

  update(): void {
    const { spec } = this;
    if (this.isReleased) {
      this.approach(RELEASE_STAGE);
    } else if (this.delay > 0) {
      if (--this.delay === 0) this.level = 0;
    } else {
      while (this.stage < RELEASE_STAGE && spec[this.stage] === 0 && spec[this.stage + 1] === 0)
        this.stage += 2;
      if (this.stage === RELEASE_STAGE) return;
      const target = LEVEL_UNITS[spec[this.stage + 1]];
      const pointsAway = spec[this.stage] & 0x80 ? target > this.level : target < this.level;
      if (pointsAway) this.level = target;
      else this.approach(this.stage);
      if (this.level === target) this.stage += 2;
    }
  }

  private approach(stage: number): void {
    const stride = (this.spec[stage] & 0x7f) ** 2 / 16;
    const target = LEVEL_UNITS[this.spec[stage + 1]];
    // Not `clamp`: a call that is not inlined boxes its fractions, and the mixer must not allocate.
    this.level = Math.max(this.level - stride, Math.min(this.level + stride, target));
  }
}
