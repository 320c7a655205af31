// Exports a batch on every core. Threads leave their files in a hidden folder and keep their messages, and the main
// thread names the files and says the messages in the songs' order, so that the result is that of one thread.
import { realpathSync } from 'node:fs';
import { availableParallelism, freemem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { InputError } from '../core/model/diagnostic';
import type { ExportJob, SongToExport } from '../core/song/export/batch';
import { isInput, statusOf } from './read';
import type { QueuedSong, SongPlace, SongSelection } from './song-queue';
import { type Message, tellAgain } from './terminal';
import { type OnDisk, withHiddenFolder } from './write';

/** A thread takes about as long to start and warm up as these take to export. */
const SONGS_PER_THREAD = { wav: 2, midi: 16 };
/** What a thread needs: this much, and some copies of the largest input, since it opens that for itself. */
const THREAD_BYTES = 200 << 20;
const INPUT_COPIES = 4;
/** Each thread is given its next song before it needs it. */
const SONGS_AHEAD = 2;

export interface ThreadSetUp {
  readonly options: SongSelection;
  readonly job: ExportJob;
  readonly folder: string;
}

export interface ThreadTask {
  readonly position: number;
  readonly place: SongPlace;
}

export interface ThreadResult {
  readonly position: number;
  readonly messages: readonly Message[];
  readonly saves: readonly { name: string; file: OnDisk; soundFont?: OnDisk }[];
  readonly notices: readonly string[];
  readonly failure?: string;
}

/** 1 if threads would not pay, or if an input is a pipe, which only one can read. */
export function threadsFor(
  songs: readonly QueuedSong[],
  { bank }: SongSelection,
  { kind }: ExportJob,
): number {
  const paths = [
    ...new Set(songs.flatMap(({ place }) => place?.path ?? [])),
    ...(bank === false ? [] : (bank ?? [])),
  ];
  if (!paths.every(isInput)) return 1;
  const largest = paths.reduce((most, path) => Math.max(most, Number(statusOf(path)?.size ?? 0)), 0);
  const affordable = freemem() / (THREAD_BYTES + INPUT_COPIES * largest);
  return Math.max(
    1,
    Math.floor(Math.min(availableParallelism(), affordable, songs.length / SONGS_PER_THREAD[kind])),
  );
}

class Threads {
  private readonly workers: Worker[];
  private readonly results = new Map<number, ThreadResult>();
  private fault: Error | undefined;
  private wake = (): void => undefined;

  constructor(count: number, setUp: ThreadSetUp, tasks: Iterator<ThreadTask>) {
    const feed = (worker: Worker): void => {
      const next = tasks.next();
      if (!next.done) worker.postMessage(next.value);
    };
    this.workers = Array.from({ length: count }, () => {
      const worker = new Worker(realpathSync(process.argv[1]), { workerData: setUp });
      worker.on('message', (result: ThreadResult) => {
        this.results.set(result.position, result);
        feed(worker);
        this.wake();
      });
      return worker.on('error', (error) => {
        this.fault = error;
        this.wake();
      });
    });
    for (let turn = 0; turn < SONGS_AHEAD; turn++) this.workers.forEach(feed);
  }

  /** Undefined once a thread has died, since it may have had this song. */
  async take(position: number): Promise<ThreadResult | undefined> {
    while (!this.results.has(position) && !this.fault) await new Promise<void>((wake) => (this.wake = wake));
    const result = this.results.get(position);
    this.results.delete(position);
    return result;
  }

  async stop(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}

/** Runs `action` on the same songs, each of which is then already being exported on one of `count` threads. */
export function onThreads<Result>(
  count: number,
  songs: readonly QueuedSong[],
  { options, job, folder: output }: ThreadSetUp,
  action: (songs: readonly SongToExport<OnDisk>[]) => Promise<Result>,
): Promise<Result> {
  return withHiddenFolder(output, async (folder) => {
    const tasks = songs.flatMap(({ place }, position) => (place ? [{ position, place }] : []));
    const threads = new Threads(count, { options, job, folder }, tasks.values());
    const elsewhere = (song: QueuedSong, position: number): SongToExport<OnDisk> => ({
      ...song,
      async exportElsewhere(save) {
        const result = song.place && (await threads.take(position));
        if (!result) return undefined;
        result.messages.forEach(tellAgain);
        for (const { name, file, soundFont } of result.saves) await save(name, file, soundFont);
        if (result.failure !== undefined) throw new InputError(result.failure);
        return result.notices;
      },
    });
    try {
      return await action(songs.map(elsewhere));
    } finally {
      await threads.stop();
    }
  });
}
