import fc from 'fast-check';
import path from 'node:path';
import { expect, it } from 'vitest';
import { detect } from '../../core/files/detect';
import { songIn } from '../../core/files/loose-file';
import { formatById } from '../../core/files/registry';
import { DATA } from '../../core/kit/listing/commands';
import { NEVER } from '../../core/model/listing';
import { analyse } from '../../core/song/analysis/analyse';
import { perform } from '../../core/song/analysis/perform';
import { Recorder } from '../../core/song/analysis/recorder';
import { expectRoundTrip } from '../support/assembly';
import {
  corpusBytes,
  corpusFiles,
  corpusTable,
  corpusText,
  describeCorpus,
  expectedNotes,
  noteLines,
  sha256,
} from '../support/corpus';
import { expectPartition, fuzzOptions, mutationsOf } from '../support/fuzz';
import { expectSurvives } from '../support/nds';
import { renderNative } from '../support/render';

const RENDERED_FRAMES = 490_920;

const formatOf = (file) => formatById(path.extname(file).slice(1));

/** The songs of a file with no bank, each with the path of its note list. */
function songsOf(file) {
  const bytes = corpusBytes(file);
  const song = (entry) => ({ ...songIn(formatOf(file), bytes, entry), silent: true });
  if (file.endsWith('.sseq')) return [{ song: song(0), list: `${file}.notes.tsv` }];
  return corpusFiles(`${file}.notes`, /\.tsv$/).map((list) => ({
    song: song(parseInt(path.basename(list))),
    list,
  }));
}

function songOfRender(row) {
  const bank = ['sbnk', 'swar0', 'swar1', 'swar2', 'swar3'].flatMap((column, index) =>
    row[column] === '-'
      ? []
      : { name: row[column], bytes: corpusBytes(`nds/${row[column]}`), slot: index - 1 },
  );
  const settings = {
    volume: Number(row.volume),
    channelPriority: Number(row.channel_priority),
    channelMask: Number(row.channel_mask),
  };
  return { ...songIn(formatById('sseq'), corpusBytes(`nds/${row.file}`), 0), bank, settings };
}

describeCorpus('DS sequences', () => {
  const files = corpusFiles('nds', /\.(sseq|ssar)$/);
  const listed = files.filter((file) => !file.includes('/converted/'));
  const renders = corpusTable('nds/RENDERS.tsv').filter(({ item }) => item === '-');

  it.each(files)('%s is detected, listed whole and given back by its text', (file) => {
    const bytes = corpusBytes(file);
    const format = formatOf(file);
    expect(detect(bytes).kind).toBe(format);
    const listing = format.decode(bytes, 0);
    expectPartition(listing, bytes);
    expect(listing.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    expectRoundTrip(format.id, bytes);
  });

  it.each(listed)('%s plays the expected notes', (file) => {
    for (const { song, list } of songsOf(file)) {
      const { ticks, lines } = expectedNotes(list);
      expect(noteLines(perform(song, { ticks })), list).toEqual(lines);
    }
  });

  it.each(listed)('%s ends or loops as the driver does', (file) => {
    for (const { song, list } of songsOf(file)) {
      const text = corpusText(list);
      const { ending, endTick } = perform(song);
      if (text.includes('# ends'))
        expect([ending, endTick + 1], list).toEqual(['ends', expectedNotes(list).ticks]);
      else expect(ending, list).toBe('loops');
    }
  });

  it.each(listed)('%s has a row for each command that it runs', (file) => {
    for (const { song, list } of songsOf(file).filter((_, index) => index % 10 === 0)) {
      const { rows } = formatOf(file).decode(song.bytes, song.entry);
      const commands = new Set(
        rows.filter((row) => row.opcode !== DATA && row.tracks).map((row) => row.offset),
      );
      const recorder = new Recorder(song.bytes.length);
      perform(song, {}, recorder);
      const { firstTicks } = recorder;
      const unlisted = [...firstTicks.keys()].filter(
        (offset) => firstTicks[offset] !== NEVER && !commands.has(offset),
      );
      expect(unlisted, list).toEqual([]);
    }
  });

  it.each(renders)('$file renders bit for bit, with its bank whole or trimmed', (row) => {
    const song = songOfRender(row);
    expect(sha256(renderNative(song, RENDERED_FRAMES).raw)).toBe(row.pcm_sha256);
    const trimmed = { ...song, bank: formatById('sseq').banks.trim(song) };
    expect(sha256(renderNative(trimmed, RENDERED_FRAMES).raw)).toBe(row.pcm_sha256);
    expect(analyse(trimmed).listing.diagnostics).toEqual(analyse(song).listing.diagnostics);
  });

  it('survives damaged sequences', () => {
    for (const format of ['sseq', 'ssar']) {
      const small = files
        .filter((file) => file.endsWith(format))
        .map(corpusBytes)
        .filter(({ length }) => length < 3000);
      const check = (bytes) => expectSurvives(songIn(formatById(format), bytes, 0));
      fc.assert(fc.property(mutationsOf(...small), check), fuzzOptions(40));
    }
  });

  it('survives damaged banks', () => {
    const song = songOfRender(renders.find(({ file }) => file.includes('synth_tour')));
    for (const file of song.bank) {
      const check = (bytes) =>
        expectSurvives({
          ...song,
          bank: song.bank.map((each) => (each === file ? { ...file, bytes } : each)),
        });
      fc.assert(fc.property(mutationsOf(file.bytes), check), fuzzOptions(30));
    }
  });
});
