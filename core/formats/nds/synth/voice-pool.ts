import type { Instruments, Region } from '../bank/instruments';
import type { Wave } from '../bank/wave';
import { Mixer } from './mixer';
import { HELD, Voice, type VoiceOwner } from './voice';

export const ALL_CHANNELS = 0xffff;
const SEARCH_ORDER = [4, 5, 6, 7, 2, 0, 3, 1, 8, 9, 10, 11, 14, 12, 15, 13];
const CHANNELS_FOR: Record<Wave['kind'], number> = { sample: ALL_CHANNELS, square: 0x3f00, noise: 0xc000 };

export interface PoolOptions {
  readonly instruments: Instruments;
  readonly channelMask: number;
  readonly channelPriority: number;
}

/** The driver's 16 voices, and the rules by which notes get them. */
export class VoicePool {
  readonly mixer = new Mixer();
  private readonly voices = this.mixer.channels.map((channel) => new Voice(channel));

  constructor(private readonly options: PoolOptions) {}

  /** Undefined if the note is silent or loses to every sounding one. */
  play(
    track: VoiceOwner & { readonly program: number; readonly priority: number },
    key: number,
    length: number,
  ): Voice | undefined {
    const { instruments, channelPriority } = this.options;
    const region = instruments.regionFor(track.program, key, track.index);
    if (!region) return undefined;
    const priority = channelPriority + track.priority;
    const voice = this.weakestFor(region);
    if (!voice || priority < voice.priority) return undefined;
    voice.take();
    if (!region.wave) return undefined;
    voice.start(track, region, region.wave);
    voice.priority = priority & 0xff;
    voice.length = region.ignoresLength ? HELD : length;
    return voice;
  }

  handOver(): void {
    for (const voice of this.voices) voice.handOver();
  }

  update(): void {
    let hasVoices = false;
    for (const voice of this.voices) {
      if (!voice.isActive) continue;
      voice.update();
      hasVoices = true;
    }
    this.mixer.hasVoices = hasVoices;
  }

  private weakestFor({ wave }: Region): Voice | undefined {
    const allowed = this.options.channelMask & CHANNELS_FOR[wave?.kind ?? 'sample'];
    let weakest: Voice | undefined;
    for (const channel of SEARCH_ORDER) {
      if (((allowed >> channel) & 1) === 0) continue;
      const voice = this.voices[channel];
      if (!weakest || (voice.priority - weakest.priority || voice.loudness - weakest.loudness) < 0)
        weakest = voice;
    }
    return weakest;
  }
}
