import { settingsOf } from '../../kit/formats';
import { Sampler } from '../../kit/standin/sampler';
import type { Engine, Listener } from '../../model/engine';
import { type Family, type Format } from '../../model/format';
import type { Song } from '../../model/song';
import { romContainer } from './container/rom';
import { decode } from './decode';
import { detect } from './decode/detect';
import { DIALECT } from './dialect';
import { BANK } from './layout/programs';
import { SETTINGS } from './layout/settings';
import { readHeader } from './layout/structure';
import { velocityFor } from './layout/volume';
import { OPCODES } from './opcodes';
import { check, trim } from './pairing/contents';
import { bankOfDump, find, fromFiles, openBanks, ROM_EXTENSIONS } from './pairing/find';
import { LeapFrogSequencer } from './sequencer';
import { LeapsterSynth } from './synth';
import { instrumentsOf } from './synth/instruments';
import { SAMPLE_RATE } from './synth/voice';

function start(song: Song, listener: Listener, purpose: 'sound' | 'events'): Engine {
  const { bank } = song;
  const lacksRom = bank.length < Object.keys(BANK).length;
  const synth =
    purpose === 'sound' && bank.length > 0
      ? new LeapsterSynth(bank, lacksRom ? new Sampler(syn, song) : undefined)
      : undefined;
  return { sequencer: new LeapFrogSequencer(song, settingsOf(syn, song), listener, synth), synth };
}

const syn: Format = {
  id: 'leapfrog',
  name: 'LeapFrog SYN',
  about:
    'The music of the LeapPad and the Leapster: a table of pointers, then tracks that each play one note at a ' +
    'time. A tick is 4 ms, and there is no tempo or beat. What is known comes from converters, from emulators that ' +
    'run the driver, and from one real file. Nothing was checked on a console: the bend range and the meaning of ' +
    'loop counts are uncertain.',
  opcodes: OPCODES,
  dialect: DIALECT,
  settings: SETTINGS,
  audio: { sampleRate: SAMPLE_RATE, channels: 2 },
  midi: { keyOffset: 0, scale: (what, value) => (what === 'velocity' ? velocityFor(value) : value) },
  banks: {
    standIn: 'shared',
    knowsDrums: ({ bytes }) => readHeader(bytes).kind === 'leapster',
    extensions: ROM_EXTENSIONS,
    consoleSlot: BANK.builtIn,
    find,
    fromFiles,
    check,
    trim,
    open: openBanks,
    instruments: ({ bank }) => instrumentsOf(bank),
  },
  detect,
  decode,
  compose: async (settings) => (await import('./compose')).composerFor(syn.midi, settings),
  meter: () => ({ ticksPerQuarter: 0, beatsPerBar: 4, beatUnit: 4 }),
  start,
};

export const leapfrog: Family = {
  name: 'leapfrog',
  formats: [syn],
  containers: [romContainer(syn, bankOfDump)],
};
