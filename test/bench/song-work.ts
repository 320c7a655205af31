// Measures one song in a thread of its own. An audio worklet runs one format; code that has met all five is slower.
import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { formatById } from '../../core/files/registry';
import { postedSong } from '../../core/model/song';
import { analyse } from '../../core/song/analysis/analyse';
import { startRun } from '../../core/song/playback/start-run';
import { allocatedUnder, timeOf } from './measure';

const SEEK_SECONDS = 300;
/** Samples, as an audio worklet asks for them. */
const BLOCK = 128;
const ANALYSES_KEPT = 10;

const rateOf = (song) => song.format.audio.sampleRate;

export function render(song, seconds) {
  const run = startRun(song);
  const [left, right] = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  for (let done = 0; done < seconds * rateOf(song); done += BLOCK) run.render(left, right, 0, BLOCK);
}

function retainedBytes(make) {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  const used = () => {
    collectGarbage();
    return process.memoryUsage().heapUsed;
  };
  const before = used();
  const kept = Array.from({ length: ANALYSES_KEPT }, make);
  return (used() - before) / kept.length;
}

const JOBS = {
  playback: async (song, seconds) => ({
    render: await timeOf(() => render(song, seconds)),
    allocated: await allocatedUnder('mix', () => render(song, 10)),
    seek: await timeOf(() => startRun(song).skipTo(SEEK_SECONDS * rateOf(song))),
  }),
  analysis: async (song) => ({
    time: await timeOf(() => analyse(song), 9),
    memory: retainedBytes(() => analyse(song)),
  }),
};

export async function inOwnThread(job, song, ...args) {
  const posted = { ...postedSong(song), bank: song.bank };
  const worker = new Worker(new URL(import.meta.url), { workerData: { job, posted, args } });
  const [result] = await once(worker, 'message');
  await worker.terminate();
  return result;
}

if (!isMainThread) {
  const { job, posted, args } = workerData;
  parentPort.postMessage(await JOBS[job]({ ...posted, format: formatById(posted.format) }, ...args));
}
