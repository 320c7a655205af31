import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { assemble } from '../../core/assembly/assemble';
import { opcodeNamed } from '../../core/assembly/directives';
import { disassemble } from '../../core/assembly/disassemble';
import { startRun } from '../../core/audio/start-run';
import { openFile } from '../../core/files/open-file';
import { formatById } from '../../core/formats/registry';
import { EMPTY_FOLDER } from '../../core/model/archive';
import { looseSong } from '../../core/model/song';
import { analyse } from '../../core/performance/analyse';
import { bigRom, bigSdat } from '../support/archives';
import { allocatedUnder, report, timeOf } from './measure';
import { bytesOf, CORPUS, HAS_CORPUS, largest, most, songsIn } from './songs';

const RENDER_SECONDS = 60;
const SEEK_SECONDS = 300;
/** Samples, as an audio worklet asks for them. */
const BLOCK = 128;
const MIB = 2 ** 20;
const DS_TARGETS = { plat_SEQ_BA_POKE: 200, mk0_SEQ_0045: 350, zoo_SEQ_BGM_01: 900 };

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');
const rateOf = (song) => formatById(song.format).audio.sampleRate;

function render(song, seconds, run = startRun(song)) {
  const [left, right] = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  for (let done = 0; done < seconds * rateOf(song); done += BLOCK) run.render(left, right, 0, BLOCK);
}

async function reportRendering({ title, song, performance }, atLeast, runs) {
  const seconds =
    performance?.ending === 'ends' ? Math.min(RENDER_SECONDS, performance.seconds) : RENDER_SECONDS;
  collectGarbage();
  const speed = (1000 * seconds) / (await timeOf(() => render(song, seconds), runs));
  if (atLeast) report(`Render ${title}`, speed, 'x', { atLeast });
  return speed;
}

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
  const long = songs.filter(({ performance }) => performance.seconds > 5);
  const speeds = new Map();
  for (const one of long.length > 0 ? long : songs) speeds.set(one, await reportRendering(one, undefined, 1));
  return most([...speeds.keys()], (one) => -speeds.get(one));
}

async function reportPlayback(one, atLeast) {
  const { title, song } = one;
  await reportRendering(one, atLeast);
  const seekTime = await timeOf(() => startRun(song).skipTo(SEEK_SECONDS * rateOf(song)));
  report(`  seek to 5:00`, seekTime, 'ms', { atMost: 100 });
  const run = startRun(song);
  report(
    `  allocated by the mixer in 10 s of ${title}`,
    await allocatedUnder('mix', () => render(song, 10, run)),
    'B',
  );
}

function retainedMiB(make) {
  collectGarbage();
  const used = () => process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  const before = used();
  const kept = make();
  collectGarbage();
  return kept && (used() - before) / MIB;
}

/** The song with each note and wait written ten times. Absent if the format cannot hold that. */
function tenfold(song) {
  const format = formatById(song.format);
  const repeats = (line) => ['note', 'wait'].includes(opcodeNamed(format, line.trim().split(' ')[0])?.kind);
  const lines = disassemble(format, song.bytes).split('\n');
  const { bytes } = assemble(
    lines.flatMap((line) => (repeats(line) ? Array(10).fill(line) : line)).join('\n'),
  );
  return bytes && { ...song, bytes };
}

async function reportAnalysis({ title, song }) {
  const time = await timeOf(() => analyse(song));
  report(`Decode and perform ${title} (${song.bytes.length} bytes)`, time, 'ms', { atMost: 50 });
  // Smaller songs are over too quickly to compare.
  const large = song.bytes.length > 10_000 && tenfold(song);
  if (!large) return;
  const growth = large.bytes.length / song.bytes.length;
  report(`  time at ${growth.toFixed(1)} times the size`, (await timeOf(() => analyse(large))) / time, 'x');
  const [small, big] = [song, large].map((one) =>
    retainedMiB(() => Array.from({ length: 5 }, () => analyse(one))),
  );
  report(`  memory at ${growth.toFixed(1)} times the size`, big / small, 'x');
}

async function reportSongList(what, bytes, atMost) {
  const open = () => openFile({ name: 'file', bytes }, EMPTY_FOLDER);
  report(`Song list of ${what}`, await timeOf(open), 'ms', { atMost });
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
