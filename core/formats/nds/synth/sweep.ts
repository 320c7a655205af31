import { toS16 } from '../../../base/bytes';

/** A note's slide toward its key, from portamento and `sweep_pitch` together. */
export class Sweep {
  /** Otherwise frames move it on. */
  followsTicks = false;
  /** In 64ths of a semitone. */
  private distance = 0;
  private length = 0;
  private elapsed = 0;

  /** The present distance from the key, in 64ths of a semitone. */
  get offset(): number {
    return this.elapsed < this.length
      ? Math.trunc((this.distance * (this.length - this.elapsed)) / this.length) | 0
      : 0;
  }

  /** A sweep that follows ticks stays so under a tie, even once there is a portamento time. */
  start(distance: number, portamentoTime: number, noteLength: number): void {
    this.distance = toS16(distance);
    this.elapsed = 0;
    if (portamentoTime === 0) this.followsTicks = true;
    this.length =
      portamentoTime === 0 ? noteLength : (portamentoTime * portamentoTime * Math.abs(this.distance)) >> 11;
  }

  advance(steps: number): void {
    if (this.elapsed < this.length) this.elapsed += steps;
  }
}
