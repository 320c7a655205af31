import { settingsOf } from '../../kit/formats';
import { InputError } from '../../model/diagnostic';
import { type Family, type Format } from '../../model/format';
import { scanRom } from './container/scan';
import { decode } from './decode';
import { detect } from './decode/detect';
import { DIALECT } from './dialect';
import { SETTINGS } from './layout/settings';
import { OPCODES } from './opcodes';
import { LeapFrogSequencer, SAMPLE_RATE } from './sequencer';

const NO_BANKS =
  "LeapFrog instruments are in the console's ROM and cannot be read. Choose a SoundFont instead.";

const syn: Format = {
  id: 'leapfrog',
  name: 'LeapFrog SYN',
  about:
    'The music of the LeapPad and the Leapster: a table of pointers, then tracks that each play one note at a ' +
    'time. Ticks have a fixed length, with no tempo or beat. All that is known comes from converters and one ' +
    'real file, and nothing was checked on a console: the tick length, the bend range and the meaning of loop ' +
    'counts are uncertain.',
  opcodes: OPCODES,
  dialect: DIALECT,
  settings: SETTINGS,
  audio: { sampleRate: SAMPLE_RATE, channels: 2 },
  midi: { keyOffset: 0, scale: (_what, value) => Math.min(127, value) },
  banks: {
    standIn: 'shared',
    extensions: [],
    find: () => Promise.resolve(undefined),
    fromFiles: () => Promise.reject(new InputError(NO_BANKS)),
  },
  detect,
  decode,
  compose: async (settings) => (await import('./compose')).composerFor(syn.midi, settings),
  meter: () => ({ ticksPerQuarter: 0, beatsPerBar: 4, beatUnit: 4 }),
  start: (song, listener) => ({
    sequencer: new LeapFrogSequencer(song.bytes, settingsOf(syn, song), listener),
  }),
};

export const leapfrog: Family = { name: 'leapfrog', formats: [syn], scanners: [{ finds: scanRom }] };
