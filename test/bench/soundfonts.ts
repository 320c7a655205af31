// How closely fluidsynth, playing our MIDI and SoundFont, follows our own render of every corpus song with a bank.
import path from 'node:path';
import { withBank } from '../../core/files/banks';
import { openFile } from '../../core/files/open-file';
import { formatById } from '../../core/files/registry';
import { EMPTY_FOLDER } from '../../core/model/archive';
import { looseSong } from '../../core/model/song';
import { HAS_FLUIDSYNTH, levelError } from '../support/fluidsynth';
import { bytesOf, CORPUS, HAS_CORPUS } from './songs';

const SECONDS = 15;
const LIMIT_DB = 1;

/** Each file with the banks that it needs beside its own. */
const PAIRS = [
  ['nds/sdat/sra.sdat'],
  ['nds/sdat/wifi.sdat'],
  ['saturn/BGM01.SEQ', 'BGM01.TON'],
  ['saturn/pdz-seq0.seq', 'pdz-tone0.ton'],
  ['saturn/gaxe-seq0.seq', 'gaxe-tone0.ton'],
  ['saturn/gaxe-seq7.seq', 'gaxe-tone6.ton'],
  ['saturn/sgl-seq1.seq', 'sgl-tone1.ton'],
  ['saturn/sgl-seq3.seq', 'sgl-tone3.ton'],
  ['saturn/kit_demo.seq', 'KITFM.TON'],
  ['psx/SFX.SEQ', 'SFX.VH', 'SFX.VB'],
  ['psx/sample.sep', 'sample.vh', 'sample.vb'],
  ...['GOGO.SEQ', 'fuga.seq', 'brahms.seq', 'sonata.seq', 'hazy.seq', 'space.seq'].map((name) => [
    `psx/${name}`,
    'STD0.VH',
    'STD0.VB',
  ]),
];

const fileAt = (...parts) => ({ name: parts.at(-1), bytes: bytesOf(path.join(CORPUS, ...parts)) });

function* looseDsSongs() {
  const [header, ...rows] = Buffer.from(fileAt('nds/RENDERS.tsv').bytes)
    .toString()
    .split('\n')
    .filter((line) => line && !line.startsWith('#'))
    .map((line) => line.split('\t'));
  for (const cells of rows.filter(([file]) => file.endsWith('.sseq'))) {
    const bank = ['sbnk', 'swar0', 'swar1', 'swar2', 'swar3'].flatMap((column, index) => {
      const name = cells[header.indexOf(column)];
      return name.includes('.') ? [{ ...fileAt('nds', name), slot: index - 1 }] : [];
    });
    yield [`nds/${cells[0]}`, { ...looseSong(formatById('sseq'), fileAt('nds', cells[0]).bytes), bank }];
  }
}

async function* songsWithBanks() {
  yield* looseDsSongs();
  for (const [name, ...banks] of PAIRS) {
    const files = banks.map((bank) => fileAt(path.dirname(name), bank));
    const { songs } = await openFile(fileAt(name), EMPTY_FOLDER);
    for (const entry of songs) {
      const song = entry.load();
      const choices = files.length > 0 ? await song.format.banks.fromFiles(song, files, EMPTY_FOLDER) : [];
      yield [songs.length > 1 ? `${name} ${entry.id}` : name, choices.reduce(withBank, song)];
    }
  }
}

export async function benchSoundFontExport(wanted = /./) {
  if (!HAS_CORPUS || !HAS_FLUIDSYNTH)
    return console.log('\nThe SoundFont measure needs the corpus and fluidsynth.');
  console.log(`\nMean level error of MIDI and SoundFont in fluidsynth, over ${SECONDS} s`);
  const errors = new Map();
  for await (const [title, song] of songsWithBanks()) {
    const { error, aligned, notices } = wanted.test(title) ? await levelError(song, SECONDS) : {};
    if (error === undefined) continue;
    errors.set(song.format.name, [...(errors.get(song.format.name) ?? []), error]);
    const causes = error > LIMIT_DB ? `(aligned: ${aligned?.toFixed(2)}) ${notices.join(' ')}` : '';
    console.log(`${title.padEnd(44)} ${error.toFixed(2)} dB  ${causes}`);
  }
  for (const [name, all] of errors) {
    const sorted = all.toSorted((a, b) => a - b);
    const within = all.filter((error) => error <= LIMIT_DB).length;
    const [median, worst] = [sorted[all.length >> 1], sorted.at(-1)].map((error) => error.toFixed(2));
    console.log(
      `${name}: ${within} of ${all.length} within ${LIMIT_DB} dB; median ${median}, worst ${worst}`,
    );
  }
}
