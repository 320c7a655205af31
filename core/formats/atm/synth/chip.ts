import { CHANNEL_COUNT } from '../layout/encoding';

export const SQUARE_DUTY = 127;
/** After one step the register depends on 15 bits alone, and those run through every value but 0. */
const NOISE_PERIOD = 32_767;

export function stepNoise(register: number): number {
  const shifted = (register << 1) & 0xffff;
  return shifted | (((shifted >> 15) ^ (shifted >> 14)) & 1);
}

/** The noise generator's register. Skipped samples are caught up only when it is next read. */
export class NoiseRegister {
  private register = 1;
  private skipped = 0;

  get value(): number {
    if (this.skipped > 0) {
      let register = this.register;
      for (let steps = 1 + ((this.skipped - 1) % NOISE_PERIOD); steps > 0; steps--) {
        register = stepNoise(register);
      }
      this.value = register;
    }
    return this.register;
  }

  set value(register: number) {
    this.register = register;
    this.skipped = 0;
  }

  skip(samples: number): void {
    this.skipped += samples;
  }
}

export class Oscillator {
  /** 16 bits, as is the increment. */
  phase = 0;
  increment = 0;
  volume = 0;
  /** ATMlib2 only: the wave is high while the phase's high byte is below this. */
  duty = SQUARE_DUTY;
  /** The track that plays through it, for muting. */
  track = 0;
}

/** What a sequencer sets and a synth plays. */
export class Chip {
  readonly oscillators = Array.from({ length: CHANNEL_COUNT }, () => new Oscillator());
  readonly noise = new NoiseRegister();
}
