import type { Sample } from '../../../model/instruments';
import type { Game } from '../layout/games';
import type { EnvelopePoints } from '../bank/envelope';
import { Envelope } from './envelope';

/** What a voice plays. */
export interface Timbre extends Pick<Sample, 'length' | 'loopStart' | 'pcm'> {
  /** Samples of `pcm` for each sample of the mix, before any bend. */
  readonly step: number;
  readonly envelope: EnvelopePoints;
  /** The share of full level lost in each update after the release. */
  readonly fall: number;
  readonly gain: number;
  /** The console cannot read a sample faster than this. A stand-in has no such limit. */
  readonly fastestStep: number;
}

const PCM_SCALE = 1 / 32768;

/** One sounding note. The sequencer sets its fields, and `update` takes them up. */
export class Voice {
  /** Its velocity's and volumes' together. */
  gain = 0;
  /** 0 to 127. */
  pan = 64;
  /** From the pitch that it started on. */
  semitones = 0;
  readonly envelope: Envelope;
  private position = 0;
  private step = 0;
  private leftGain = 0;
  private rightGain = 0;
  /** For each sample, until the update is over. */
  private leftSlope = 0;
  private rightSlope = 0;
  private samplesToSlope = 0;

  constructor(
    private readonly game: Game,
    readonly timbre: Timbre,
    readonly track: number,
    readonly priority: number,
  ) {
    this.envelope = new Envelope(game, timbre.envelope);
  }

  /** The last update of an envelope that is over still has to fade. */
  get isOver(): boolean {
    return (
      this.position >= this.timbre.length || (this.envelope.state === 'over' && this.samplesToSlope === 0)
    );
  }

  get amplitude(): number {
    return Math.min(this.game.isZelda ? 1 : Infinity, this.gain * this.envelope.amplitude) * this.timbre.gain;
  }

  /** Works out the next update, which is about `samples` long. */
  update(samples: number): void {
    this.envelope.update();
    const { timbre, semitones } = this;
    this.step = Math.min(
      timbre.fastestStep,
      semitones === 0 ? timbre.step : timbre.step * 2 ** (semitones / 12),
    );
    const gain = this.amplitude * PCM_SCALE;
    const angle = (Math.PI / 2) * (this.pan / 127);
    this.leftSlope = (gain * Math.cos(angle) - this.leftGain) / samples;
    this.rightSlope = (gain * Math.sin(angle) - this.rightGain) / samples;
    this.samplesToSlope = samples;
  }

  skip(count: number): void {
    const sloped = Math.min(count, this.samplesToSlope);
    this.leftGain += sloped * this.leftSlope;
    this.rightGain += sloped * this.rightSlope;
    this.samplesToSlope -= sloped;
    this.position += count * this.step;
    this.wrap();
  }

  /** Adds to the buffers. */
  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    const sloped = Math.min(count, this.samplesToSlope);
    this.add(left, right, start, start + sloped);
    this.samplesToSlope -= sloped;
    if (sloped === count) return;
    this.leftSlope = this.rightSlope = 0;
    this.add(left, right, start + sloped, start + count);
  }

  private wrap(): void {
    const { length, loopStart } = this.timbre;
    if (loopStart === undefined || this.position < length) return;
    this.position = loopStart + ((this.position - loopStart) % (length - loopStart));
  }

  private add(left: Float32Array, right: Float32Array, start: number, end: number): void {
    const { length, loopStart } = this.timbre;
    const pcm = this.timbre.pcm();
    const afterLast = loopStart === undefined ? 0 : pcm[loopStart];
    const { step, leftSlope, rightSlope } = this;
    let { position, leftGain, rightGain } = this;
    for (let i = start; i < end && position < length; i++) {
      const index = position | 0;
      const next = index + 1 < length ? pcm[index + 1] : afterLast;
      const sample = pcm[index] + (position - index) * (next - pcm[index]);
      left[i] += sample * (leftGain += leftSlope);
      right[i] += sample * (rightGain += rightSlope);
      position += step;
      if (position < length || loopStart === undefined) continue;
      position = loopStart + ((position - loopStart) % (length - loopStart));
    }
    this.position = position;
    this.leftGain = leftGain;
    this.rightGain = rightGain;
  }
}
