import type { Engine, Listener } from '../../../model/engine';
import type { Song } from '../../../model/song';
import { Bank } from '../bank/sbnk';
import { STAND_IN_LEVEL, StandInBank } from '../bank/stand-in';
import { Survey } from '../decode/survey';
import { linearLevel } from '../layout/driver-tables';
import type { Code } from '../layout/file-layout';
import { ALL_CHANNELS, VoicePool } from '../synth/voice-pool';
import type { Sound } from './note-player';
import { NdsSequencer } from './sequencer';

/** `song.settings` must be complete. */
function soundOf({ bank, silent, settings, steering }: Song, needsVoices: boolean): Sound {
  const hasBank = bank.length > 0;
  const newPool = (): VoicePool =>
    new VoicePool({
      instruments: hasBank ? new Bank(bank) : new StandInBank(steering.standIns),
      channelMask: settings.channelMask || ALL_CHANNELS,
      channelPriority: settings.channelPriority,
    });
  return {
    timing: hasBank ? 'bank' : silent ? 'silent' : 'standIn',
    pool: needsVoices ? newPool() : undefined,
    level: linearLevel(settings.volume) + (hasBank ? 0 : STAND_IN_LEVEL),
  };
}

/** The loop is looked for only when events are wanted. `song.settings` must be complete. */
export function startEngine(song: Song, code: Code, listener: Listener, purpose: 'sound' | 'events'): Engine {
  const survey = purpose === 'events' ? new Survey(code) : undefined;
  const sound = soundOf(song, !survey || (survey.hasOpenNotes && song.bank.length > 0));

  const { steering, writes } = song;
  const sequencer = new NdsSequencer({ code, steering, writes, sound, loopSearch: survey }, listener);
  return { sequencer, synth: sound.pool?.mixer };
}
