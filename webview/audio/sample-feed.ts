import { signal } from '@preact/signals';
import type { SamplesMessage } from '../../core/protocol/samples';
import { tellHost } from '../host';
import type { AudioLink } from './audio-link';

/** Samples of earlier songs are kept for the next, up to this many frames: 32 MB. */
const MOST_SPARE_FRAMES = 8 << 20;
/** A quicker load shows no progress. */
const SHOW_AFTER_MS = 700;

/** From 0 to 1, while a load is taking long. */
export const sampleProgress = signal<number | undefined>(undefined);

/** Done here, since the worklet has no time for it. */
function floatsOf({ buffer, byteOffset, length }: Uint8Array): Float32Array {
  const words = new Int16Array(buffer, byteOffset, length >> 1);
  const floats = new Float32Array(words.length);
  for (let at = 0; at < words.length; at++) floats[at] = words[at] / 0x8000;
  return floats;
}

/** Fetches from the host the samples of a SoundFont that the worklet's song needs. */
export class SampleFeed {
  private link: AudioLink | undefined;
  /** What the worklet has, oldest first, with the frames of each. */
  private readonly present = new Map<number, number>();
  private urgent: readonly number[] = [];
  private isAsking = false;
  private startedAt = 0;

  /** Call when the worklet is given another sound, with its link if that is a SoundFont. */
  reset(link: AudioLink | undefined): void {
    this.link = link;
    this.present.clear();
    this.urgent = [];
  }

  /** Call when the worklet is given another song. */
  start(): void {
    this.startedAt = performance.now();
    this.ask();
  }

  hurry(wanted: readonly number[]): void {
    this.urgent = wanted.filter((place) => !this.present.has(place));
    if (this.urgent.length > 0 && !this.isAsking) this.start();
  }

  receive({ samples, needed }: SamplesMessage): void {
    this.isAsking = false;
    const changes = samples.map(({ place, pcm }) => ({ place, data: floatsOf(pcm) }));
    for (const { place, data } of changes) this.present.set(place, data.length);
    const dropped = this.dropSpare(new Set(needed)).map((place) => ({ place }));
    this.link?.send({ type: 'samples', changes: [...changes, ...dropped] });
    const left = this.link ? needed.filter((place) => !this.present.has(place)).length : 0;
    const isSlow = left > 0 && performance.now() - this.startedAt > SHOW_AFTER_MS;
    sampleProgress.value = isSlow ? 1 - left / needed.length : undefined;
    if (left > 0) this.ask();
  }

  private ask(): void {
    if (this.isAsking || !this.link) return;
    this.isAsking = true;
    tellHost({ type: 'wantSamples', present: [...this.present.keys()], urgent: [...this.urgent] });
  }

  private dropSpare(needed: ReadonlySet<number>): number[] {
    const spare = [...this.present].filter(([place]) => !needed.has(place)).reverse();
    let frames = 0;
    const dropped = spare
      .filter(([, length]) => (frames += length) > MOST_SPARE_FRAMES)
      .map(([place]) => place);
    for (const place of dropped) this.present.delete(place);
    return dropped;
  }
}
