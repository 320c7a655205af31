import { Tail } from '../../../../kit/dsp/tail';
import type { Effects } from '../../../../model/engine';
import { FULL } from '../../layout/messages';
import { BLOCK, ReverbChip } from './chip';
import { type Preset, presetOf } from './presets';

const FULL_SCALE = 32768;

function toWords(samples: Float32Array, words: Int16Array, count: number): void {
  for (let at = 0; at < count; at++) {
    const word = (samples[at] * FULL_SCALE) | 0;
    words[at] = word > 32767 ? 32767 : word < -32768 ? -32768 : word;
  }
}

/** The reverb as the library offers it to a game and to its songs. */
export class Reverb implements Effects {
  isOn = true;
  /** The library's own switch, which a song can throw. */
  isEnabled = true;
  /** 0 to 127. */
  depth = 0;
  private type = 0;
  private delay: number | undefined;
  private feedback: number | undefined;
  private preset: Preset | undefined;
  /** Absent until something is sent, so that a song that sends nothing costs nothing. */
  private chip: ReverbChip | undefined;
  private readonly tail = new Tail();
  private readonly leftWords = new Int16Array(BLOCK);
  private readonly rightWords = new Int16Array(BLOCK);

  /** `settings` must be complete. */
  constructor(settings: Readonly<Record<string, number>> = {}) {
    const [type, depth, delay, feedback] = ['Type', 'Depth', 'Delay', 'Feedback'].map((name) =>
      Math.round(settings[`reverb${name}`] || 0),
    );
    this.setType(type);
    if (delay > 0) this.setDelay(delay);
    if (feedback > 0) this.setFeedback(feedback);
    this.depth = depth;
  }

  get isActive(): boolean {
    return this.isOn && this.isEnabled && this.preset !== undefined;
  }

  get isRinging(): boolean {
    return this.isActive && this.tail.isRinging;
  }

  setType(type: number): void {
    this.type = type;
    this.depth = 0;
    this.delay = this.feedback = undefined;
    this.preset = presetOf(type);
    this.empty();
  }

  setDelay(delay: number): void {
    // At 0 the library's sums go negative, with a result that is not known.
    this.delay = Math.max(1, delay);
    this.retune();
  }

  setFeedback(feedback: number): void {
    this.feedback = feedback;
    this.retune();
  }

  empty(): void {
    this.chip = undefined;
    this.tail.clear();
  }

  /** Adds its own reverberation to what the voices have sent. `count` is at most BLOCK. */
  addTo(left: Float32Array, right: Float32Array, count: number, hasInput: boolean): void {
    const { preset, leftWords, rightWords, tail } = this;
    if (!preset || !this.isActive) {
      this.empty();
      return;
    }
    if (hasInput) this.chip ??= new ReverbChip(preset);
    if (!this.chip) return;
    toWords(left, leftWords, count);
    toWords(right, rightWords, count);
    this.chip.process(leftWords, rightWords, count);
    const gain = Math.floor((this.depth * 32767) / FULL) | 0;
    for (let at = 0; at < count; at++) {
      const wetLeft = Math.imul(leftWords[at], gain) >> 15;
      const wetRight = Math.imul(rightWords[at], gain) >> 15;
      tail.follow(wetLeft, wetRight);
      left[at] += wetLeft / FULL_SCALE;
      right[at] += wetRight / FULL_SCALE;
    }
    // Each side has half the ring, and goes through it at half the rate.
    if (hasInput) tail.excite(preset.ringWords);
  }

  private retune(): void {
    this.preset = presetOf(this.type, this.delay, this.feedback);
    if (this.preset) this.chip?.retune(this.preset);
  }
}
