import { problemsOfSongAt } from '../../kit/containers/own-problems';
import { settingsOf } from '../../kit/formats';
import { type Family, type Format } from '../../model/format';
import type { Song } from '../../model/song';
import { toneFilesOf } from './bank/bank-numbers';
import { effectPanelOf, effectSetUpOf } from './bank/effect-files';
import { ssfContainer } from './container/ssf';
import { decode } from './decode';
import { detectSequence, FORMAT_ID, scanForSequences, songHeaderOffsets } from './decode/detect';
import { DIALECT } from './dialect';
import { SAMPLE_RATE, SETTINGS } from './layout/settings';
import { headerOfSong, songOffsets } from './layout/structure';
import { OPCODES } from './opcodes';
import { isSwitchedOn } from './opcodes/controllers';
import { BANKS } from './pairing';
import { SaturnSequencer } from './sequencer';
import { resolutionOf } from './sequencer/tempo-clock';
import { ToneSynth } from './synth';
import { EffectPath } from './synth/effects';
import { instrumentsOf } from './synth/instruments';

/** The modulation wheel is a switch here, and a moderate depth stands for "on" in MIDI. */
const MIDI_MODULATION_ON = 64;

const firstProgramOf = (song: Song): number => Math.round(settingsOf(format, song).effectProgram);

function synthFor(song: Song): ToneSynth {
  return new ToneSynth(settingsOf(format, song), new EffectPath(effectSetUpOf(song, firstProgramOf(song))));
}

const format: Format = {
  id: FORMAT_ID,
  name: 'Sega Saturn SEQ',
  about:
    "The sequences of Sega's sound driver for the Saturn and ST-V. A file is a bank of songs, or one bare song. " +
    'A song has a header, a list of tempos, and one stream of events for all its channels. Each event ends in its ' +
    'step, the wait before it; notes carry their own lengths, and references replay earlier events to save room. ' +
    'Numbers are big-endian. What is said of the driver comes from running it under emulation and reading its code, ' +
    'and is unverified on a console.',
  opcodes: OPCODES,
  dialect: DIALECT,
  settings: SETTINGS,
  audio: { sampleRate: SAMPLE_RATE, channels: 2 },
  midi: {
    keyOffset: 0,
    scale: (what, value) =>
      what === 'modulation' ? Number(isSwitchedOn(value)) * MIDI_MODULATION_ON : value,
  },
  banks: {
    ...BANKS,
    instruments: (setUp) =>
      instrumentsOf(toneFilesOf(setUp.bank), settingsOf(format, { settings: {}, ...setUp })),
  },
  detect: detectSequence,
  entries: (bytes) => songOffsets(bytes).map((_, entry) => entry),
  decode,
  ownProblems(bytes, entry, all) {
    const starts = songOffsets(bytes);
    return problemsOfSongAt(starts, starts[entry], all);
  },
  compose: async () => (await import('./compose')).COMPOSER,
  meter: ({ bytes, entry }) => ({
    ticksPerQuarter: resolutionOf(headerOfSong(bytes, entry)),
    beatsPerBar: 4,
    beatUnit: 4,
  }),
  effects: (song) => effectPanelOf(song, firstProgramOf(song)),
  start(song, listener, purpose) {
    const synth = purpose === 'sound' && song.bank.length > 0 ? synthFor(song) : undefined;
    return { sequencer: new SaturnSequencer(song, listener, synth), synth };
  },
};

export const saturn: Family = {
  name: 'saturn',
  formats: [format],
  containers: [ssfContainer(format)],
  scanners: [{ candidates: songHeaderOffsets, finds: scanForSequences }],
};
