import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { chooseSong } from '../../core/files/choose-song';
import { openFile } from '../../core/files/open-file';
import {
  corpusBytes,
  corpusFiles,
  corpusPath,
  describeCorpus,
  diskFolder,
  expectedNotes,
} from '../support/corpus';
import { linesOf, notesOfTrace } from '../support/trace';

/** A list is FILE.notes.tsv, FILE.SONG.notes.tsv or FILE.notes/SONG.notes.tsv. */
function subjectOf(list) {
  const [, file, song] = /^(.*?)(?:\.notes\/(.*))?\.notes\.tsv$/.exec(list);
  if (existsSync(corpusPath(file))) return { file, song };
  return { file: file.slice(0, file.lastIndexOf('.')), song: path.extname(file).slice(1) };
}

describeCorpus('traces', () => {
  const lists = ['nds', 'saturn', 'psx', 'atm', 'leapfrog']
    .flatMap((folder) => corpusFiles(folder, /\.notes\.tsv$/))
    .filter((list) => !list.includes('/converted/'));
  const files = [...new Set(lists.map((list) => subjectOf(list).file))];

  it.each(files)('of %s tell the notes of its note lists', async (file) => {
    const options = file.endsWith('.atmtrack') ? { format: 'atm-track' } : {};
    const folder = diskFolder(path.dirname(corpusPath(file)));
    const archive = await openFile({ name: path.basename(file), bytes: corpusBytes(file) }, folder, options);
    for (const list of lists.filter((each) => subjectOf(each).file === file)) {
      const own = chooseSong(archive, subjectOf(list).song).load();
      // The lists are made with no bank, and the PlayStation's with loops off.
      const song = { ...own, bank: [], silent: true, settings: { ...own.settings, followLoops: 0 } };
      const { ticks, lines } = expectedNotes(list);
      const expected = lines.map((line) => line.split('\t').slice(0, 3).join('\t'));
      expect(notesOfTrace(linesOf(song, ticks)).join('\n'), list).toBe(expected.join('\n'));
    }
  });
});
