import type { Family, Format, MidiMapping } from '../../model/format';
import { packageOf } from './container/package';
import { decode } from './decode';
import { detect } from './decode/detect';
import { dialectOf } from './dialect';
import { type Game, MM, OOT, SAMPLE_RATE, SM64, TICKS_PER_QUARTER } from './layout/games';
import { FULL_MODULATION, vibratoPeak, volumeGain } from './layout/laws';
import { bankSetting } from './layout/sounds';
import { commandsOfGame } from './opcodes';
import { bankSupportOf, describeFile, settingsInSequence } from './pairing';
import { N64Sequencer } from './sequencer';
import { Mixer } from './synth/mixer';

/** MIDI's levels count with their squares, as the velocity does here. */
function midiMapping(game: Game): MidiMapping {
  const level = (share: number): number => 127 * Math.sqrt(volumeGain(game, share));
  return {
    keyOffset: 0,
    scale(what, value) {
      if (what === 'volume' || what === 'mainVolume') return level(value / 127);
      if (what === 'expression') return level(value / 128);
      return what === 'modulation' ? (127 * vibratoPeak(game, value)) / FULL_MODULATION : value;
    },
  };
}

function formatOf(game: Game): Format {
  return {
    id: `n64-${game.id}`,
    name: `Nintendo 64 (${game.name})`,
    about:
      `The sequences of ${game.name}, and of the songs that are written for its hacks and randomizers. There is no ` +
      'header. The first byte starts the sequence script, which starts up to 16 channel scripts, and each of those ' +
      'up to 4 layer scripts that play the notes. A byte means something else at each level. The mnemonics are those ' +
      'of the zeldaret decompilations. Notes and timing match the decompiled driver; the sound was never compared ' +
      'with a console.',
    get opcodes() {
      return commandsOfGame(game).table;
    },
    dialect: dialectOf(game),
    settings: [bankSetting(game)],
    audio: { sampleRate: SAMPLE_RATE, channels: 2 },
    midi: midiMapping(game),
    banks: bankSupportOf(game, () => PACKAGES),
    detect: (bytes) => detect(game, bytes),
    describeFile: (fileName, folder) => describeFile(game, fileName, folder),
    entrySettings: (bytes) => settingsInSequence(game, bytes),
    decode: (bytes) => decode(game, bytes),
    meter: () => ({ ticksPerQuarter: TICKS_PER_QUARTER, beatsPerBar: 4, beatUnit: 4 }),
    compose: async ({ bank }) => (await import('./compose')).composerOf(game, bank),
    start(song, listener, purpose) {
      const synth = purpose === 'sound' ? new Mixer(game) : undefined;
      return { sequencer: new N64Sequencer(game, song, listener, synth), synth };
    },
  };
}

const [oot, mm, sm64] = [OOT, MM, SM64].map(formatOf);
const PACKAGES = [packageOf(OOT, oot), packageOf(MM, mm)];

export const n64: Family = { name: 'n64', formats: [oot, mm, sm64], containers: PACKAGES };
