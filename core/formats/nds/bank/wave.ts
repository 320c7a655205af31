import { once } from '../../../base/cache';

/** What a channel plays. Square waves and noise are written out as loops, so that all play alike. */
export interface Wave {
  readonly kind: 'sample' | 'square' | 'noise';
  /** The clock cycles that each sample lasts at the root key. */
  readonly timer: number;
  /** In samples. */
  readonly length: number;
  /** The sample that follows the last, or ONE_SHOT. */
  readonly loopStart: number;
  /** The step of the channel on which the first sample appears. */
  readonly firstStep: number;
  /** Made on the first call and kept, so that a seek or a silent run decodes nothing that is not heard. */
  samples(): Int16Array;
}

export const ONE_SHOT = -1;
export const PCM_FIRST_STEP = 3;
/** The clock cycles between two samples of the mix. */
export const CYCLES_PER_SAMPLE = 512;
/** Hz. */
export const CLOCK_RATE = 16_756_991;
export const PEAK = 32767;

const GENERATOR_TIMER = 8006;
const SQUARE_STEPS = 8;
/** Many periods to a loop, since the mixer slows down at each turn. */
const SQUARE_LENGTH = 256 * SQUARE_STEPS;
/** The period of the 15-bit shift register. */
const NOISE_LENGTH = 0x7fff;

function generated(kind: Wave['kind'], length: number, make: () => Int16Array): Wave {
  return { kind, timer: GENERATOR_TIMER, length, loopStart: 0, firstStep: 1, samples: once(make) };
}

/** By duty. Each is high for one more eighth of its period, and the last stays low. */
export const SQUARE_WAVES: readonly Wave[] = Array.from({ length: SQUARE_STEPS }, (_, duty) =>
  generated('square', SQUARE_LENGTH, () => {
    const lowSteps = duty === SQUARE_STEPS - 1 ? SQUARE_STEPS : SQUARE_STEPS - 1 - duty;
    return new Int16Array(SQUARE_LENGTH).map((_sample, step) =>
      step % SQUARE_STEPS < lowSteps ? -PEAK : PEAK,
    );
  }),
);

export const NOISE_WAVE: Wave = generated('noise', NOISE_LENGTH, () => {
  let register = 0x7fff;
  return new Int16Array(NOISE_LENGTH).map(() => {
    const carry = register & 1;
    register = (register >> 1) ^ (carry ? 0x6000 : 0);
    return carry ? -PEAK : PEAK;
  });
});
