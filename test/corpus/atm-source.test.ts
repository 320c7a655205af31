import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeText } from '../../core/base/decode-text';
import { hexBytes } from '../../core/base/numbers';
import { hoverAt } from '../../core/files/source-hover';
import { atm } from '../../core/formats/atm';
import { corpusBytes, corpusFiles, corpusTable, describeCorpus } from '../support/corpus';
import { fuzzOptions, mutationsOf } from '../support/fuzz';

const FORMAT_OF_DIALECT = { classic: 'atm', bare: 'atm-track', atmlib2: 'atm2' };

const summaries = (text) =>
  atm.sourceReader
    .read(text)
    .map(({ name, format, bytes, fault }) => [name, format.id, fault ?? hexBytes(bytes)]);

describeCorpus('ATMlib headers of the corpus', () => {
  const index = corpusTable('atm/INDEX.tsv');
  const headers = corpusFiles('atm', /\.h$/);

  it.each(headers)('%s gives exactly its compiled bytes, with any line ends', (header) => {
    const expected = index
      .filter((row) => `atm/${row.header}` === header)
      .map((row) => [row.object, FORMAT_OF_DIALECT[row.dialect], hexBytes(corpusBytes(`atm/${row.file}`))]);
    const text = decodeText(corpusBytes(header));
    expect(expected).not.toEqual([]);
    expect(summaries(text)).toEqual(expected);
    for (const lineEnd of ['\n', '\r\n', '\r']) {
      expect(summaries(text.replace(/\r\n?|\n/g, lineEnd))).toEqual(expected);
    }
  });

  it.each(headers)('%s has a hover on every macro', (header) => {
    const text = decodeText(corpusBytes(header));
    const songs = atm.sourceReader.read(text);
    const unexplained = [...text.matchAll(/\bATM_\w+/g)].filter(({ index: position }) =>
      [undefined, '.byte'].includes(hoverAt(text, songs, position)?.documentation.mnemonic),
    );
    expect(unexplained.map(([name]) => name)).toEqual([]);
  });

  it('survives damaged headers', () => {
    const check = (bytes) => {
      for (const song of atm.sourceReader.read(decodeText(bytes)))
        expect(song.spans.length).toBe(song.bytes.length);
    };
    fc.assert(fc.property(mutationsOf(...headers.map(corpusBytes)), check), fuzzOptions());
  });
});
