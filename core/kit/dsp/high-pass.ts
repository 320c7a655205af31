/** Below hearing, yet quick enough that a jump in the resting level fades within a tenth of a second. */
const CORNER_HZ = 15;
/** Smaller values would decay into denormal numbers, which are slow. */
const SILENCE = 1e-10;

/** Takes the offset out of one channel. */
export class HighPass {
  private readonly follow: number;
  /** NaN until the first sample, which is taken as the resting level so that the start does not thump. */
  private offset = NaN;

  constructor(sampleRate: number) {
    this.follow = 1 - Math.exp((-2 * Math.PI * CORNER_HZ) / sampleRate);
  }

  /** Filters in place. */
  process(samples: Float32Array, start: number, count: number): void {
    if (count === 0) return;
    let offset = Number.isNaN(this.offset) ? samples[start] : this.offset;
    for (let i = start; i < start + count; i++) {
      offset += this.follow * (samples[i] - offset);
      samples[i] -= offset;
    }
    this.offset = Math.abs(offset) < SILENCE ? 0 : offset;
  }

  reset(): void {
    this.offset = NaN;
  }
}
