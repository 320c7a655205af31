import path from 'node:path';
import { expect, it } from 'vitest';
import { ForeignFileError } from '../../core/files/foreign';
import { openFile } from '../../core/files/open-file';
import {
  corpusBytes,
  corpusFiles,
  corpusPath,
  corpusTable,
  describeCorpus,
  diskFolder,
} from '../support/corpus';

const KINDS = [
  ['nds', /\.sseq$/, 'sseq'],
  ['nds', /\.ssar$/, 'ssar'],
  ['nds', /\.sdat$/, 'sdat'],
  ['nds', /\.nds$/, 'nds'],
  ['saturn', /\.seq$/i, 'saturn'],
  ['saturn', /\.(mini)?ssf$/, 'ssf'],
  ['psx', /\.se[qp]$/i, 'psx'],
  ['leapfrog', /\.bin$/, 'leapfrog'],
  ['atm', /\.atm$/, 'atm'],
  ['atm', /\.atm2$/, 'atm2'],
];

/** Under a name that says nothing. */
function open(name) {
  return openFile({ name: 'file', bytes: corpusBytes(name) }, diskFolder(path.dirname(corpusPath(name))));
}

describeCorpus('opening files', () => {
  it.each(KINDS)('knows every %s file like %s by its content', async (folder, pattern, format) => {
    const names = corpusFiles(folder, pattern);
    const found = await Promise.all(names.map(async (name) => `${name} ${(await open(name)).format}`));
    expect(found).toEqual(names.map((name) => `${name} ${format}`));
    expect(names).not.toEqual([]);
  });

  it('takes no bank, recording or table for a sequence', async () => {
    for (const name of corpusFiles('.', /(\.(sbnk|swar|ton|vh|vb|vab|map|mid|flac|wav|md)|SOURCES\.tsv)$/i)) {
      await expect(open(name), name).rejects.toThrow(ForeignFileError);
    }
  });

  it("gives a header's arrays under their names", async () => {
    for (const { file, header, object } of corpusTable('atm/INDEX.tsv')) {
      const { songs } = await open(`atm/${header}`);
      expect(songs.find(({ id }) => id === object)?.load().bytes, file).toEqual(corpusBytes(`atm/${file}`));
    }
  });
});
