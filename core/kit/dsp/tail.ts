/** In 16-bit steps: 72 dB below full scale. Rounding keeps a feedback loop stirring by a few steps for ever. */
const QUIET = 8;

/** Tells whether an effect still rings. Its output may come to rest away from zero, so only movement counts. */
export class Tail {
  /** Samples for which it must yet stay quiet. */
  private remaining = 0;
  private memory = 0;
  private leftRest = 0;
  private rightRest = 0;

  get isRinging(): boolean {
    return this.remaining > 0;
  }

  /** Sound has gone in, and may stay unheard for up to `memory` samples, as between two echoes. */
  excite(memory: number): void {
    this.remaining = this.memory = memory;
  }

  /** Takes the next sample of the output, in whole 16-bit steps. */
  follow(left: number, right: number): void {
    if (Math.abs(left - this.leftRest) > QUIET || Math.abs(right - this.rightRest) > QUIET) {
      this.leftRest = left;
      this.rightRest = right;
      this.remaining = this.memory;
    } else if (this.remaining > 0) {
      this.remaining--;
    }
  }

  clear(): void {
    this.remaining = this.memory = this.leftRest = this.rightRest = 0;
  }
}
