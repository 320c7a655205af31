// How long a MIDI file takes to become a sequence, and how that grows with its notes.
import { IMPORT_TARGETS } from '../../core/files/import-targets';
import { importSong } from '../../core/song/import';
import { longMidi } from '../support/imports';
import { report, timeOf } from './measure';

const NOTES = 10_000;

export async function benchImport() {
  console.log('\nImporting MIDI');
  const [short, long] = [NOTES, 10 * NOTES].map(longMidi);
  for (const format of IMPORT_TARGETS) {
    const time = (midi) =>
      timeOf(() => importSong({ midi, TextDecoder }, { format, bank: [], settings: {} }), 3);
    const { first, median } = await time(short);
    report(`${format.name}: ${NOTES} notes, the first time`, first, 'ms', {
      atMost: 1000,
      note: `then ${median.toFixed(0)} ms`,
    });
    try {
      report(`${format.name}: ten times the notes`, (await time(long)).median / median, 'times', {
        atMost: 15,
      });
    } catch (error) {
      console.log(`${format.name}: ten times the notes. ${error.message}`);
    }
  }
}
