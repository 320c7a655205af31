import { statSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { openFile } from '../../core/files/open-file';
import { formatById } from '../../core/files/registry';
import { N64Sequencer } from '../../core/formats/n64/sequencer';
import { MM, OOT, SM64 } from '../../core/formats/n64/layout/games';
import { IdleListener } from '../../core/model/engine';
import { perform } from '../../core/song/analysis/perform';
import { expectRoundTrip } from '../support/assembly';
import {
  corpusBytes,
  corpusFiles,
  corpusPath,
  corpusText,
  describeSamples,
  diskFolder,
  expectedNotes,
  noteLines,
  sample,
} from '../support/corpus';
import { expectPartition } from '../support/fuzz';

const GAMES = { oot: OOT, mm: MM, sm64: SM64 };
const folderOf = (name) => diskFolder(path.dirname(corpusPath(name)));
const open = (name, options) =>
  openFile({ name: path.basename(name), bytes: corpusBytes(name) }, folderOf(name), options);

describeSamples('Nintendo 64 samples', ['n64'], () => {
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
