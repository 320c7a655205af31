import { A_LAW } from '../bank/a-law';
import { RECORDED_RATE, type RomZone, UNIT_PITCH, type Wave } from '../bank/zones';
import { gainFor } from '../layout/volume';

/** Hz. The console's samples are at 8 kHz. They are interpolated straight to the rate of the stand-in sounds. */
export const SAMPLE_RATE = 44100;
const PCM_SCALE = 1 / 32768;

/** One track's voice on the sound chip. */
export class Voice {
  /** Undefined while it is silent. */
  wave: Wave | undefined;
  gain = 0;
  /** The pitch register without a bend, and before it is rounded. */
  private pitch = 0;
  /** In bytes. */
  private position = 0;
  private step = 0;
  private release = 0;
  /** What the gain loses with each sample. */
  private fall = 0;

  /** Cuts off what it was playing. */
  start(zone: RomZone | undefined, key: number, volume: number): void {
    this.wave = zone?.wave;
    if (!zone) return;
    this.pitch = 440 * 2 ** ((key - 69) / 12) * zone.scale;
    this.gain = gainFor(volume);
    this.release = zone.release;
    this.position = this.fall = 0;
    this.bend(0);
  }

  /** The register has 16 bits. What the driver does with a higher note is not known, so that plays in tune. */
  bend(semitones: number): void {
    const register = Math.floor(this.pitch * 2 ** (semitones / 12));
    this.step = (register / UNIT_PITCH) * (RECORDED_RATE / SAMPLE_RATE);
  }

  letGo(): void {
    this.fall = this.gain / (this.release * SAMPLE_RATE);
  }

  /** Adds its sound to a buffer. */
  mix(out: Float32Array, start: number, count: number): void {
    const { wave, step, fall } = this;
    if (!wave) return;
    const { bytes, loopStart } = wave;
    const { length } = bytes;
    const afterLast = loopStart === undefined ? 0 : A_LAW[bytes[loopStart]];
    let { position, gain } = this;
    for (let at = start; at < start + count && gain > 0; at++, position += step, gain -= fall) {
      if (position >= length) {
        if (loopStart === undefined) break;
        position = loopStart + ((position - loopStart) % (length - loopStart));
      }
      const index = Math.floor(position);
      const sample = A_LAW[bytes[index]];
      const next = index + 1 < length ? A_LAW[bytes[index + 1]] : afterLast;
      out[at] += (sample + (next - sample) * (position - index)) * gain * PCM_SCALE;
    }
    this.skip(count);
  }

  skip(count: number): void {
    if (!this.wave) return;
    const { bytes, loopStart } = this.wave;
    this.position += this.step * count;
    this.gain -= this.fall * count;
    const isPastEnd = this.position >= bytes.length;
    if (this.gain <= 0 || (isPastEnd && loopStart === undefined)) this.wave = undefined;
    else if (isPastEnd && loopStart !== undefined)
      this.position = loopStart + ((this.position - loopStart) % (bytes.length - loopStart));
  }
}
