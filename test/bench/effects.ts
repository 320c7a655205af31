// `npm run bench -- effects`: real Saturn and PlayStation songs with their effects.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { readEffectProgram } from '../../core/formats/saturn/bank/effect-program';
import { Dsp } from '../../core/formats/saturn/synth/dsp';
import { BLOCK } from '../../core/formats/saturn/synth/dsp/memory';
import { Player } from '../../core/song/playback/player';
import { startRun } from '../../core/song/playback/start-run';
import { timelineOf } from '../../core/song/playback/timeline';
import { plainDspOutput } from '../support/plain-dsp';
import { median, report } from './measure';
import { bytesOf, CORPUS, songsIn } from './songs';

const RATE = 44100;
const WORKLET_BLOCK = 128;
const SECONDS = 120;
const RUNS = 3;
const EFFECTS = path.join(CORPUS, '../samples/effects');
const LONGEST_PROGRAM = 'saturn/REVERB02.EXB';
const SONGS = [
  ['saturn/pdz-0.minissf', 'seq0_0'],
  ['saturn/pdz-1.minissf', 'seq0_1'],
  ['saturn/pdz-2.minissf', 'seq0_2'],
  ['saturn/bgm01.minissf'],
  ['psx/x2.minipsf'],
  ['../../corpus/psx/GOGO.SEQ', undefined, { reverbType: 4 }],
  ['../../corpus/psx/SFX.SEQ', undefined, { reverbType: 3 }],
];

/** Milliseconds of the processor's time, which other work on the machine disturbs less than the clock. */
function cpuTimeOf(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** Plays as the worklet does, once it has rehearsed. Gives the milliseconds of each block, and of a seek to the end. */
function play(song, timeline) {
  const player = new Player(() => startRun(song), song.format.audio, timeline);
  const [left, right] = [new Float32Array(WORKLET_BLOCK), new Float32Array(WORKLET_BLOCK)];
  const seconds = Math.min(SECONDS, timeline.seconds);
  const blocks = new Float64Array(Math.floor((seconds * RATE) / WORKLET_BLOCK));
  while (player.needsRehearsal) player.rehearse();
  player.play();
  const total = cpuTimeOf(() => {
    for (let block = 0; block < blocks.length; block++) {
      const start = performance.now();
      player.render(left, right);
      blocks[block] = performance.now() - start;
    }
  });
  player.seek(0);
  return { blocks, speed: (1000 * seconds) / total, seek: cpuTimeOf(() => player.seek(timeline.seconds)) };
}

function reportProgram() {
  const program = readEffectProgram(bytesOf(path.join(EFFECTS, LONGEST_PROGRAM)));
  let dsp;
  report(
    `Compile ${LONGEST_PROGRAM}`,
    cpuTimeOf(() => (dsp = new Dsp(program))),
    'ms',
  );
  const compiled = cpuTimeOf(() => {
    for (let done = 0; done < SECONDS * RATE; done += BLOCK) dsp.run(BLOCK);
  });
  report('  run alone', (1000 * SECONDS) / compiled, 'x');
  report('  interpreted instead', 5000 / cpuTimeOf(() => plainDspOutput(program, 16, 5 * RATE)), 'x');
}

export async function benchEffects() {
  if (!existsSync(EFFECTS))
    return console.log('../shared/samples/effects is absent, so effects are not timed.');
  for (const [file, id, settings] of SONGS) {
    const found = (await songsIn(path.join(EFFECTS, file))).find((one) => one.id === (id ?? one.id));
    const song = { ...found.song, settings: { ...found.song.settings, ...settings } };
    const runs = Array.from({ length: RUNS }, () => play(song, timelineOf(found.performance)));
    // The least of each block's times leaves out the moments at which the system took the core away.
    const slowest = runs[0].blocks.reduce(
      (most, _, at) => Math.max(most, Math.min(...runs.map(({ blocks }) => blocks[at]))),
      0,
    );
    const firstWorst = runs[0].blocks
      .subarray(Math.round(RATE / WORKLET_BLOCK))
      .reduce((most, time) => Math.max(most, time));
    report(`Render ${path.basename(file)} with effects`, median(runs.map(({ speed }) => speed)), 'x', {
      atLeast: 60,
      note: `first ${Math.round(runs[0].speed)}`,
    });
    const percentOf = (milliseconds) => (milliseconds * RATE) / WORKLET_BLOCK / 10;
    report("  slowest block, of the worklet's budget", percentOf(slowest), '%', {
      atMost: 50,
      note: `first run after 1 s, by the clock ${Math.round(percentOf(firstWorst))}`,
    });
    report('  seek to the end', median(runs.map(({ seek }) => seek)), 'ms', { atMost: 100 });
  }
  reportProgram();
}
