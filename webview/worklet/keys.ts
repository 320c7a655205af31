import { once } from '../../core/base/cache';
import { formatById } from '../../core/files/registry';
import { Sampler } from '../../core/kit/standin/sampler';
import type { EventSynth } from '../../core/model/engine';
import type { Instruments } from '../../core/model/instruments';
import type { Song } from '../../core/model/song';
import { Keyboard } from '../../core/song/instruments/keyboard';
import type { EventSynthFactory } from '../../core/song/playback/start-run';
import type { KeysRequest } from './messages';
import { scope } from './scope';

/** The worklet's keyboard, with the two things that it can play: the song's sound, and a whole bank. */
export class Keys {
  readonly keyboard = new Keyboard(scope.sampleRate);
  private ofSong: (() => Instruments | EventSynth) | undefined;
  private ofBank: Instruments | undefined;

  takeSong(song: Song, soundFont: EventSynthFactory | undefined): void {
    const { format, bank } = song;
    this.ofSong = once(
      () =>
        (bank.length > 0 ? format.banks?.instruments?.(song) : undefined) ??
        soundFont?.(format, song) ??
        new Sampler(format, song),
    );
  }

  handle(request: KeysRequest): void {
    if (request.action === 'load') {
      this.ofBank = formatById(request.format).banks?.instruments?.(request.setUp);
    } else if (request.action === 'release') {
      this.keyboard.release(request.id);
    } else {
      const instrument = request.on === 'bank' ? this.ofBank : this.ofSong?.();
      if (instrument) this.keyboard.press(instrument, request.press);
    }
  }
}
