// What each of the threads of `export-threads.ts` runs.
import { on } from 'node:events';
import path from 'node:path';
import type { MessagePort } from 'node:worker_threads';
import { exportSong } from '../core/song/export/batch';
import type { Exported } from '../core/song/export/job/exported';
import { reasonOf } from './errors';
import type { ThreadResult, ThreadSetUp, ThreadTask } from './export-threads';
import { SongQueue } from './song-queue';
import { keepMessages } from './terminal';
import { type OnDisk, writeNewFile } from './write';

export async function serve(port: MessagePort, { options, job, folder }: ThreadSetUp): Promise<void> {
  const messages = keepMessages();
  const queue = await SongQueue.for(options, job);
  for await (const [{ position, place }] of on(port, 'message') as AsyncIterable<[ThreadTask]>) {
    const saves: ThreadResult['saves'][number][] = [];
    const leave = async ({ chunks }: Exported, suffix: string): Promise<OnDisk> => {
      const file = path.join(folder, `${position}-${saves.length}${suffix}`);
      await writeNewFile(file, chunks);
      return { finishedPath: file };
    };
    const outcome = await exportSong(queue.songAt(place), job, async (name, file, soundFont) => {
      saves.push({
        name,
        file: await leave(file, ''),
        soundFont: soundFont && (await leave(soundFont, '.sf2')),
      });
    }).then(
      (notices) => ({ notices }),
      (error: unknown) => ({ notices: [], failure: reasonOf(error) }),
    );
    port.postMessage({ position, messages: messages.splice(0), saves, ...outcome } satisfies ThreadResult);
  }
}
