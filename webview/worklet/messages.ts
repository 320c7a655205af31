import type { BankChoice } from '../../core/model/format';
import type { BankFile, PostedSong } from '../../core/model/song';
import type { KeyPress } from '../../core/song/instruments/keyboard';
import type { PlayerOptions, PlayerStatus } from '../../core/song/playback/player';
import type { Passage, Timeline } from '../../core/song/playback/timeline';

export const PROCESSOR_NAME = 'bytescore';

export type KeysRequest = { readonly type: 'keys' } & (
  | { readonly action: 'load'; readonly format: string; readonly setUp: BankChoice }
  /** On the bank that was loaded, or on whatever the song is played on. */
  | { readonly action: 'press'; readonly on: 'bank' | 'song'; readonly press: KeyPress }
  | { readonly action: 'release'; readonly id: number }
);

export type WorkletRequest =
  | KeysRequest
  /** The files that later songs play from. They stay in the worklet, which caches what it decodes of them. */
  | { readonly type: 'sound'; readonly files: readonly BankFile[]; readonly isSoundFont: boolean }
  /** Samples of the SoundFont, by their place in it. One without data is dropped. */
  | { readonly type: 'samples'; readonly changes: readonly { place: number; data?: Float32Array }[] }
  /** Without `seconds`, the song takes over at the position of the one before. */
  | {
      readonly type: 'song';
      readonly song: PostedSong;
      readonly timeline: Timeline;
      readonly seconds?: number;
    }
  | { readonly type: 'options'; readonly options: PlayerOptions }
  | { readonly type: 'play' | 'pause' | 'rehearse' }
  | { readonly type: 'seek' | 'cue'; readonly seconds: number }
  | { readonly type: 'audition'; readonly track: number; readonly passage: Passage };

export interface WorkletReport {
  /** How many requests it has dealt with. A report from before the latest request is out of date. */
  readonly handled: number;
  /** On the audio context's clock: when the status holds. */
  readonly time: number;
  readonly status?: PlayerStatus;
  /** Whether the song or a key has sound to make. */
  readonly isSounding: boolean;
  /** The samples of the SoundFont that notes are waiting for. */
  readonly wantedSamples?: readonly number[];
  readonly failure?: string;
  /** A suspended worklet has no clock, so it asks for a request to do its idle work in. */
  readonly needsRehearsal: boolean;
}
