import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { openFile } from '../../core/files/open-file';
import { FORMATS } from '../../core/files/registry';
import { templateText } from '../../core/song/assembly/templates';
import { assembleText } from './assembly';
import { corpusBytes, corpusFiles, corpusPath, diskFolder, EXAMPLES, sha256 } from './corpus';
import { assemble, looseSong } from './songs';

const SOURCES = path.join(EXAMPLES, 'sources');

/** Every format's template and every example's source, as `{ name, text }`. */
export function ownTexts() {
  return [
    ...FORMATS.map((format) => ({ name: `the ${format.id} template`, text: templateText(format) })),
    ...readdirSync(SOURCES)
      .filter((name) => /\.(smft|bsasm)$/.test(name))
      .map((name) => ({ name, text: readFileSync(path.join(SOURCES, name), 'utf8') })),
  ];
}

/** Those texts assembled, as `{ name, song }`. */
export function ownSequences() {
  return ownTexts().map(({ name, text }) => ({
    name,
    song: looseSong(assemble(text).format.id, assembleText(text)),
  }));
}

/** Each distinct sequence file in a folder of the corpus, members of archives included, as `{ name, song }`. */
export async function corpusSequences(folder) {
  const found = new Map();
  for (const name of corpusFiles(
    folder,
    /\.(sseq|ssar|sdat|nds|seq|sep|ssf|minissf|bin|atm|atm2|atmtrack)$/i,
  )) {
    const options = name.endsWith('.atmtrack') ? { format: 'atm-track' } : {};
    const file = { name: path.basename(name), bytes: corpusBytes(name) };
    const { songs } = await openFile(file, diskFolder(path.dirname(corpusPath(name))), options);
    const members = new Set();
    for (const entry of songs) {
      if (members.has(entry.member)) continue;
      members.add(entry.member);
      const song = { ...entry.load(), bank: [], silent: true };
      found.set(sha256(song.bytes), { name: `${name} ${entry.id}`, song });
    }
  }
  return [...found.values()];
}
