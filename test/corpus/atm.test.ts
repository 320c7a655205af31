import fc from 'fast-check';
import { statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { detect } from '../../core/files/detect';
import { formatById } from '../../core/files/registry';
import { FIT } from '../../core/model/format';
import { analyse } from '../../core/song/analysis/analyse';
import { perform } from '../../core/song/analysis/perform';
import { expectRoundTrip } from '../support/assembly';
import {
  corpusBytes,
  corpusFiles,
  corpusPath,
  corpusTable,
  corpusText,
  describeCorpus,
  expectedNotes,
  noteLines,
  sha256,
} from '../support/corpus';
import { expectPartition, fuzzOptions, mutationsOf } from '../support/fuzz';
import { renderNative } from '../support/render';
import { looseSong } from '../support/songs';

const FORMAT_OF_DIALECT = { classic: 'atm', bare: 'atm-track', atmlib2: 'atm2' };
const LONGEST_RENDER_SECONDS = 20;

describeCorpus('ATMlib corpus', () => {
  const index = corpusTable('atm/INDEX.tsv').map((row) => ({
    ...row,
    format: FORMAT_OF_DIALECT[row.dialect],
    bytes: corpusBytes(`atm/${row.file}`),
  }));
  const played = index.filter(({ dialect }) => dialect !== 'bare');

  it.each(played)('detects $file', ({ format, bytes }) => {
    expect(detect(bytes)?.kind.id).toBe(format);
  });

  it('claims no file of another console, nor a piece of one', () => {
    const formats = ['atm', 'atm-draft', 'atm2'].map(formatById);
    const claimed = ['leapfrog', 'saturn', 'psx', 'nds']
      .flatMap((folder) => corpusFiles(folder, /./))
      .filter((file) => statSync(corpusPath(file)).isFile())
      .filter((file) => {
        const bytes = corpusBytes(file);
        const pieces = Array.from({ length: 20 }, (_, n) => bytes.subarray(997 * n, 997 * n + 3000));
        return [bytes, ...pieces].some((data) => formats.some((format) => format.detect(data) !== FIT.none));
      });
    expect(claimed).toEqual([]);
  });

  it.each(played)('performs the notes of $file', ({ file, format, bytes, end_tick }) => {
    const { ticks, lines } = expectedNotes(`atm/${file}.notes.tsv`);
    const song = looseSong(format, bytes);
    expect(noteLines(perform(song, { ticks }), ['tick', 'track', 'key'])).toEqual(lines);
    const { ending, endTick } = perform(song);
    if (end_tick !== '-') expect([ending, endTick]).toEqual(['ends', Number(end_tick)]);
    else expect(ending === 'loops' || endTick >= ticks).toBe(true);
    expect(ending).not.toBe('cut');
  });

  it.each(played)('renders $file bit for bit', ({ file, format, bytes, pcm_samples }) => {
    const { sampleRate } = formatById(format).audio;
    const { raw, length } = renderNative(looseSong(format, bytes), LONGEST_RENDER_SECONDS * sampleRate);
    expect(length).toBe(Number(pcm_samples));
    const bytesPerSecond = (raw.length / length) * sampleRate;
    const hashes = Array.from({ length: Math.ceil(length / sampleRate) }, (_, second) =>
      sha256(raw.subarray(second * bytesPerSecond, (second + 1) * bytesPerSecond)),
    );
    expect(hashes).toEqual(corpusText(`atm/${file}.pcm.txt`).match(/[\da-f]{64}/g));
  });

  it.each(index)('lists and reassembles $file', ({ format, bytes }) => {
    const listing = formatById(format).decode(bytes, 0);
    expectPartition(listing, bytes);
    expect(listing.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    expectRoundTrip(format, bytes);
  });

  it.each([
    ['example-frecuencySlide02.atm', /Track 2 starts inside the "repeat"/],
    ['arduventure-titleSong.atm', /out of date/],
    ['arduventure-titleSong.atm', /tempo of 0/],
    ['example-arpeggio01.atm', /outside the file/],
    ['karateka.atm', /No channel ever plays track 4/],
    ['synthetic-flow.atm', /runs its operand 14 as a command/],
  ])('points out what is wrong with %s', (file, message) => {
    const { diagnostics } = analyse(looseSong('atm', corpusBytes(`atm/${file}`))).listing;
    expect(diagnostics.map((diagnostic) => diagnostic.message).join('\n')).toMatch(message);
  });

  it.each(['atm', 'atm-later', 'atm-track', 'atm-draft', 'atm2'])(
    'survives damaged files as %s',
    (format) => {
      const check = (bytes) => {
        formatById(format).detect(bytes);
        expectPartition(formatById(format).decode(bytes, 0), bytes);
        expect(perform(looseSong(format, bytes), { ticks: 2000 }).endTick).toBeLessThanOrEqual(2000);
      };
      fc.assert(fc.property(mutationsOf(...index.map(({ bytes }) => bytes)), check), fuzzOptions());
    },
  );
});
