import { expect, it } from 'vitest';
import { cliWorkspace } from '../support/cli';
import {
  corpusFiles,
  corpusPath,
  corpusTable,
  corpusText,
  describeCorpus,
  expectedNotes,
  sha256,
} from '../support/corpus';

/** Each case starts a process, so only a spread of them is run unless CLI_CORPUS=all. */
function sample(cases, count = 3) {
  const stride = process.env.CLI_CORPUS === 'all' ? 1 : Math.ceil(cases.length / count);
  return cases.filter((_, index) => index % stride === 0);
}

/** "a.sep.1.notes.tsv" and "a.ssar.notes/0001.notes.tsv" are both of song 1. */
function songArguments(list) {
  const [, file, song] = /^(.*?)(?:(?:\.notes\/|\.(?=\d+\.))(\w+))?\.(?:notes|banked)\.tsv$/.exec(list);
  return [corpusPath(file), ...(song ? ['--song', song] : [])];
}

/** The PlayStation's lists ignore loops, so they hold only up to the first loop's end. */
function horizonOf(list) {
  const row = corpusTable('psx/songs.tsv').find(({ file, song }) =>
    [`psx/${file}.notes.tsv`, `psx/${file}.${song}.notes.tsv`].includes(list),
  );
  return Number(/end@(\d+)/.exec(row?.loop_marks ?? '')?.[1] ?? expectedNotes(list).ticks);
}

describeCorpus('the command line', () => {
  const lists = [
    'nds/sseq',
    'nds/ssar',
    'nds/sdat',
    'nds/synthetic',
    'nds/converted',
    'saturn',
    'psx',
    'leapfrog',
    'atm',
  ].flatMap((folder) => sample(corpusFiles(folder, /\.(notes|banked)\.tsv$/)));

  it.each(lists)('prints %s', (list) => {
    const ticks = horizonOf(list);
    const bank = list.endsWith('.banked.tsv') ? [] : ['--no-bank'];
    const { status, stdout } = cliWorkspace().run(
      'notes',
      ...songArguments(list),
      '--ticks',
      String(ticks),
      ...bank,
    );
    const expected = expectedNotes(list).lines.filter((line) => parseInt(line) < ticks);
    const width = expected.at(0)?.split('\t').length;
    const printed = stdout.trimEnd().split('\n').slice(1);
    expect(status).toBe(0);
    expect(printed.map((line) => line.split('\t').slice(0, width).join('\t'))).toEqual(expected);
  });

  it.each(sample(corpusTable('nds/RENDERS.tsv'), 9))('renders $file $item', (row) => {
    const banks = [row.sbnk, row.swar0, row.swar1, row.swar2, row.swar3].filter((name) => name !== '-');
    const settings = [
      `volume=${row.volume}`,
      `channelPriority=${row.channel_priority}`,
      `channelMask=${row.channel_mask}`,
    ];
    const setUp =
      row.item === '-'
        ? [
            ...banks.flatMap((name) => ['--bank', corpusPath(`nds/${name}`)]),
            ...settings.flatMap((each) => ['--set', each]),
          ]
        : ['--song', row.item.replace(' ', '').replace(' ', '_')];
    const { bytes } = cliWorkspace().run(
      'wav',
      corpusPath(`nds/${row.file}`),
      ...setUp,
      '--raw',
      '--seconds',
      '15',
      '-o',
      '-',
    );
    expect(sha256(bytes)).toBe(row.pcm_sha256);
  });

  it.each(sample(corpusFiles('atm', /\.pcm\.txt$/), 6))('renders %s', (table) => {
    const rows = corpusText(table)
      .trim()
      .split('\n')
      .map((line) => line.split('\t'));
    const seconds = rows.filter(([first]) => /^\d+$/.test(first));
    const sampleSize = rows.some(([, value]) => value === 'u16le') ? 2 : 1;
    const file = corpusPath(table.replace(/\.pcm\.txt$/, ''));
    const { bytes } = cliWorkspace().run('wav', file, '--raw', '--seconds', '20', '-o', '-');
    let at = 0;
    const hashes = seconds.map(([, samples]) =>
      sha256(bytes.subarray(at, (at += sampleSize * Number(samples)))),
    );
    expect([hashes, bytes.length]).toEqual([seconds.map(([, , hash]) => hash), at]);
  });
});
