import { IdleListener } from '../../../model/engine';
import type { Song } from '../../../model/song';
import { Bank } from '../bank/sbnk';
import { Survey } from '../decode/survey';
import type { Code } from '../layout/file-layout';
import { FRAMES_PER_SECOND } from '../layout/timing';
import { linearLevel } from '../layout/driver-tables';
import type { Voice } from '../synth/voice';
import { ALL_CHANNELS, type PoolOptions, VoicePool } from '../synth/voice-pool';
import { NdsSequencer } from './sequencer';

/** How much of a song that neither ends nor loops is played. */
const MOST = { frames: 600 * FRAMES_PER_SECOND, commands: 500_000 };
/** A voice has this priority, or 0, once its note is over. */
const FADING = 1;

export interface NoteCounts {
  /** All that the bank has a sound for. */
  readonly notes: number;
  /** The others. */
  readonly silent: number;
  /** They found no channel. */
  readonly dropped: number;
  /** Their channel was taken by another before they were over. */
  readonly cut: number;
}

class CountingPool extends VoicePool {
  readonly counts = { notes: 0, silent: 0, dropped: 0, cut: 0 };
  private readonly used = new Set<Voice>();

  constructor(private readonly setUp: PoolOptions) {
    super(setUp);
  }

  override play(...note: Parameters<VoicePool['play']>): Voice | undefined {
    const [track, key] = note;
    // One whose time has run out in this very frame has not been released yet.
    const held = [...this.used].filter(
      (voice) => voice.isActive && voice.priority > FADING && voice.length !== 0,
    );
    const voice = super.play(...note);
    if (!this.setUp.instruments.regionFor(track.program, key, track.index)?.wave) {
      this.counts.silent++;
      return voice;
    }
    this.counts.notes++;
    if (!voice) this.counts.dropped++;
    else if (held.includes(voice)) this.counts.cut++;
    if (voice) this.used.add(voice);
    return voice;
  }
}

class Progress extends IdleListener {
  commands = 0;
  hasLooped = false;

  override command(): void {
    this.commands++;
  }

  override loop(): void {
    this.hasLooped = true;
  }
}

/** Plays a song once through, with no other sound, and counts what becomes of its notes. Its settings must be complete. */
export function countLostNotes({ bank, steering, settings }: Song, code: Code): NoteCounts {
  const pool = new CountingPool({
    instruments: new Bank(bank),
    channelMask: settings.channelMask || ALL_CHANNELS,
    channelPriority: settings.channelPriority,
  });
  const progress = new Progress();
  const sound = { timing: 'bank', pool, level: linearLevel(settings.volume) } as const;
  const sequencer = new NdsSequencer({ code, steering, sound, loopSearch: new Survey(code) }, progress);
  while (
    !sequencer.ended &&
    !progress.hasLooped &&
    sequencer.frame < MOST.frames &&
    progress.commands < MOST.commands
  )
    pool.mixer.skip(sequencer.step());
  return pool.counts;
}
