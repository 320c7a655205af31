import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { withFoundBank } from '../../core/files/banks';
import { openFile } from '../../core/files/open-file';
import { midiKey, midiLevel } from '../../core/kit/dsp/midi-units';
import { perform } from '../../core/song/analysis/perform';
import { collect } from '../../core/song/export/job/exported';
import { exportMidi, performanceToMidi } from '../../core/song/export/midi';
import { planWav } from '../../core/song/export/wav';
import {
  corpusBytes,
  corpusFiles,
  corpusPath,
  corpusTable,
  corpusText,
  describeCorpus,
  diskFolder,
  expectedNotes,
  sha256,
} from '../support/corpus';
import { readMidi, readWav } from '../support/exported';
import { peakOf, rmsOf } from '../support/signal';

const folderOf = (file) => diskFolder(corpusPath(path.dirname(file)));
const open = (file) => openFile({ name: path.basename(file), bytes: corpusBytes(file) }, folderOf(file));

/** By sequence file or archive: its expected lists, each with the id of its song if the file has several. */
function listsByFile() {
  const files = new Map();
  for (const list of corpusFiles('.', /\.notes\.tsv$/)) {
    const [, file, id] =
      /^(.*)\.notes\/(.*)\.notes\.tsv$/.exec(list) ?? /^(.*?)(?:\.(\d+))?\.notes\.tsv$/.exec(list);
    files.set(file, [...(files.get(file) ?? []), { list, id: id?.replace(/(?<!\d)0+(?=\d)/g, '') }]);
  }
  return files;
}

/** The notes of an export, by source track. */
function notesByTrack(tracks, midi) {
  return new Map(
    midi.tracks.map((track) => [tracks.find(({ name }) => name === track.name).index, track.notes]),
  );
}

/** The tick of the last note before any is played a second time. */
function beforeRepeat(song) {
  const played = new Set();
  const { notes } = perform(song, { loops: 2 });
  const again = notes.findIndex(({ command }) => played.size === played.add(command).size);
  return notes[again - 1]?.tick ?? Infinity;
}

async function expectListed(song, tracks, list) {
  const mapping = song.format.midi;
  // PlayStation lists read straight past loop markers, so they hold only until a command plays a second time.
  const ticks = Math.min(expectedNotes(list).ticks, song.format.id === 'psx' ? beforeRepeat(song) : Infinity);
  const performance = perform(song, { ticks });
  const exported = notesByTrack(tracks, readMidi((await performanceToMidi(song, performance)).bytes));
  const rows = corpusTable(list).filter((row) => row.tick < ticks);
  const placeOf = ({ track, tick, key }) => `${track} ${tick} ${key}`;
  const line = (track, tick, key, velocity) => `${track} ${tick} ${key} ${velocity}`;
  // Arduboy notes have no velocity.
  const lineOf = ({ track, tick, key, velocity = 127 }) =>
    line(track, tick, midiKey(mapping, +key), Math.max(1, midiLevel(mapping, 'velocity', +velocity)));

  const actual = [...exported].flatMap(([track, notes]) =>
    notes.map(({ tick, key, velocity }) => line(track, tick, key, velocity)),
  );
  // A tied note that is held on has no note-on of its own, and an implied one has no row.
  const tied = new Set(performance.notes.filter((note) => note.tied).map(placeOf));
  const heldOn = (row) =>
    tied.has(placeOf(row)) &&
    exported
      .get(+row.track)
      .some(
        ({ tick, key, length }) =>
          key === midiKey(mapping, +row.key) && tick < row.tick && tick + length > row.tick,
      );
  const expected = [
    ...rows.filter((row) => !heldOn(row)),
    ...performance.notes.filter((note) => note.implied),
  ];
  expect(actual.sort(), list).toEqual(expected.map(lineOf).sort());
}

async function expectSound(song, tracks, label) {
  const performance = perform(song, { loops: 2 });
  const midi = readMidi((await exportMidi(song, { loops: 2 })).bytes);
  expect(midi.endTick, label).toBe(performance.endTick);
  // A console's driver wakes only every so often, so its ticks fall up to a frame late.
  expect(Math.abs(midi.seconds - performance.seconds), label).toBeLessThan(0.02);
  const onDrums = midi.tracks.filter(({ channel }) => channel === 9).map(({ name }) => name);
  expect(
    tracks.filter(({ name, percussion }) => onDrums.includes(name) && !percussion),
    label,
  ).toEqual([]);
  expect(
    midi.tracks.flatMap((track) => track.controls(32, 91)),
    label,
  ).toEqual([]);
  expect(midi.conductor.ofType('marker').length, label).toBe(performance.loop ? 2 : 0);
}

describeCorpus('export', () => {
  describe.each([...listsByFile()])('of %s to MIDI', (file, lists) => {
    let archive;
    beforeAll(async () => {
      archive = await open(file);
    });

    it.each(lists)('agrees with $list and the sequencer', async ({ list, id }) => {
      const entry =
        id === undefined ? archive.songs[archive.defaultSong] : archive.songs.find((song) => song.id === id);
      const song = { ...entry.load(), bank: [], silent: true };
      const { tracks } = song.format.decode(song.bytes, song.entry);
      await expectListed(song, tracks, list);
      await expectSound(song, tracks, list);
    });
  });

  describe('to raw audio', () => {
    const rawOf = async (song, seconds) => collect((await planWav(song, { raw: true, seconds })).render());

    it('matches the renders of a DS archive', async () => {
      const { songs } = await open('nds/sdat/sra.sdat');
      const renders = corpusTable('nds/RENDERS.tsv').filter(({ file }) => file === 'sdat/sra.sdat');
      expect(renders.length).toBeGreaterThan(2);
      for (const { item, pcm_sha256: hash } of renders) {
        const id = item.replace(' ', '').replace(' ', '_');
        expect(sha256(await rawOf(songs.find((song) => song.id === id).load(), 15)), id).toBe(hash);
      }
    });

    it.each(corpusFiles('atm', /^atm\/(arduventure-songs|atmlib2\/).*\.pcm\.txt$/))(
      'matches %s',
      async (file) => {
        const lines = corpusText(file)
          .trim()
          .split('\n')
          .map((line) => line.split('\t'));
        const seconds = lines.filter(([first]) => /^\d+$/.test(first));
        const raw = await rawOf((await open(file.replace('.pcm.txt', ''))).songs[0].load(), seconds.length);
        const size = raw.length / seconds.reduce((sum, [, samples]) => sum + Number(samples), 0);
        let at = 0;
        const hashes = seconds.map(([, samples]) => sha256(raw.subarray(at, (at += size * samples))));
        expect(hashes).toEqual(seconds.map(([, , hash]) => hash));
      },
    );
  });

  describe('to WAV', () => {
    it.each([
      'nds/sseq/plat_SEQ_BA_POKE.sseq',
      'nds/sseq/mk0_SEQ_0069.sseq',
      'saturn/pdz-seq0.seq',
      'saturn/gaxe-seq0.seq',
      'psx/hazy.seq',
      'psx/GOGO.SEQ',
      'leapfrog/real-countingonzero-pen-loop.bin',
    ])('plays %s on the stand-in at a fair level, unclipped', async (file) => {
      const song = (await open(file)).songs[0].load();
      const { left } = readWav(await collect((await planWav(song, { seconds: 30 })).render()));
      expect(rmsOf(left)).toBeGreaterThan(0.015);
      expect(left.filter((sample) => Math.abs(sample) > 0.99).length / left.length).toBeLessThan(1e-4);
    });

    it.each(['saturn/BGM01.SEQ', 'psx/SFX.SEQ', 'atm/arduventure-songs.titleSong.atm'])(
      'plays %s on its own synth, without an offset',
      async (file) => {
        const song = await withFoundBank(
          (await open(file)).songs[0].load(),
          path.basename(file),
          folderOf(file),
        );
        const plan = await planWav(song, { seconds: 10, sampleRate: 48_000 });
        const { left, frames } = readWav(await collect(plan.render()));
        expect([frames, plan.notices]).toEqual([480_000, []]);
        expect(peakOf(left)).toBeGreaterThan(0.05);
        expect(Math.abs(left.reduce((sum, sample) => sum + sample) / frames)).toBeLessThan(0.01);
      },
    );
  });
});
