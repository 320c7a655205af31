import { readFileSync } from 'node:fs';
import path from 'node:path';
import { openFile } from '../../core/files/open-file';
import { EMPTY_FOLDER } from '../../core/model/archive';
import { opcodeNamed } from '../../core/song/assembly/directives';
import { disassemble } from '../../core/song/assembly/disassemble';
import { bigRom, bigSdat } from '../support/archives';
import { assemble, looseSong } from '../support/songs';
import { report, timeOf } from './measure';
import { inOwnThread, render } from './song-work';
import { bytesOf, CORPUS, HAS_CORPUS, largest, most, songsIn } from './songs';

const RENDER_SECONDS = 60;
const MIB = 2 ** 20;
const DS_TARGETS = { plat_SEQ_BA_POKE: 200, mk0_SEQ_0045: 350, zoo_SEQ_BGM_01: 900 };

const secondsToRender = ({ performance }) =>
  performance?.ending === 'ends' ? Math.min(RENDER_SECONDS, performance.seconds) : RENDER_SECONDS;

/** The four songs that have targets, with the banks and settings of their reference renders. */
async function dsSongs() {
  const folder = path.join(CORPUS, 'nds');
  const renders = readFileSync(path.join(folder, 'RENDERS.tsv'), 'utf8').split('\n');
  const songs = [];
  for (const [title, target] of Object.entries(DS_TARGETS)) {
    const [file, , ...cells] = renders.find((line) => line.startsWith(`sseq/${title}.sseq`)).split('\t');
    const bank = cells
      .slice(0, 5)
      .flatMap((name, index) =>
        name === '-' ? [] : { name, slot: index - 1, bytes: bytesOf(path.join(folder, name)) },
      );
    const [volume, channelPriority, channelMask] = cells.slice(5).map(Number);
    const song = {
      ...looseSong('sseq', bytesOf(path.join(folder, file))),
      bank,
      settings: { volume, channelPriority, channelMask },
    };
    songs.push({ title, song, target });
  }
  const archived = await songsIn(path.join(folder, 'sdat/sra.sdat'));
  return [...songs, { ...archived.find(({ id }) => id === 'seq0'), performance: undefined, target: 500 }];
}

/** The slowest to render, of those long enough to time. */
async function busiest(songs) {
  const costs = new Map();
  for (const one of songs.filter(({ performance }) => performance.seconds > 5)) {
    const seconds = secondsToRender(one);
    costs.set(one, (await timeOf(() => render(one.song, seconds), 1)).best / seconds);
  }
  return most(songs, (one) => costs.get(one) ?? 0);
}

async function reportPlayback(one, atLeast) {
  const seconds = secondsToRender(one);
  const { render: time, seek, allocated } = await inOwnThread('playback', one.song, seconds);
  const speed = (milliseconds) => Math.round((1000 * seconds) / milliseconds);
  report(`Render ${one.title}`, speed(time.median), 'x', {
    atLeast,
    note: `first ${speed(time.first)}, best ${speed(time.best)}`,
  });
  report('  seek to 5:00', seek.median, 'ms', { atMost: 100 });
  report('  allocated by the mixer in 10 s', allocated, 'B');
}

/** The song with each note and wait written so many times. Saturn references reach only 64 KiB, and are left out. */
function repeated(song, times) {
  const { format } = song;
  const copiesOf = (line) => {
    const opcode = opcodeNamed(format, line.trim().split(' ')[0]);
    return opcode?.mnemonic === 'ref' ? 0 : ['note', 'wait'].includes(opcode?.kind) ? times : 1;
  };
  const lines = disassemble(format, song.bytes).split('\n');
  const { bytes } = assemble(lines.flatMap((line) => Array(copiesOf(line)).fill(line)).join('\n'));
  return { ...song, bytes };
}

async function reportGrowth(song) {
  const [small, doubled] = [1, 2].map((times) => repeated(song, times));
  const missing = 10 * song.bytes.length - small.bytes.length;
  const large = repeated(song, 1 + Math.ceil(missing / (doubled.bytes.length - small.bytes.length)));
  const [before, after] = [await inOwnThread('analysis', small), await inOwnThread('analysis', large)];
  const growth = `at ${(large.bytes.length / small.bytes.length).toFixed(1)} times the size`;
  report(`  time ${growth}`, after.time.median / before.time.median, 'x');
  report(`  memory ${growth}`, after.memory / before.memory, 'x');
}

async function reportAnalysis({ title, song }) {
  const { time } = await inOwnThread('analysis', song);
  const note = `first ${Math.round(time.first)}`;
  report(`Decode and perform ${title} (${song.bytes.length} bytes)`, time.median, 'ms', { atMost: 50, note });
  // Smaller songs are over too quickly to compare.
  if (song.bytes.length > 10_000) await reportGrowth(song);
}

async function reportSongList(what, bytes, atMost) {
  const open = () => openFile({ name: 'file', bytes }, EMPTY_FOLDER);
  report(`Song list of ${what}`, (await timeOf(open)).median, 'ms', { atMost });
}

export async function benchArchives() {
  const rom = bigRom();
  const before = process.resourceUsage().maxRSS;
  await reportSongList('a 256 MB ROM', rom, 2000);
  const added = 1024 * (process.resourceUsage().maxRSS - before);
  report('  peak memory, the file included, over its size', (rom.length + added) / rom.length, 'x', {
    atMost: 2,
  });
  await reportSongList('a 10 MB SDAT of 2,000 songs', bigSdat(), 300);
  await reportSongList('a 100 MB SDAT of 20,000 songs', bigSdat({ songs: 20_000, size: 100 * MIB }));
}

export async function benchSongs(byFormat) {
  for (const one of HAS_CORPUS ? await dsSongs() : []) await reportPlayback(one, one.target);
  for (const songs of byFormat.values()) await reportPlayback(await busiest(songs), 100);
  for (const songs of byFormat.values()) await reportAnalysis(largest(songs));
}
