import { remembered } from '../../../base/cache';
import type { LfoSpec } from '../bank/layer';
import { noiseAt } from '../bank/wave';
import { SAMPLE_RATE } from '../layout/settings';
import { STEP_DB } from './loudness';

export const HERTZ = [
  0.17, 0.19, 0.23, 0.27, 0.34, 0.39, 0.45, 0.55, 0.68, 0.78, 0.92, 1.1, 1.39, 1.6, 1.87, 2.27, 2.87, 3.31,
  3.92, 4.79, 6.15, 7.18, 8.6, 10.8, 14.4, 17.2, 21.5, 28.7, 43.1, 57.4, 86.1, 172.3,
];
const AMPLITUDE_DB = [0, 0.4, 0.8, 1.5, 3, 6, 12, 24];
const CYCLE_STEPS = 256;

/** The share by which a depth moves the speed each way. */
export const swingOf = (pitchDepth: number): number => (pitchDepth === 0 ? 0 : 2 ** pitchDepth / 1024);

/** Saw, square, triangle and noise over a phase of 0 to 1: from -1 to 1 for pitch, and 0 to 1 for attenuation. */
const PITCH_WAVES: readonly ((phase: number) => number)[] = [
  (phase) => (phase < 0.5 ? 2 * phase : 2 * phase - 2),
  (phase) => (phase < 0.5 ? 1 : -1),
  (phase) => (phase < 0.25 ? 4 * phase : phase < 0.75 ? 2 - 4 * phase : 4 * phase - 4),
  (phase) => noiseAt(phase * CYCLE_STEPS),
];
const AMPLITUDE_WAVES: readonly ((phase: number) => number)[] = [
  (phase) => phase,
  (phase) => (phase < 0.5 ? 0 : 1),
  (phase) => 1 - Math.abs(1 - 2 * phase),
  (phase) => Math.abs(noiseAt(phase * CYCLE_STEPS)),
];

function cycleOf(valueAt: (phase: number) => number): Float64Array {
  return Float64Array.from({ length: CYCLE_STEPS }, (_, step) => valueAt(step / CYCLE_STEPS));
}

/** One of the chip's LFOs, as a factor for a slot's speed and an attenuation. It has no state: they follow from the time. */
export class Lfo {
  /** Samples between changes. It divides the interval of the driver's own modulation. */
  readonly interval: number;
  private readonly stepsPerInterval: number;
  readonly speeds: Float64Array;
  readonly attenuations: Uint16Array;

  constructor({ speed, pitchWave, pitchDepth, amplitudeWave, amplitudeDepth }: LfoSpec) {
    this.interval = HERTZ[speed] < 20 ? 88 : 11;
    this.stepsPerInterval = (HERTZ[speed] * CYCLE_STEPS * this.interval) / SAMPLE_RATE;
    this.speeds = cycleOf((phase) => 1 + PITCH_WAVES[pitchWave](phase) * swingOf(pitchDepth));
    this.attenuations = Uint16Array.from(
      cycleOf((phase) =>
        Math.round((AMPLITUDE_WAVES[amplitudeWave](phase) * AMPLITUDE_DB[amplitudeDepth]) / STEP_DB),
      ),
    );
  }

  /** The index into `speeds` and `attenuations` for the interval with this number. */
  stepAt(interval: number): number {
    return (interval * this.stepsPerInterval) & (CYCLE_STEPS - 1);
  }
}

/** Undefined if it has no depth. */
export const lfoOf = remembered((spec: LfoSpec): Lfo | undefined =>
  spec.pitchDepth === 0 && spec.amplitudeDepth === 0 ? undefined : new Lfo(spec),
);
