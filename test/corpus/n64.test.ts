import { unzipSync } from 'fflate';
import { statSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { openFile } from '../../core/files/open-file';
import { formatById } from '../../core/files/registry';
import { bankOf } from '../../core/formats/n64/bank';
import { SoundMap } from '../../core/formats/n64/layout/sounds';
import { N64Sequencer } from '../../core/formats/n64/sequencer';
import { MM, OOT, SM64 } from '../../core/formats/n64/layout/games';
import { IdleListener } from '../../core/model/engine';
import { perform } from '../../core/song/analysis/perform';
import { secondsAt } from '../../core/kit/sequencing/time';
import { expectRoundTrip } from '../support/assembly';
import {
  corpusBytes,
  corpusFiles,
  corpusPath,
  corpusTable,
  corpusText,
  describeSamples,
  diskFolder,
  expectedNotes,
  noteLines,
  sample,
  sha256,
} from '../support/corpus';
import { expectPartition } from '../support/fuzz';
import { imported } from '../support/imports';
import { renderNative } from '../support/render';
import { rmsOf } from '../support/signal';

const GAMES = { oot: OOT, mm: MM, sm64: SM64 };
const folderOf = (name) => diskFolder(path.dirname(corpusPath(name)));
const open = (name, options) =>
  openFile({ name: path.basename(name), bytes: corpusBytes(name) }, folderOf(name), options);

describeSamples('Nintendo 64 samples', ['n64', 'midi'], () => {
  const listed = corpusFiles(sample('n64'), /\.notes\.tsv$/).map((list) => {
    const name = list.replace('.notes.tsv', '');
    const comments = corpusText(list).match(/^#.*/gm).join('\n');
    return { name, list, comments, dialect: /dialect (\w+)/.exec(comments)[1] };
  });
  const real = listed.filter(({ name }) => !name.includes('synthetic'));

  /** As the lists were recorded: with no bank. Random programs do not say whose they are. */
  async function bareSong({ name, dialect }) {
    const archive = await open(name, name.includes('synthetic') ? { format: `n64-${dialect}` } : {});
    return { ...archive.songs[0].load(), bank: [] };
  }

  it('has real songs and random programs', () => {
    expect([real.length, listed.length - real.length]).toEqual([47, 21]);
  });

  it.each(listed)('$name has the expected notes and timing, and survives as text', async (row) => {
    const song = await bareSong(row);
    const { ticks, lines } = expectedNotes(row.list);
    expect(song.format.id).toBe(`n64-${row.dialect}`);
    expect(noteLines(perform(song, { ticks }))).toEqual(lines);

    const sequencer = new N64Sequencer(GAMES[row.dialect], song, new IdleListener());
    do sequencer.step();
    while (sequencer.tick < ticks - 1 && !sequencer.ended);
    const [, update] = /last tick in update (\d+)/.exec(row.comments);
    // A song also counts as over once its sequence only waits and no channel runs.
    const isSpent = sequencer.ended && sequencer.tick < ticks - 1 && row.name.includes('synthetic');
    if (!isSpent)
      expect([sequencer.tick, sequencer.update, sequencer.ended]).toEqual([
        ticks - 1,
        Number(update),
        /^# ends/m.test(row.comments),
      ]);

    expectPartition(song.format.decode(song.bytes, 0), song.bytes);
    expectRoundTrip(song.format.id, song.bytes);
  });

  it.each(
    real.filter(
      ({ comments, list }) => comments.includes('loops by') && expectedNotes(list).lines.length > 0,
    ),
  )('$name is found to loop', async (row) => {
    const { loop } = perform(await bareSong(row));
    expect(loop?.endTick).toBe(Number(/loops by tick (\d+)/.exec(row.comments)[1]));
  });

  it('has the names, stand-ins and shifts of the table of instruments', () => {
    const wrong = corpusTable(sample('n64/INSTRUMENTS.tsv')).filter(
      ({ game, bank, instrument, pitches, gm, shift }) => {
        const sound = new SoundMap(GAMES[game], parseInt(bank, 16)).soundOf(
          +instrument,
          parseInt(pitches) || 0,
        );
        const standIn = sound?.drumKey === undefined ? String(sound?.program) : `d${sound.drumKey}`;
        return !sound || (gm !== '-' && standIn !== gm) || (shift !== '-' && sound.shift !== Number(shift));
      },
    );
    expect(wrong).toEqual([]);
  });

  it.each(real.filter(({ name }) => name.endsWith('rs')))('$name takes an edit', async ({ name }) => {
    const archive = await open(name);
    const [{ member, load }] = archive.songs;
    const edited = Uint8Array.of(...load().bytes, 0);
    const [before, after] = [corpusBytes(name), archive.rebuild(new Map([[member, edited]]))].map((zip) =>
      unzipSync(zip),
    );
    const hashes = (members) => Object.entries(members).map(([each, bytes]) => [each, sha256(bytes)]);
    expect(hashes(after)).toEqual(hashes({ ...before, [member]: edited }));
  });

  it.each(['dark_realm_rng', 'cragma_rng', 'roaming_legendary_theme'])(
    '%s plays on its own samples alone',
    async (name) => {
      const song = (await open(sample(`n64/oot/${name}.ootrs`))).songs[0].load();
      const zones = song.format.banks.instruments(song).programs.flatMap((program) => program.zones);
      expect(new Set(zones.map((zone) => zone.sample.source))).toEqual(new Set(['recorded']));
      expect(rmsOf(renderNative(song, 160_000).left)).toBeGreaterThan(0.01);
    },
  );

  it.each(['dark_realm_rng', 'cragma_rng'])(
    '%s decodes to the state that its bank stores at each loop',
    async (name) => {
      const { bank } = (await open(sample(`n64/oot/${name}.ootrs`))).songs[0].load();
      const view = Buffer.from(bank[0].bytes);
      const looped = bankOf(bank)
        .allSounds()
        .filter((sound) => sound.sample.loopStart >= 16);
      for (const { header, sample: each } of looped) {
        const state = view.readUInt32BE(header + 8) + 16;
        const frame = each.loopStart & ~15;
        expect([...each.pcm().subarray(frame, frame + 16)], each.name).toEqual(
          Array.from({ length: 16 }, (_, at) => view.readInt16BE(state + 2 * at)),
        );
      }
      expect(looped).not.toEqual([]);
    },
  );

  it.each(['ds_tiny_town', 'rtp_boss3', 'freedoom_inter'])(
    'imports every note of %s at its time',
    async (name) => {
      const rows = corpusTable(sample(`midi/${name}.notes.tsv`));
      for (const target of ['n64-oot', 'n64-sm64']) {
        const { performance } = await imported(corpusBytes(sample(`midi/${name}.mid`)), target, {
          loop: 'none',
        });
        const starts = performance.notes.map(({ tick }) => secondsAt(performance, tick));
        const expected = rows.map(({ seconds }) => +seconds).sort((a, b) => a - b);
        expect(starts).toHaveLength(expected.length);
        expect(
          expected.filter((seconds, at) => Math.abs(starts[at] - seconds) > 0.02 + 0.005 * seconds),
        ).toEqual([]);
      }
    },
  );

  it('reads the European game’s priority command', async () => {
    const { songs } = await open(sample('n64/other/eu_collect_star.m64'));
    const { notes, ending, diagnostics } = perform(songs[0].load());
    expect([notes.length > 0, ending, diagnostics]).toEqual([true, 'ends', []]);
  });

  it('claims no other file, whatever it is named', () => {
    const formats = Object.keys(GAMES).map((game) => formatById(`n64-${game}`));
    const others = corpusFiles('..', /./).filter(
      (name) => statSync(corpusPath(name)).isFile() && !/n64\/.*\.(z?seq|m64)$/.test(name),
    );
    expect(others.length).toBeGreaterThan(300);
    expect(others.filter((name) => formats.some((format) => format.detect(corpusBytes(name)) > 0))).toEqual(
      [],
    );
  });
});
