import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { formatById } from '../../core/files/registry';
import { looseSong } from '../../core/model/song';
import { perform } from '../../core/song/analysis/perform';
import { secondsAt, tempoAt } from '../../core/kit/sequencing/time';
import { exportMidi } from '../../core/song/export/midi';
import {
  corpusBytes,
  corpusFiles,
  corpusTable,
  describeCorpus,
  describeSamples,
  sample,
  sampleBytes,
  samplePath,
} from '../support/corpus';
import { imported, notesOf } from '../support/imports';

const listOf = (file, kind) => `midi/${file.replace(/\.\w+$/, '')}.${kind}.tsv`;

/** How far the DS's whole-number tempos and its slow clock can put a song out. */
const TEMPO_ERROR = { sseq: 0.00523, saturn: 1e-5, psx: 1e-5 };

/** Pairs the notes of each channel and key in order, and gives those that differ by more than a tick. */
function mismatches({ performance, song, parts }, rows, checksLength) {
  const left = new Map();
  for (const note of performance.notes) {
    const place = `${parts.find(({ tracks }) => tracks.includes(note.track)).number % 16} ${note.key}`;
    left.set(place, [...(left.get(place) ?? []), note]);
  }
  const error = TEMPO_ERROR[song.format.id];
  const wrong = rows.filter((row) => {
    const candidates = left.get(`${row.channel} ${row.key}`) ?? [];
    const index = candidates.findIndex(({ tick, length, velocity }) => {
      const isNear = (at, seconds) =>
        Math.abs(secondsAt(performance, at) - seconds) <=
        1.5 * tempoAt(performance, at - 1).secondsPerTick + error * seconds + 2e-4;
      return (
        velocity === +row.velocity &&
        isNear(tick, +row.seconds) &&
        (!checksLength || isNear(tick + length, +row.seconds + +row.length))
      );
    });
    return index < 0 || !candidates.splice(index, 1);
  });
  return [...wrong, ...[...left.values()].flat()].slice(0, 5);
}

describeSamples('importing real MIDI files', ['midi'], () => {
  const index = corpusTable(sample('midi/INDEX.tsv'));
  const listed = index.filter(
    ({ file, notes }) => notes > 0 && existsSync(samplePath(listOf(file, 'notes'))),
  );

  it.each(listed)('$file has the notes that mido reads', async ({ file, overlaps }) => {
    const rows = corpusTable(sample(listOf(file, 'notes')));
    // The list leaves tuning out, whereas this file makes a scale of one key with it.
    if (file.includes('coarse-tuning'))
      rows.forEach((row, step) => (row.key = 60 + [0, 2, 4, 5, 7, 9, 11, 12][step]));
    for (const target of ['sseq', 'saturn', 'psx']) {
      const result = await imported(sampleBytes(`midi/${file}`), target, { pedal: false, loop: 'none' });
      // Only the DS can end each of two notes on one key by itself.
      expect(mismatches(result, rows, target === 'sseq' || overlaps === '0'), target).toEqual([]);
      expect(result.performance.diagnostics, target).toEqual([]);
    }
  });

  it.each(['rtp_sorrow.mid', 'conformance/control-40-damper.mid'])(
    '%s holds notes with the pedal',
    async (file) => {
      const rows = corpusTable(sample(listOf(file, 'pedal')));
      expect(mismatches(await imported(sampleBytes(`midi/${file}`)), rows, true)).toEqual([]);
    },
  );

  it.each(index.filter((row) => row.loop_ticks))(
    '$file keeps its loop',
    async ({ file, loop_ticks, ppq }) => {
      const [start, end] = [...loop_ticks.matchAll(/@(\d+)/g)].map((match) => match[1] / ppq);
      for (const target of ['sseq', 'saturn', 'psx']) {
        const { loop, meter } = (await imported(sampleBytes(`midi/${file}`), target)).performance;
        expect(Math.abs(loop.startTick - start * meter.ticksPerQuarter), target).toBeLessThanOrEqual(0.5);
        if (end)
          expect(Math.abs(loop.endTick - end * meter.ticksPerQuarter), target).toBeLessThanOrEqual(0.5);
      }
    },
  );

  it("makes SSEQs of at most 0.6 of midi2sseq's size", async () => {
    const sized = index.filter((row) => row.factored_bytes);
    let ours = 0;
    for (const { file } of sized) ours += (await imported(sampleBytes(`midi/${file}`))).song.bytes.length;
    const theirs = sized.reduce((total, row) => total + Number(row.midi2sseq_bytes), 0);
    expect(ours / theirs).toBeLessThanOrEqual(0.6);
  });

  it.each(['ds_tiny_town', 'ds_nitrosfx_slot'])(
    '%s plays as the SSEQ that was made from it',
    async (name) => {
      const theirs = perform(looseSong(formatById('sseq'), sampleBytes(`midi/${name}.sseq`)));
      const { performance } = await imported(sampleBytes(`midi/${name}.mid`));
      const onsets = (each) =>
        notesOf(each)
          .map(([tick, track, key]) => `${tick} ${track} ${key}`)
          .sort();
      expect(onsets(performance)).toEqual(onsets(theirs));
      expect(performance.loop).toEqual(theirs.loop);
    },
  );

  it.each(['leapfrog', 'atm', 'atm2'])('counts every note that %s has no voice for', async (target) => {
    for (const { file, notes, seconds } of listed.filter((row) => row.notes < 2000)) {
      const { performance, parts } = await imported(sampleBytes(`midi/${file}`), target, { loop: 'none' });
      const played = performance.notes.filter(({ implied }) => !implied).length;
      expect(played + parts.reduce((total, { dropped }) => total + dropped, 0), file).toBe(Number(notes));
      expect(Math.abs(performance.seconds - seconds), file).toBeLessThan(0.005 * seconds + 0.1);
      expect(performance.diagnostics, file).toEqual([]);
    }
  });

  it('reads the odd files', async () => {
    const odd = (name) => sampleBytes(`midi/conformance/${name}.mid`);
    expect((await imported(odd('running-status-sysex'))).performance.notes).toHaveLength(8);
    await expect(imported(odd('2-tracks-type-2'))).rejects.toThrow('holds 2 songs');
    expect((await imported(odd('2-tracks-type-2'), 'sseq', { song: 1 })).performance.notes).toHaveLength(8);
    await expect(imported(odd('empty'))).rejects.toThrow('no notes');
    const { parts } = await imported(odd('sysex-gs-40-1x-15-drum-part-change'));
    expect(parts.map(({ number, drums }) => [number, drums])).toEqual([
      [0, true],
      [9, false],
    ]);
  });
});

describeCorpus('importing our own MIDI export', () => {
  const files = [
    ...corpusFiles('nds', /\.sseq$/).map((file) => [file, 'sseq']),
    ...corpusFiles('saturn', /\.seq$/i).map((file) => [file, 'saturn']),
    ...corpusFiles('psx', /\.seq$/i).map((file) => [file, 'psx']),
    ...corpusFiles('leapfrog', /\.(syn|bin)$/i).map((file) => [file, 'leapfrog']),
  ];
  it.for(files)('%s keeps its notes and its loop', async ([file, id], context) => {
    const song = { ...looseSong(formatById(id), corpusBytes(file)), silent: true };
    const before = perform(song);
    // MIDI has no ties, and no notes that are silent or take no time.
    const isPlain = ({ tied, velocity, tick, endTick }) => !tied && velocity > 0 && endTick > tick;
    if (before.notes.length === 0 || !before.notes.every(isPlain)) context.skip();
    const { performance } = await imported((await exportMidi(song)).bytes, id);
    const struck = ({ notes }) =>
      notes.map(({ tick, track, key, velocity }) => `${tick} ${track} ${key} ${velocity}`).sort();
    expect(performance.loop).toEqual(before.loop);
    expect(struck(performance)).toEqual(struck(before));
  });
});
