// The songs that the benchmarks use: the corpus where it is present, and else the examples.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { withFoundBank } from '../../core/files/banks';
import { openFile } from '../../core/files/open-file';
import { perform } from '../../core/song/analysis/perform';
import { withGuessedStandIns } from '../../core/song/playback/guess-stand-ins';
import { ROOT } from '../rig/project.mjs';

export const CORPUS = path.join(ROOT, '../shared/corpus');
export const HAS_CORPUS = existsSync(CORPUS);
const SEQUENCE_FILE = /\.(sseq|sdat|seq|sep|ssf|minissf|syn|bin|atm|atm2)$/i;

export const bytesOf = (file) => new Uint8Array(readFileSync(file));

export async function songsIn(file) {
  const folder = {
    list: async () => readdirSync(path.dirname(file)),
    read: async (name) => bytesOf(path.join(path.dirname(file), name)),
  };
  const name = path.basename(file);
  const { songs } = await openFile({ name, bytes: bytesOf(file) }, folder);
  const loaded = [];
  for (const entry of songs.filter(({ id }) => !id.startsWith('arc'))) {
    const song = await withFoundBank(entry.load(), name, folder);
    const performance = perform(song);
    const title = songs.length > 1 ? `${name} ${entry.id}` : name;
    loaded.push({ file, id: entry.id, title, song: withGuessedStandIns(song, performance), performance });
  }
  return loaded;
}

/** By format id. */
export async function allSongs() {
  const root = HAS_CORPUS ? CORPUS : path.join(ROOT, 'examples');
  const byFormat = new Map();
  for (const name of readdirSync(root, { recursive: true }).filter((file) => SEQUENCE_FILE.test(file))) {
    for (const one of await songsIn(path.join(root, name))) {
      byFormat.set(one.song.format.id, [...(byFormat.get(one.song.format.id) ?? []), one]);
    }
  }
  return byFormat;
}

export const most = (items, measure) =>
  items.reduce((best, item) => (measure(item) > measure(best) ? item : best));
export const largest = (songs) =>
  most(songs, ({ song, performance }) => song.bytes.length + performance.notes.length);
