import fc from 'fast-check';
import path from 'node:path';
import { expect, it } from 'vitest';
import { concatBytes } from '../../core/base/bytes';
import { bankName } from '../../core/files/banks';
import { chooseSong } from '../../core/files/choose-song';
import { banksFromFiles } from '../../core/formats/nds/pairing/banks-from-files';
import { EMPTY_FOLDER } from '../../core/model/archive';
import { perform } from '../../core/song/analysis/perform';
import { expectOpensOrIsRefused } from '../support/archive-fuzz';
import { makeSseq, noise } from '../support/archives';
import {
  corpusBytes,
  corpusFiles,
  corpusTable,
  describeCorpus,
  expectedNotes,
  noteLines,
} from '../support/corpus';
import { fuzzOptions, mutationsOf } from '../support/fuzz';
import { extracted, openBytes, songAmong, soundOf } from '../support/opened';
import { looseSong } from '../support/songs';

const RENDER_SAMPLES = 490_920;
const SDATS = ['nds/sdat/sra.sdat', 'nds/sdat/wifi.sdat'];
const ROM = 'nds/synthetic/two_sdats.nds';

const open = (name) => openBytes(corpusBytes(name), path.basename(name));
const load = async (name, song) => chooseSong(await open(name), song).load();
const idOfItem = (item) => item.replace(' ', '').replace(' ', '_');

describeCorpus('DS archives', () => {
  const renders = corpusTable('nds/RENDERS.tsv');

  it.each(corpusFiles('nds/sdat', /\.(notes|banked)\.tsv$/))('performs %s', async (list) => {
    const [id, kind] = path.basename(list).split('.');
    const song = await load(path.dirname(list).replace(/\.notes$/, ''), id);
    const { ticks, lines } = expectedNotes(list);
    const performed = kind === 'banked' ? song : { ...song, bank: [], silent: true };
    expect(noteLines(perform(performed, { ticks }))).toEqual(lines);
  });

  it.each(renders.filter(({ item }) => item !== '-'))('renders $file $item', async (row) => {
    const song = await load(`nds/${row.file}`, idOfItem(row.item));
    expect(Object.values(song.settings)).toEqual(
      [row.volume, row.channel_priority, row.channel_mask].map(Number),
    );
    expect(soundOf(song, RENDER_SAMPLES)).toBe(row.pcm_sha256);
  });

  it('finds in the ROM the songs of both SDATs', async () => {
    const loadAll = async (name) => (await open(name)).songs.map((entry) => soundOf(entry.load()));
    expect(await loadAll(ROM)).toEqual([...(await loadAll(SDATS[0])), ...(await loadAll(SDATS[1]))]);
    expect((await open(ROM)).diagnostics).toEqual([]);
  });

  it.each(SDATS)('rebuilds %s around any one file, and back', async (name) => {
    const archive = await open(name);
    const other = makeSseq(new Array(99).fill(60));
    const same = (a, b) => Buffer.compare(a, b) === 0;
    for (const entry of new Map(archive.songs.map((song) => [song.member, song])).values()) {
      const original = entry.load().bytes;
      const longer = concatBytes([original, other]);
      const rebuilt = await openBytes(archive.rebuild(new Map([[entry.member, longer]])));
      const [before, after] = [extracted(archive), extracted(rebuilt)];
      const changed = Object.keys(before).filter((member) => !same(before[member], after[member]));
      expect(changed.map((member) => after[member])).toEqual([longer]);
      expect(same(rebuilt.rebuild(new Map([[entry.member, original]])), corpusBytes(name))).toBe(true);
    }
  });

  it.each([...SDATS, ROM, 'saturn/gaxeduel01.ssf'])(
    'extracts each song of %s so that it sounds as before',
    async (name) => {
      const archive = await open(name);
      const everything = extracted(archive);
      for (const entry of archive.songs) {
        const song = entry.load();
        for (const files of [extracted(archive, { songId: entry.id }), everything]) {
          const loose = Object.keys(files).find((member) => Buffer.compare(files[member], song.bytes) === 0);
          const reopened = await songAmong(files, loose, String(song.entry));
          // Only the DS has a place for the settings that an archive gives.
          const settings = name.endsWith('.ssf') ? song.settings : reopened.settings;
          expect(soundOf({ ...reopened, settings }), entry.id).toBe(soundOf(song));
        }
      }
    },
  );

  it('gives a loose song the bank and settings of the SDAT beside it', async () => {
    const files = {
      'x.sseq': (await load(SDATS[0], 'seq1')).bytes,
      'a.sdat': corpusBytes(SDATS[1]),
      'b.sdat': corpusBytes(SDATS[0]),
    };
    const song = await songAmong(files, 'x.sseq');
    expect([bankName(song), soundOf(song, RENDER_SAMPLES)]).toEqual([
      'BANK_DL_PLAY_R',
      renders[1].pcm_sha256,
    ]);
  });

  it.each(renders.filter(({ swar1 }) => swar1 !== '-'))(
    'sorts out the wave archives of $file',
    async (row) => {
      const files = [row.swar1, row.swar0, row.sbnk].map((name) => ({
        name,
        bytes: corpusBytes(`nds/${name}`),
      }));
      const [{ bank }] = await banksFromFiles(
        looseSong('sseq', corpusBytes(`nds/${row.file}`)),
        files,
        EMPTY_FOLDER,
      );
      expect(bank.map(({ name }) => name)).toEqual([row.sbnk, row.swar0, row.swar1]);
    },
  );

  it('finds every loose sequence inside other data', async () => {
    const files = corpusFiles('nds/sseq', /\.sseq$/).map(corpusBytes);
    const { songs } = await openBytes(
      concatBytes(files.flatMap((bytes, index) => [noise(33, index + 2), bytes])),
    );
    expect(songs).toHaveLength(files.length);
    const notesOf = (bytes) =>
      noteLines(perform({ ...looseSong('sseq', bytes), silent: true }, { ticks: 2000 })).join();
    expect(songs.map((entry) => notesOf(entry.load().bytes))).toEqual(files.map(notesOf));
  });

  it('survives damage', async () => {
    const damaged = mutationsOf(...[...SDATS, ROM].map(corpusBytes));
    await fc.assert(
      fc.asyncProperty(damaged, (bytes) => expectOpensOrIsRefused('x.dat', bytes)),
      fuzzOptions(100),
    );
  });
});
