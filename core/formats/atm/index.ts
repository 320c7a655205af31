import { settingsOf } from '../../kit/formats';
import { opcodeTable } from '../../kit/listing/commands';
import type { Engine, Listener } from '../../model/engine';
import { type Family, FIT, type Format, type MidiMapping, type Setting } from '../../model/format';
import type { Meter } from '../../model/performance';
import type { Song } from '../../model/song';
import type { AtmFormats } from './container/formats';
import { scannerFor } from './container/scan';
import { sourceReaderFor } from './container/source-reader';
import { trackerContainer } from './container/tracker';
import { decode } from './decode';
import { detect } from './decode/detect';
import { dialectOf } from './dialect';
import { ATM2_TEMPLATE, DRAFT_TEMPLATE, EFFECT_TEMPLATE, SONG_TEMPLATE } from './dialect/templates';
import { type Encoding, NOISE_CHANNEL } from './layout/encoding';
import { ATM2_TUNING, CLASSIC_TUNING, DEFAULT_TEMPO, DRAFT_TUNING, type Tuning } from './layout/tuning';
import { ATM2 } from './opcodes/atm2';
import { BARE_TRACK, CLASSIC, LATER_SONG } from './opcodes/classic';
import { DRAFT } from './opcodes/draft';
import { Atm2Channel } from './sequencer/atm2-channel';
import type { Channel } from './sequencer/channel';
import { ClassicChannel } from './sequencer/classic-channel';
import { DraftChannel } from './sequencer/draft-channel';
import { Machine } from './sequencer/machine';
import { Atm2Sequencer, ClassicSequencer } from './sequencer/sequencers';
import {
  ATM2_AUDIO,
  ATM2_FULL_VOLUME,
  Atm2Synth,
  CLASSIC_AUDIO,
  CLASSIC_FULL_VOLUME,
  ClassicSynth,
} from './synth/synths';

/** Songs count plain ticks, and say nothing of beats. */
const NO_BEAT: Meter = { ticksPerQuarter: 0, beatsPerBar: 4, beatUnit: 4 };

const CHANNEL: Setting = {
  key: 'channel',
  title: 'Channel of a sound effect',
  doc: 'The channel that the game plays a sound effect on. Channel 3 is noise.',
  min: 0,
  max: NOISE_CHANNEL,
  default: 0,
};
const TEMPO: Setting = {
  key: 'tempo',
  title: 'Starting tempo',
  doc: 'The tempo until a command sets it. There are about twice this many ticks a second.',
  min: 1,
  max: 255,
  default: DEFAULT_TEMPO,
};
const SAWTOOTH: Setting = {
  key: 'sawtooth',
  title: 'Sawtooth on channel 2',
  doc: '0 plays a triangle, as release 1.2.6 does. 1 plays a sawtooth, as later releases do by default.',
  min: 0,
  max: 1,
  default: 0,
};

/** Volumes are amplitudes, whereas MIDI's go with the square root. */
function midiMapping({ keyOffset }: Tuning, fullVolume: number): MidiMapping {
  const scale: MidiMapping['scale'] = (what, value) =>
    what === 'volume' ? Math.round(127 * Math.sqrt(Math.min(1, value / fullVolume))) : value;
  return { keyOffset, scale };
}

function structureOf(
  encoding: Encoding,
  extension: string,
  template: string,
): Pick<Format, 'opcodes' | 'dialect' | 'detect' | 'decode' | 'meter' | 'livesInFlash'> {
  const { fields, shape, commands, variants } = encoding;
  const { type, count, address, channelCount, entries } = fields;
  const fixedHeader = shape?.table ? [count, address, entries] : [];
  const header = shape ? fixedHeader : [type, count, address, channelCount, entries];
  return {
    opcodes: opcodeTable([...header, ...commands], variants),
    dialect: dialectOf(encoding, extension, template),
    detect: (bytes) => detect(encoding, bytes),
    decode: (bytes) => decode(encoding, bytes),
    meter: () => NO_BEAT,
    livesInFlash: true,
  };
}

/** The settings of a song, with defaults for those that its format lacks. */
function playSettings(format: Format, song: Song): Record<'channel' | 'tempo' | 'sawtooth', number> {
  const {
    channel = 0,
    tempo = DEFAULT_TEMPO,
    sawtooth = 0,
  } = settingsOf(format, song) as Partial<Record<string, number>>;
  return { channel: Math.round(channel), tempo: Math.round(tempo), sawtooth: Math.round(sawtooth) };
}

function channelsOf(
  { header }: Machine,
  effectVoice: number,
  create: (track: number, voice: number) => Channel,
): Channel[] {
  return header.entries.map((_, track) => create(track, header.shape.entries ? track : effectVoice));
}

function startClassic(format: Format, encoding: Encoding, song: Song, listener: Listener): Engine {
  const { channel, tempo, sawtooth } = playSettings(format, song);
  const machine = new Machine(
    encoding,
    encoding === DRAFT ? DRAFT_TUNING : CLASSIC_TUNING,
    song.bytes,
    listener,
  );
  machine.tempo = tempo;
  const rules = {
    later: encoding !== CLASSIC,
    setRestartTracks(tracks: readonly number[]): void {
      for (const each of channels) each.restartTrack = tracks[each.track];
    },
  };
  const channels = channelsOf(machine, channel, (track, voice) =>
    encoding === DRAFT
      ? new DraftChannel(machine, track, voice)
      : new ClassicChannel(machine, track, voice, rules),
  );
  return {
    sequencer: new ClassicSequencer(machine, channels, sawtooth === 1),
    synth: new ClassicSynth(machine.chip, sawtooth === 1),
  };
}

const RELEASED_FORMAT: Format = {
  ...structureOf(CLASSIC, '.atm', SONG_TEMPLATE),
  id: 'atm',
  name: 'Arduboy ATMlib song',
  about:
    'The encoding of ATMlib up to release 1.2.6. A table of track addresses and the first track of each of ' +
    'four channels come before the commands. Tracks are subroutines that any channel may run. Songs play as ' +
    'release 1.2.6 plays them, faults included. The sound has not been compared with a real Arduboy.',
  settings: [SAWTOOTH],
  audio: CLASSIC_AUDIO,
  midi: midiMapping(CLASSIC_TUNING, CLASSIC_FULL_VOLUME),
  compose: async () => (await import('./compose')).composerFor(RELEASED_FORMAT, CLASSIC),
  start: (song, listener) => startClassic(RELEASED_FORMAT, CLASSIC, song, listener),
};

const LATER_FORMAT: Format = {
  ...RELEASED_FORMAT,
  ...structureOf(LATER_SONG, '.atm', SONG_TEMPLATE),
  id: 'atm-later',
  name: 'Arduboy ATMlib song, 1.2.8 and later',
  about:
    'The released encoding as ATMlib 1.2.8 and later read it: 57 is a cue with an operand, 45 always slides ' +
    'the pitch, FF is a single ignored byte, and any channel can reseed the noise. Bytes alone cannot tell ' +
    'it from the earlier one, so it is used when source code has ATM_CUE or ATM_LONG_DELAY, or on request. ' +
    'These differences have not been checked against that library.',
  detect: () => FIT.none,
  compose: undefined,
  start: (song, listener) => startClassic(LATER_FORMAT, LATER_SONG, song, listener),
};

const TRACK_FORMAT: Format = {
  ...RELEASED_FORMAT,
  ...structureOf(BARE_TRACK, '.atmtrack', EFFECT_TEMPLATE),
  id: 'atm-track',
  name: 'Arduboy ATMlib sound effect',
  about:
    'One track for ATMlib 1.2.8 and later, with no header and a stop at its end. It cannot be detected, so ' +
    'its source code or the user names it. The game picks its channel, and it runs at the tempo of the ' +
    'song that is playing, so both are settings. No reference audio exists for these.',
  settings: [CHANNEL, TEMPO, SAWTOOTH],
  compose: undefined,
  start: (song, listener) => startClassic(TRACK_FORMAT, BARE_TRACK, song, listener),
};

const DRAFT_FORMAT: Format = {
  ...structureOf(DRAFT, '.atm', DRAFT_TEMPLATE),
  id: 'atm-draft',
  name: 'Arduboy ATMlib song, draft encoding',
  about:
    'The encoding that was described before the first player existed. It has 127 notes and no defined ' +
    'effects, and its addresses count from the start of the array. No player ever ran it, so it borrows ' +
    'the oscillators and the clock of the releases, with every note at one volume and in tune.',
  settings: [TEMPO],
  audio: CLASSIC_AUDIO,
  midi: midiMapping(DRAFT_TUNING, CLASSIC_FULL_VOLUME),
  start: (song, listener) => startClassic(DRAFT_FORMAT, DRAFT, song, listener),
};

const ATM2_FORMAT: Format = {
  ...structureOf(ATM2, '.atm', ATM2_TEMPLATE),
  id: 'atm2',
  name: 'Arduboy ATMlib2 score',
  about:
    'The encoding of ATMlib2 as Evade 2 uses it, with three pulse channels and noise. The first byte says ' +
    'whether it is a song or a sound effect. Vibrato, glissando, duty, advanced slides and long waits have ' +
    'no reference audio. The unfinished rework of 2018 gives the same macros other values, and is not read.',
  settings: [CHANNEL],
  audio: ATM2_AUDIO,
  midi: midiMapping(ATM2_TUNING, ATM2_FULL_VOLUME),
  compose: async () => (await import('./compose')).composerFor(ATM2_FORMAT, ATM2),
  start(song, listener) {
    const machine = new Machine(ATM2, ATM2_TUNING, song.bytes, listener);
    const { channel } = playSettings(ATM2_FORMAT, song);
    const channels = channelsOf(machine, channel, (track, voice) => new Atm2Channel(machine, track, voice));
    return { sequencer: new Atm2Sequencer(machine, channels), synth: new Atm2Synth(machine.chip) };
  },
};

const FORMATS: AtmFormats = {
  released: RELEASED_FORMAT,
  later: LATER_FORMAT,
  track: TRACK_FORMAT,
  draft: DRAFT_FORMAT,
  atm2: ATM2_FORMAT,
};

export const atm: Family = {
  name: 'atm',
  formats: Object.values(FORMATS),
  containers: [trackerContainer(FORMATS)],
  scanners: [scannerFor(FORMATS)],
  sourceReader: sourceReaderFor(FORMATS),
};
