/* eslint-disable no-restricted-imports -- VS Code's API hides a file's permissions, and moves only whole files through memory. `localDisk` loads this in a Node host alone. */
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs/promises';
import path from 'node:path';
import { holdsPieces, type Pieces, piecesBetween, sizeOf } from '../../core/base/pieces';

export { homedir } from 'node:os';

const CHUNK_BYTES = 4 << 20;
const ANY_WRITE_PERMISSION = 0o222;

/** The mode is looked at as well, since an administrator may write anything. */
export async function isLocked(file: string): Promise<boolean> {
  const status = await fs.stat(file).catch(() => undefined);
  if (!status) return false;
  if ((status.mode & ANY_WRITE_PERMISSION) === 0) return true;
  return fs.access(file, fs.constants.W_OK).then(
    () => false,
    () => true,
  );
}

async function withFile<Result>(
  file: string,
  flags: string,
  use: (handle: fs.FileHandle) => Promise<Result>,
): Promise<Result> {
  const handle = await fs.open(file, flags);
  try {
    return await use(handle);
  } finally {
    await handle.close();
  }
}

export function holds(file: string, contents: Pieces): Promise<boolean> {
  return withFile(file, 'r', async (handle) => {
    const { size } = await handle.stat();
    if (size !== sizeOf(contents)) return false;
    const chunk = new Uint8Array(Math.min(size, CHUNK_BYTES));
    for (let at = 0; at < size;) {
      const { bytesRead } = await handle.read(chunk, 0, chunk.length, at);
      const expected = piecesBetween(contents, at, (at += bytesRead));
      if (bytesRead === 0 || !holdsPieces(chunk.subarray(0, bytesRead), expected)) return false;
    }
    return true;
  });
}

export function readStart(file: string, size: number): Promise<Uint8Array> {
  return withFile(file, 'r', async (handle) => {
    const bytes = new Uint8Array(Math.min(size, (await handle.stat()).size));
    return bytes.subarray(0, (await handle.read(bytes)).bytesRead);
  });
}

/** Writes a new file beside the target and renames it, so that the target is always whole, even after a power cut. */
export async function writeBeside(file: string, contents: Pieces | AsyncIterable<Uint8Array>): Promise<void> {
  const target = await fs.realpath(file).catch(() => file);
  const old = await fs.stat(target).catch(() => undefined);
  const spare = path.join(path.dirname(target), `.bytescore-${randomUUID().slice(0, 8)}.tmp`);
  try {
    await withFile(spare, 'wx', async (handle) => {
      for await (const piece of contents) await handle.writeFile(piece);
      // Memory cards have no permissions to set.
      if (old) await handle.chmod(old.mode).catch(() => undefined);
      await handle.sync();
    });
    await fs.rename(spare, target);
  } finally {
    await fs.rm(spare, { force: true });
  }
}
