import fc from 'fast-check';
import { expect, it } from 'vitest';
import { concatBytes } from '../../core/base/bytes';
import { detect } from '../../core/files/detect';
import { formatById } from '../../core/files/registry';
import { readBank } from '../../core/formats/psx/bank/vab';
import { psx } from '../../core/formats/psx';
import { analyse } from '../../core/song/analysis/analyse';
import { perform } from '../../core/song/analysis/perform';
import { expectRoundTrip } from '../support/assembly';
import {
  corpusBytes,
  corpusFiles,
  corpusPath,
  corpusTable,
  describeCorpus,
  diskFolder,
  expectedNotes,
  noteLines,
} from '../support/corpus';
import { expectPartition, fuzzOptions, mutationsOf } from '../support/fuzz';
import { renderNative } from '../support/render';
import { looseSong } from '../support/songs';
import { scannedBy } from '../support/scanning';

describeCorpus('PlayStation corpus', () => {
  const { banks } = formatById('psx');
  const folder = diskFolder(corpusPath('psx'));
  const bytesOf = (name) => corpusBytes(`psx/${name}`);
  const songOf = (file, entry = 0) => looseSong('psx', bytesOf(file), Number(entry));
  const bankOf = (...names) => names.map((name, slot) => ({ name, slot, bytes: bytesOf(name) }));
  const songs = corpusTable('psx/songs.tsv');
  const files = [...new Set(songs.map(({ file }) => file))];
  const listOf = ({ file, song }) =>
    expectedNotes(`psx/${file}${file.endsWith('.sep') ? `.${song}` : ''}.notes.tsv`);
  const pairs = [
    ['GOGO.SEQ', 'STD0.VH', 'STD0.VB'],
    ['SFX.SEQ', 'SFX.VH', 'SFX.VB'],
    ['sample.sep', 'sample.vh', 'sample.vb'],
  ];

  it('has a row for every note list', () => {
    expect(songs).toHaveLength(corpusFiles('psx', /notes\.tsv$/).length);
  });

  it.each(songs)('$file $song has the expected notes and length with loops off', (row) => {
    const song = { ...songOf(row.file, row.song), settings: { followLoops: 0 } };
    const { ticks, lines } = listOf(row);
    expect(noteLines(perform(song, { ticks }))).toEqual(lines);
    const { endTick, seconds, ending } = perform(song);
    expect([endTick, ending]).toEqual([Number(row.end_tick), 'ends']);
    expect(seconds).toBeCloseTo(Number(row.seconds), 2);
  });

  it.each(songs)('$file $song has them up to its first loop end with loops on', (row) => {
    const ticks = Number(/end@(\d+)/.exec(row.loop_marks)?.[1] ?? row.horizon);
    const expected = listOf(row).lines.filter((line) => parseInt(line) < ticks);
    expect(noteLines(perform(songOf(row.file, row.song), { ticks }))).toEqual(expected);
  });

  it.each([
    ['GOGO.SEQ', 1, 96000],
    ['SFX.SEQ', 2, 138241],
    ['103.seq', 3835, 49915],
  ])('%s loops for ever from the event after its marker', (file, startTick, endTick) => {
    expect(perform(songOf(file)).loop).toEqual({ startTick, endTick });
  });

  it('plays the counted loop of sonata.seq twice, and the one without a count once', () => {
    const { ending, notes } = perform(songOf('sonata.seq'));
    const inLoop = listOf({ file: 'sonata.seq' }).lines.filter(
      (line) => parseInt(line) >= 7679 && parseInt(line) < 23010,
    );
    expect([ending, notes.length]).toEqual(['ends', 1354 + inLoop.length]);
  });

  it.each(files)('%s is detected, has no problems, and round-trips as commands', (file) => {
    expect(detect(bytesOf(file)).kind.id).toBe('psx');
    expect(analyse(songOf(file)).listing.diagnostics).toEqual([]);
    expect(expectRoundTrip('psx', bytesOf(file))).not.toMatch(/\.byte|\.size/);
  });

  it.each([['STD0.VH', 'STD0.VB'], ['SFX.VH', 'SFX.VB'], ['sample.vh', 'sample.vb'], ['sndfx.VAB']])(
    'the sample sizes of %s add up to its body, and a scan finds it whole',
    (...names) => {
      const bank = bankOf(...names);
      const { headerSize, bodySize } = readBank(bank).layout;
      const packed = concatBytes([[1, 2, 3], ...bank.map(({ bytes }) => bytes)]);
      expect(3 + headerSize + bodySize).toBe(packed.length);
      expect(scannedBy(psx, packed)).toEqual([{ offset: 3, size: headerSize + bodySize, format: 'vab' }]);
    },
  );

  it.each(pairs)('%s finds %s, and sounds the same through the trimmed bank', async (file, ...names) => {
    const { bank } = await banks.find(songOf(file), file, folder);
    expect(bank.map(({ name }) => name)).toEqual(names);
    const song = { ...songOf(file), bank };
    const { left, raw } = renderNative(song, 10 * 44100);
    expect(left.reduce((peak, sample) => Math.max(peak, sample))).toBeGreaterThan(0.05);
    expect(Buffer.compare(renderNative({ ...song, bank: banks.trim(song) }, 10 * 44100).raw, raw)).toBe(0);
  });

  it('finds every sequence in a pack of them', () => {
    const packed = concatBytes(files.flatMap((file) => [[0x70, 0xff, 0], bytesOf(file)]));
    const found = scannedBy(psx, packed).map(({ offset, size }) =>
      looseSong('psx', packed.slice(offset, offset + size)),
    );
    expect(found.map((song) => perform(song).notes.length)).toEqual(
      files.map((file) => perform(songOf(file)).notes.length),
    );
  });

  it('lists and performs damaged sequences', () => {
    fc.assert(
      fc.property(mutationsOf(...files.map(bytesOf)), (bytes) => {
        scannedBy(psx, bytes);
        expectPartition(analyse(looseSong('psx', bytes)).listing, bytes);
      }),
      fuzzOptions(60),
    );
  });

  it('plays through damaged banks', () => {
    fc.assert(
      fc.property(mutationsOf(bytesOf('SFX.VH'), bytesOf('sample.vh')), (bytes) => {
        const [header, body] = bankOf('SFX.VH', 'SFX.VB');
        const song = { ...songOf('SFX.SEQ'), bank: [{ ...header, bytes }, body] };
        banks.check(song);
        banks.trim(song);
        if (readBank(song.bank)) expect(renderNative(song, 30000).left.every(Number.isFinite)).toBe(true);
      }),
      fuzzOptions(30),
    );
  });
});
