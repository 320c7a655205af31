import { type BigIntStats, createReadStream, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { concatBytes } from '../core/base/bytes';
import { checkFileSize } from '../core/kit/containers/size-limits';
import { EMPTY_FOLDER, type Folder } from '../core/model/archive';
import { InputError } from '../core/model/diagnostic';
import type { NamedFile } from '../core/model/song';
import { isSystemError } from './errors';

const STANDARD_INPUT = ['-', '/dev/stdin'];

/** By device and inode, so that links and other spellings of a path count too. */
const inputs = new Set<string>();

const identityOf = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

/** Undefined if nothing can be reached at this path. */
export function statusOf(filePath: string): BigIntStats | undefined {
  try {
    return statSync(filePath, { bigint: true });
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}

/** Keeps a file that is read from being overwritten. */
function protect(filePath: string): void {
  const status = statusOf(filePath);
  // Some network drives give every file the inode 0.
  if (status?.isFile()) inputs.add(status.ino === 0n ? path.resolve(filePath) : identityOf(status));
}

export function isInput(filePath: string): boolean {
  const status = statusOf(filePath);
  return status !== undefined && (inputs.has(identityOf(status)) || inputs.has(path.resolve(filePath)));
}

/** A pipe or device does not say how long it is, and may never end. */
async function readStream(
  stream: AsyncIterable<Uint8Array>,
  checkSize: (size: number) => void,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    checkSize((size += chunk.length));
    chunks.push(chunk);
  }
  return concatBytes(chunks);
}

/** Reads a file, a pipe or (as "-") standard input. */
export async function readInput(filePath: string, checkSize = checkFileSize): Promise<NamedFile> {
  if (STANDARD_INPUT.includes(filePath))
    return { name: 'stdin', bytes: await readStream(process.stdin, checkSize) };
  const name = path.basename(filePath);
  const status = statSync(filePath);
  if (status.isDirectory()) throw new InputError('This is a folder, not a file.');
  if (!status.isFile()) return { name, bytes: await readStream(createReadStream(filePath), checkSize) };
  protect(filePath);
  checkSize(status.size);
  // A Buffer's `slice` makes no copy, so core gets a plain view.
  const { buffer, byteOffset, length } = readFileSync(filePath);
  return { name, bytes: new Uint8Array(buffer, byteOffset, length) };
}

function fileNamesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() || statusOf(path.join(folder, entry.name))?.isFile())
      .map(({ name }) => name);
  } catch (error) {
    if (isSystemError(error)) return [];
    throw error;
  }
}

/** The ordinary files beside a file. */
export function folderOf(filePath: string): Folder {
  return STANDARD_INPUT.includes(filePath) ? EMPTY_FOLDER : folderAt(path.dirname(filePath));
}

function folderAt(folder: string): Folder {
  let names: string[] | undefined;
  const list = (): string[] => (names ??= fileNamesIn(folder));
  return {
    list: () => Promise.resolve(list()),
    at: (relativePath) => Promise.resolve(folderAt(path.join(folder, relativePath))),
    async read(name) {
      if (!list().includes(name)) throw new InputError(`${name} is not in the folder.`);
      return (await readInput(path.resolve(folder, name))).bytes;
    },
  };
}
