import { u16beAt } from '../../base/bytes';
import { problemsOfSongAt } from '../../kit/containers/own-problems';
import { settingsOf } from '../../kit/formats';
import type { Engine, Listener } from '../../model/engine';
import { type Family, FIT, type Fit, type Format } from '../../model/format';
import type { Meter } from '../../model/performance';
import type { Song } from '../../model/song';
import { readBank } from './bank/vab';
import { SCANNER } from './container/scan';
import { decode } from './decode';
import { DIALECT } from './dialect';
import { SETTINGS } from './layout/settings';
import { hasMagic, readSongs, resolutionOf, songAt, VERSION_OFFSET } from './layout/structure';
import { OPCODES } from './opcodes';
import { find, fromFiles } from './pairing/choose';
import { check, trim } from './pairing/contents';
import { openBanks } from './pairing/open-banks';
import { psfContainer } from './pairing/psf';
import { PsxSequencer } from './sequencer';
import { instrumentsOf } from './synth/instruments';
import { Reverb } from './synth/reverb';
import { reverbPanel } from './synth/reverb/panel';
import { Spu } from './synth/spu';
import { SAMPLE_RATE } from './synth/voice';
import { wavesOf } from './synth/waves';

/** A beat of a 64th note. */
const FINEST_BEAT_POWER = 6;

/** Both versions start with two zeros, which tells a sequence from text that begins with "SEQp". */
function detect(bytes: Uint8Array): Fit {
  if (!hasMagic(bytes)) return FIT.none;
  return u16beAt(bytes, VERSION_OFFSET) === 0 ? FIT.magic : FIT.damaged;
}

function meter({ bytes, entry }: Song): Meter {
  const header = songAt(readSongs(bytes), entry);
  const isUsable = header.beatsPerBar > 0 && header.beatPower <= FINEST_BEAT_POWER;
  return {
    ticksPerQuarter: resolutionOf(header),
    beatsPerBar: isUsable ? header.beatsPerBar : 4,
    beatUnit: isUsable ? 2 ** header.beatPower : 4,
  };
}

function start(song: Song, listener: Listener, purpose: 'sound' | 'events'): Engine {
  const settings = settingsOf(seq, song);
  const { followLoops, repeat, volume } = settings;
  const bank = readBank(song.bank);
  const spu =
    bank && purpose === 'sound'
      ? new Spu(bank, wavesOf(song.bank, bank), volume, new Reverb(settings))
      : undefined;
  const header = songAt(readSongs(song.bytes), song.entry);
  const setup = { bytes: song.bytes, header, followsLoops: followLoops > 0, repeats: repeat > 0, bank, spu };
  return { sequencer: new PsxSequencer(setup, listener), synth: spu };
}

const seq: Format = {
  id: 'psx',
  name: 'PlayStation SEQ',
  about:
    "The sequences of Sony's PlayStation sound library: a SEQ holds one song and a SEP several. A song is one " +
    'list of MIDI-like events for 16 channels, each stored after a delta time, and usually without a status byte ' +
    'if that is the same as the last. Instruments come from a VAB bank. The behaviour follows the library, decompiled ' +
    'and run under emulation, and was not compared with audio from a console.',
  opcodes: OPCODES,
  dialect: DIALECT,
  settings: SETTINGS,
  audio: { sampleRate: SAMPLE_RATE, channels: 2 },
  midi: { keyOffset: 0 },
  banks: {
    standIn: 'shared',
    extensions: ['vab', 'vh', 'vb', 'psf', 'minipsf', 'psflib'],
    find,
    fromFiles,
    check,
    trim,
    open: openBanks,
    instruments: (setUp) => instrumentsOf(setUp.bank, settingsOf(seq, { settings: {}, ...setUp }).volume),
  },
  detect,
  entries: (bytes) => readSongs(bytes).map((_, index) => index),
  decode,
  ownProblems(bytes, entry, all) {
    const songs = readSongs(bytes);
    return problemsOfSongAt(
      songs.map(({ offset }) => offset),
      songAt(songs, entry).offset,
      all,
    );
  },
  meter,
  effects: (song) => reverbPanel(song.bank, Math.round(settingsOf(seq, song).reverbType)),
  compose: async () => (await import('./compose')).COMPOSER,
  start,
};

export const psx: Family = {
  name: 'psx',
  formats: [seq],
  containers: [psfContainer(seq)],
  scanners: [SCANNER],
};
