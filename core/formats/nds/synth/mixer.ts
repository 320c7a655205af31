import { ALL_TRACKS, hasTrack, type Synth } from '../../../model/engine';
import { FULL_GAIN } from '../layout/driver-tables';
import { Channel } from './channel';
import { BLOCK_SAMPLES, CHANNEL_COUNT } from './mixing-loops';
import { flushSums } from './sums';

/** The sound hardware: 16 channels, summed and clipped to 16 bits. */
export class Mixer implements Synth {
  audibleTracks = ALL_TRACKS;
  /** Whether the driver has a voice that it has yet to start or stop. */
  hasVoices = false;
  readonly channels: readonly Channel[] = Array.from(
    { length: CHANNEL_COUNT },
    (_, index) => new Channel(index),
  );

  get sounding(): boolean {
    return this.hasVoices || this.channels.some((channel) => channel.isPlaying);
  }

  mix(left: Float32Array, right: Float32Array, start: number, count: number): void {
    for (let done = 0; done < count; done += BLOCK_SAMPLES) {
      const size = Math.min(BLOCK_SAMPLES, count - done);
      for (let index = 0; index < CHANNEL_COUNT; index++) {
        const channel = this.channels[index];
        if (!channel.isPlaying) continue;
        const isHeard = channel.gain > 0 && hasTrack(this.audibleTracks, channel.track);
        if (isHeard) channel.mix(size);
        else channel.skip(size);
      }
      flushSums(left, right, start + done, size);
    }
  }

  skip(count: number): void {
    for (let index = 0; index < CHANNEL_COUNT; index++) {
      const channel = this.channels[index];
      if (channel.isPlaying) channel.skip(count);
    }
  }

  level(track: number): number {
    let power = 0;
    for (const { isPlaying, track: owner, gain } of this.channels) {
      if (isPlaying && owner === track) power += (gain / FULL_GAIN) ** 2;
    }
    return Math.min(1, Math.sqrt(power));
  }
}
