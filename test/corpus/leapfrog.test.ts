import fc from 'fast-check';
import { expect, it } from 'vitest';
import { detect } from '../../core/files/detect';
import { formatById } from '../../core/files/registry';
import { FIT } from '../../core/model/format';
import { analyse } from '../../core/song/analysis/analyse';
import { perform } from '../../core/song/analysis/perform';
import { expectRoundTrip } from '../support/assembly';
import { corpusBytes, corpusFiles, describeCorpus, expectedNotes, noteLines } from '../support/corpus';
import { expectPartition, fuzzOptions, mutationsOf } from '../support/fuzz';
import { looseSong } from '../support/songs';

describeCorpus('LeapFrog corpus', () => {
  const files = corpusFiles('leapfrog', /\.bin$/);
  const songOf = (file) => looseSong('leapfrog', corpusBytes(file));

  it.each(files)('%s has the expected notes', (file) => {
    const { ticks, lines } = expectedNotes(`${file}.notes.tsv`);
    expect(noteLines(perform(songOf(file), { ticks }))).toEqual(lines);
  });

  it.each(files)('%s is detected, has no problems, and round-trips as commands', (file) => {
    expect(detect(corpusBytes(file)).kind.id).toBe('leapfrog');
    expect(analyse(songOf(file)).listing.diagnostics).toEqual([]);
    expect(expectRoundTrip('leapfrog', corpusBytes(file))).not.toMatch(/\.byte|\.trackcount/);
  });

  it('plays on through key 127, where the converter goes wrong', () => {
    const lines = noteLines(perform(songOf('leapfrog/synthetic-leapster-edges.bin')));
    expect(lines.slice(-2)).toEqual(['32528\t0\t127\t100\t32', '32560\t0\t62\t100\t16']);
  });

  it('finds the loop of the real sequence', () => {
    const { loop } = perform(songOf('leapfrog/real-countingonzero-pen-loop.bin'));
    expect(loop).toEqual({ startTick: 0, endTick: 131 });
  });

  it('claims no file of another format', () => {
    const others = corpusFiles('.', /^(?!leapfrog).*\.(seq|sep|sseq|bin|atm|ton|vab|vh|vb)$/i);
    expect(others.length).toBeGreaterThan(0);
    expect(others.filter((file) => formatById('leapfrog').detect(corpusBytes(file)) > FIT.none)).toEqual([]);
  });

  it('lists and performs damaged copies', () => {
    fc.assert(
      fc.property(mutationsOf(...files.map(corpusBytes)), (bytes) => {
        detect(bytes);
        expectPartition(analyse(looseSong('leapfrog', bytes)).listing, bytes);
      }),
      fuzzOptions(200),
    );
  });
});
