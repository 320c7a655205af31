import { settingsOf } from '../../kit/formats';
import { type Family, type Format } from '../../model/format';
import type { Song } from '../../model/song';
import { ripContainers } from './container/rips';
import { romContainer } from './container/rom';
import { scanSoundFiles } from './container/scan';
import { sdatContainer } from './container/sdat';
import { signatureOffsets } from './container/signatures';
import { decode, outlineOfEntry } from './decode';
import { loneCommandAt } from './decode/command-rows';
import { problemsOfEntry } from './decode/own-problems';
import { dialectFor } from './dialect';
import { type Code, codeOf, detectFile, type Magic } from './layout/file-layout';
import { PLAY_SETTINGS } from './layout/settings';
import { ssarEntries, ssarEntry } from './layout/ssar-entries';
import { SAMPLE_RATE, TICKS_PER_QUARTER } from './layout/timing';
import { tableFor } from './opcodes/table';
import { banksFromFiles } from './pairing/banks-from-files';
import { checkBank } from './pairing/check';
import { findBank } from './pairing/find-bank';
import { openBanks } from './pairing/open-banks';
import { trimBank } from './pairing/trim';
import { startEngine } from './sequencer/engine';
import { instrumentsOf } from './synth/instruments';

const ABOUT_COMMANDS =
  'Up to 16 tracks run the commands side by side, at 48 ticks a quarter note, and share 32 variables with the game. ' +
  'Instruments come from a bank (SBNK) and its wave archives (SWAR), which the file does not name. ' +
  'Behaviour follows the sound driver of 2006-07, and has not been compared with a console; other versions may differ in corners.';

function formatFor(
  magic: Magic,
  own: Pick<Format, 'name' | 'about' | 'entries' | 'entrySettings' | 'outline' | 'ownProblems' | 'compose'>,
): Format {
  const codeOfSong = ({ bytes, entry }: Song): Code => codeOf(magic, bytes, entry);
  const format: Format = {
    ...own,
    id: magic.toLowerCase(),
    opcodes: tableFor(magic),
    dialect: dialectFor(magic),
    settings: PLAY_SETTINGS,
    audio: { sampleRate: SAMPLE_RATE, channels: 2 },
    midi: { keyOffset: 0 },
    banks: {
      standIn: 'own',
      extensions: ['sbnk', 'swar', 'sdat', 'nds', '2sf', 'mini2sf', '2sflib', 'ncsf', 'minincsf', 'ncsflib'],
      find: findBank,
      fromFiles: banksFromFiles,
      check: (song, performance) => checkBank(song, codeOfSong(song), performance),
      trim: (song) => trimBank(song, codeOfSong(song)),
      instruments: instrumentsOf,
      open: openBanks,
      maker: async () => (await import('./bank/maker')).BANK_MAKER,
    },
    detect: (bytes) => detectFile(bytes, magic),
    decode: (bytes, entry) => decode(magic, bytes, entry),
    loneCommandAt,
    meter: () => ({ ticksPerQuarter: TICKS_PER_QUARTER, beatsPerBar: 4, beatUnit: 4 }),
    start: (song, listener, purpose) =>
      startEngine({ ...song, settings: settingsOf(format, song) }, codeOfSong(song), listener, purpose),
  };
  return format;
}

const sseq = formatFor('SSEQ', {
  name: 'Nintendo DS SSEQ',
  about: `One song: a 28-byte header, then commands. ${ABOUT_COMMANDS}`,
  compose: async () => (await import('./compose')).COMPOSER,
});

const ssar = formatFor('SSAR', {
  name: 'Nintendo DS SSAR',
  about: `Many short sequences, mostly sound effects: a header, a table of entries, then one pool of commands that they share. ${ABOUT_COMMANDS}`,
  entries: (bytes) => ssarEntries(bytes).map(({ index }) => index),
  outline: outlineOfEntry,
  ownProblems: problemsOfEntry,
  entrySettings(bytes, index): Record<string, number> {
    const entry = ssarEntry(bytes, index);
    return entry ? { volume: entry.volume, channelPriority: entry.channelPriority } : {};
  },
});

export const nds: Family = {
  name: 'nds',
  formats: [sseq, ssar],
  containers: [sdatContainer({ sseq, ssar }), romContainer({ sseq, ssar }), ...ripContainers({ sseq, ssar })],
  scanners: [{ candidates: signatureOffsets, finds: scanSoundFiles }],
};
