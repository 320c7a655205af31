// Whole jobs: the command line from start to exit, and how long a job in the editor holds its thread.
import { spawnSync } from 'node:child_process';
import { randomFillSync } from 'node:crypto';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { openFile } from '../../core/files/open-file';
import { EMPTY_FOLDER } from '../../core/model/archive';
import { exportSongs } from '../../core/song/export/batch';
import { ROOT, runNode } from '../rig/project.mjs';
import { median, report } from './measure';
import { bytesOf, most } from './songs';

const ARCHIVE = path.join(ROOT, '../shared/samples/archives/mk0.sdat');
const COMMANDS = [
  { words: 'wav --song seq45 --raw --seconds 300', runs: 9, atLeast: 1.6 },
  { words: 'midi --all', runs: 1, atLeast: 1.7 },
  { words: 'wav --all', runs: 1, atLeast: 1.7 },
];

function secondsOf(script, words) {
  const folder = mkdtempSync(path.join(tmpdir(), 'bytescore-bench-'));
  const [command, ...options] = words.split(' ');
  const start = performance.now();
  spawnSync(process.execPath, [script, command, ARCHIVE, ...options, '-o', folder], { stdio: 'ignore' });
  const seconds = (performance.now() - start) / 1000;
  rmSync(folder, { recursive: true });
  return seconds;
}

/** BYTESCORE_BASELINE names the `dist/cli.js` of another build, which then takes turns with this one. */
export function benchCommands() {
  if (!existsSync(ARCHIVE)) return console.log('../shared/samples is absent, so no whole command is timed.');
  runNode(['esbuild.mjs']);
  const scripts = [path.join(ROOT, 'dist/cli.js'), process.env.BYTESCORE_BASELINE].filter(Boolean);
  for (const { words, runs, atLeast } of COMMANDS) {
    const rounds = Array.from({ length: runs }, () => scripts.map((script) => secondsOf(script, words)));
    const [ours, baseline] = scripts.map((_, at) => median(rounds.map((round) => round[at])));
    report(`bytescore ${words}`, 1000 * ours, 'ms');
    if (baseline)
      report('  against the baseline', baseline / ours, 'x', { atLeast, note: `${baseline.toFixed(2)} s` });
  }
}

async function reportLongestTurn(what, job) {
  const start = performance.now();
  let [last, longest] = [start, 0];
  const pause = async () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  await job({ progress: () => undefined, pause });
  await pause();
  report(`Longest turn: ${what}`, longest, 'ms', { atMost: 100, note: `of ${Math.round(last - start)} ms` });
}

export async function benchTurns(byFormat) {
  const bytes = randomFillSync(new Uint8Array(256 << 20));
  bytes.set(bytesOf(path.join(ROOT, 'examples/first-light.sseq')), 200 << 20);
  await reportLongestTurn('searching an unknown file of 256 MB', (work) =>
    openFile({ name: 'unknown.dat', bytes }, EMPTY_FOLDER, { work }),
  );
  const write = async (_name, { chunks }) => {
    for await (const chunk of chunks) void chunk;
  };
  for (const songs of byFormat.values()) {
    const { title, song } = most(songs, ({ performance }) => performance.notes.length);
    const item = { name: title, load: async () => ({ song: { ...song } }) };
    for (const kind of ['wav', 'midi'])
      await reportLongestTurn(`${title} as ${kind}`, (work) =>
        exportSongs([item], { kind }, { write }, work),
      );
  }
}
