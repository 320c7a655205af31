import { GAIN, NO_SEND, sharedBuses, STEP_UNIT } from '../../../kit/dsp/buses';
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
  /** The console cannot read a sample faster than this. A stand-in has only the mixer's limit. */
  readonly fastestStep: number;
}

const PCM_SCALE = 1 / 32768;
/** A gain at which the loudest sample is half a step of 16-bit sound. */
const INAUDIBLE = PCM_SCALE / 65536;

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

  private get isSilent(): boolean {
    const level = Math.abs(this.leftGain) + Math.abs(this.rightGain);
    return level < INAUDIBLE && Math.abs(this.leftSlope) + Math.abs(this.rightSlope) < INAUDIBLE / 256;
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

  /** Adds to the start of the buses, as their `voice`. */
  mix(voice: number, count: number): void {
    if (this.isSilent) return this.skip(count);
    const sloped = Math.min(count, this.samplesToSlope);
    this.add(voice, 0, sloped);
    this.samplesToSlope -= sloped;
    if (sloped === count) return;
    this.leftSlope = this.rightSlope = 0;
    this.add(voice, sloped, count);
  }

  private wrap(): void {
    const { length, loopStart } = this.timbre;
    if (loopStart === undefined || this.position < length) return;
    this.position = loopStart + ((this.position - loopStart) % (length - loopStart));
  }

  private add(voice: number, start: number, end: number): void {
    const { left, right } = sharedBuses();
    const { length, loopStart } = this.timbre;
    const pcm = this.timbre.pcm();
    for (let at = start; at < end && this.position < length;) {
      // All but the last of a sample's points have their neighbour beside them.
      const plain = Math.min(end - at, Math.floor((length - 1 - this.position) / this.step));
      if (plain > 0) {
        this.addRun(voice, pcm, at, (at += plain));
      } else {
        const index = Math.floor(this.position);
        const next = index + 1 < length ? pcm[index + 1] : loopStart === undefined ? 0 : pcm[loopStart];
        const sample = pcm[index] + (this.position - index) * (next - pcm[index]);
        left[at] += sample * (this.leftGain += this.leftSlope);
        right[at++] += sample * (this.rightGain += this.rightSlope);
        this.position += this.step;
      }
      this.wrap();
    }
  }

  private addRun(voice: number, pcm: Int16Array, start: number, end: number): void {
    const { step, leftSlope, rightSlope, position, leftGain, rightGain } = this;
    const count = end - start;
    const buses = sharedBuses();
    const { gains } = buses;
    gains[GAIN.left] = leftGain;
    gains[GAIN.right] = rightGain;
    gains[GAIN.send] = 0;
    gains[GAIN.leftSlope] = leftSlope;
    gains[GAIN.rightSlope] = rightSlope;
    const index = position | 0;
    buses.add(
      voice,
      pcm,
      index,
      ((position - index) * STEP_UNIT) | 0,
      (step * STEP_UNIT) | 0,
      NO_SEND,
      start,
      end,
    );
    this.position += count * step;
    this.leftGain += count * leftSlope;
    this.rightGain += count * rightSlope;
  }
}
