import { withFoundBank } from '../../core/files/banks';
import { openBanks } from '../../core/files/open-banks';
import { openFile } from '../../core/files/open-file';
import { renderNote } from '../../core/song/instruments/render-note';
import { diskFolder, exampleBytes, EXAMPLES } from './corpus';
import { assemble, looseSong } from './songs';

export const EXAMPLE_BANKS = ['first-light.sbnk', 'harbour-waltz.vab', 'night-drive.ton'];

/** The first bank of a file, by default one of the examples. */
export async function bankOf(name, bytes = exampleBytes(name), folder = diskFolder(EXAMPLES)) {
  const opened = await openBanks({ name, bytes }, folder);
  if (!opened) return undefined;
  const { format, banks } = opened;
  const bank = banks[0].load();
  return { format, bank, instruments: format.banks.instruments({ bank }) };
}

/** A note that is held for `held` seconds, over `seconds` in all. */
export function heardNote({ format, instruments }, program, key, held, seconds = held, velocity = 127) {
  const samplesIn = (time) => Math.round(time * format.audio.sampleRate);
  return renderNote(instruments.play(program, key, velocity), samplesIn(held), samplesIn(seconds));
}

/** An example with the bank that lies beside it. */
export async function exampleSong(name) {
  const folder = diskFolder(EXAMPLES);
  const { songs } = await openFile({ name, bytes: exampleBytes(name) }, folder);
  return withFoundBank(songs[0].load(), name, folder);
}

/** A DS song of some lines of assembly, on one of the example banks or on a bank's files. */
export async function songFromText(bank, text) {
  const song = looseSong('sseq', assemble(text, { format: 'sseq' }).bytes);
  return { ...song, bank: typeof bank === 'string' ? (await bankOf(bank)).bank : bank };
}
