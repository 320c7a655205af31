import { Sampler } from '../../kit/standin/sampler';
import { type EventSynth, IdleListener, type Synth } from '../../model/engine';
import type { Format } from '../../model/format';
import type { Song } from '../../model/song';
import { Run } from './run';

/** Makes a fresh synth for each run. A loaded SoundFont is one of these. */
export type EventSynthFactory = (format: Format, song: Song) => EventSynth;

/** Sounds as `heard` does, and keeps `timer` moving: a sequencer may wait for its own synth's voices to end. */
function timedBy(timer: Synth, heard: Synth): Synth {
  return {
    get audibleTracks() {
      return heard.audibleTracks;
    },
    set audibleTracks(mask) {
      heard.audibleTracks = mask;
    },
    get sounding() {
      return heard.sounding;
    },
    mix(left, right, start, count) {
      timer.skip(count);
      heard.mix(left, right, start, count);
    },
    skip(count) {
      timer.skip(count);
      heard.skip(count);
    },
    level: (track) => heard.level(track),
  };
}

/**
 * Starts a song on the console's synth if it has its bank or needs none, else on the SoundFont if one is given,
 * else on the stand-in. It makes no guesses: pass the song through `withGuessedStandIns` first.
 */
export function startRun(song: Song, soundFont?: EventSynthFactory): Run {
  const { format } = song;
  if (!format.banks || song.bank.length > 0 || (format.banks.standIn === 'own' && !soundFont)) {
    const { sequencer, synth } = format.start(song, new IdleListener(), 'sound');
    if (synth) return new Run({ sequencer, synth });
  }
  const heard = soundFont?.(format, song) ?? new Sampler(format, song);
  const { sequencer, synth } = format.start(song, heard, 'events');
  return new Run({ sequencer, synth: synth ? timedBy(synth, heard) : heard });
}
