import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'vitest';
import { listedNotes } from '../../core/song/analysis/note-list';

const CORPUS = path.resolve(import.meta.dirname, '../../../shared/corpus');
export const EXAMPLES = path.resolve(import.meta.dirname, '../../examples');

/** A suite that reads the corpus. Without the corpus it shows as one skipped test. */
export function describeCorpus(name, body) {
  if (existsSync(CORPUS)) describe(name, body);
  else it.skip(`${name} (../shared/corpus is absent)`, () => {});
}

/** A suite that reads these folders of the samples. Without them it shows as one skipped test. */
export function describeSamples(name, folders, body) {
  const absent = folders.find((folder) => !existsSync(samplePath(folder)));
  if (absent === undefined) describe(name, body);
  else it.skip(`${name} (../shared/samples/${absent} is absent)`, () => {});
}

/** A sample's path from the corpus's root, for the `corpus…` helpers below. */
export const sample = (relative) => `../samples/${relative}`;
export const samplePath = (relative) => corpusPath(sample(relative));
export const sampleBytes = (relative) => corpusBytes(sample(relative));

export const corpusPath = (relative) => path.join(CORPUS, relative);
export const corpusBytes = (relative) => new Uint8Array(readFileSync(corpusPath(relative)));
export const corpusText = (relative) => readFileSync(corpusPath(relative), 'utf8');
export const exampleBytes = (name) => new Uint8Array(readFileSync(path.join(EXAMPLES, name)));

/** Paths from the corpus's root, at any depth under `folder`. */
export function corpusFiles(folder, pattern) {
  return readdirSync(corpusPath(folder), { recursive: true })
    .map((name) => path.posix.join(folder, name.replaceAll(path.sep, '/')))
    .filter((name) => pattern.test(name))
    .sort();
}

/** A tab-separated file as objects keyed by its header; `#` lines are left out. */
export function corpusTable(relative) {
  const [header, ...rows] = corpusText(relative)
    .split('\n')
    .filter((line) => line && !line.startsWith('#'))
    .map((line) => line.split('\t'));
  return rows.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
}

/** An expected note list: its horizon, and one tab-separated line a note. */
export function expectedNotes(relative) {
  return {
    ticks: Number(/^# ticks<(\d+)/.exec(corpusText(relative))[1]),
    lines: corpusTable(relative).map((row) => Object.values(row).join('\t')),
  };
}

export function noteLines(performance, columns = ['tick', 'track', 'key', 'velocity', 'length']) {
  return listedNotes(performance).map((note) => columns.map((column) => note[column]).join('\t'));
}

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** A Folder over a map of names to bytes. */
export function memoryFolder(files) {
  return { list: async () => Object.keys(files), read: async (name) => files[name] };
}

export function diskFolder(folder) {
  return {
    list: async () => readdirSync(folder),
    read: async (name) => new Uint8Array(readFileSync(path.join(folder, name))),
  };
}
