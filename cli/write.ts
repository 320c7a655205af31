import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { checkReplacement, KIND_BYTES } from '../core/files/kinds';
import { InputError } from '../core/model/diagnostic';
import type { Exported } from '../core/song/export/job/exported';
import { concerning, isSystemError } from './errors';
import { isInput, statusOf } from './read';
import { clearProgress } from './terminal';

type Chunks = Exported['chunks'];

/** Contents that are whole in a file on the same disk already, which is moved into place. */
export interface OnDisk {
  readonly finishedPath: string;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const STANDARD_OUTPUT = /^(-|\/dev\/stdout|\/(dev|proc\/self)\/fd\/1)$/;
/** Names for what is open already. They may lead to an ordinary file, which must not be replaced. */
const OPEN_DESCRIPTOR = /^\/(dev\/stderr|(dev|proc\/self)\/fd\/\d+)$/;

const unfinished = new Set<string>();
let isWatchingSignals = false;

function remove(hidden: string): void {
  // A thread may still be adding files to a folder.
  fs.rmSync(hidden, { force: true, recursive: true, maxRetries: 5, retryDelay: 1 });
  unfinished.delete(hidden);
}

function removeUnfinished(): void {
  unfinished.forEach(remove);
}

/** Not before the first write, since a signal that has a listener must wait for work to pause. */
function watchSignals(): void {
  if (isWatchingSignals) return;
  isWatchingSignals = true;
  process.on('exit', removeUnfinished);
  for (const signal of STOP_SIGNALS) {
    process.once(signal, () => {
      removeUnfinished();
      clearProgress();
      // Dying of the signal itself is what stops a shell's loop.
      process.kill(process.pid, signal);
    });
  }
}

function startOf(file: string): Uint8Array {
  const descriptor = fs.openSync(file, 'r');
  try {
    const bytes = new Uint8Array(Math.min(KIND_BYTES, fs.fstatSync(descriptor).size));
    return bytes.subarray(0, fs.readSync(descriptor, bytes));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Gives `action` an unused hidden path in a folder. Whatever is there afterwards, or at a signal, is removed. */
async function withHiddenPath<Result>(
  folder: string,
  action: (hidden: string) => Promise<Result>,
): Promise<Result> {
  const hidden = path.join(folder, `.bytescore-${randomUUID()}.tmp`);
  watchSignals();
  unfinished.add(hidden);
  try {
    return await action(hidden);
  } finally {
    remove(hidden);
  }
}

export function withHiddenFolder<Result>(
  parent: string,
  action: (folder: string) => Promise<Result>,
): Promise<Result> {
  return withHiddenPath(parent, async (folder) => {
    await concerning(parent, () => fs.mkdirSync(folder));
    return action(folder);
  });
}

export async function writeNewFile(file: string, chunks: Chunks, mode?: number): Promise<void> {
  const descriptor = fs.openSync(file, 'wx', mode);
  try {
    for await (const chunk of chunks) fs.writeFileSync(descriptor, chunk);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function refuseInput(target: string): void {
  if (isInput(target)) throw new InputError('This is one of the inputs, so it is not overwritten.');
}

/** The target is either as it was or whole. */
async function replaceFile(target: string, contents: Chunks | OnDisk): Promise<void> {
  refuseInput(target);
  const old = statusOf(target);
  if (old?.isDirectory()) throw new InputError('This is a folder, not a file.');
  if (old) fs.accessSync(target, fs.constants.W_OK);
  const mode = old && Number(old.mode) & 0o777;
  const moveIn = (file: string): void => {
    if (old) checkReplacement(path.basename(target), startOf(target), startOf(file));
    fs.renameSync(file, target);
  };
  if ('finishedPath' in contents) {
    if (mode !== undefined) fs.chmodSync(contents.finishedPath, mode);
    moveIn(contents.finishedPath);
    return;
  }
  await withHiddenPath(path.dirname(target), async (temporary) => {
    await writeNewFile(temporary, contents, mode);
    moveIn(temporary);
  });
}

async function writeStandardOutput(chunks: Chunks): Promise<void> {
  for await (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
}

async function writeDevice(target: string, chunks: Chunks): Promise<void> {
  try {
    await pipeline(chunks, fs.createWriteStream(target, { flags: 'a' }));
  } catch (error) {
    if (!isSystemError(error) || error.code !== 'EPIPE') throw error;
  }
}

/** Writes to a path that the user gave: a file, what a link points at, a device, or (as "-") standard output. */
export function writeOutput(target: string, chunks: Chunks): Promise<void> {
  return concerning(target, () => {
    if (STANDARD_OUTPUT.test(target)) return writeStandardOutput(chunks);
    const status = statusOf(target);
    const isDevice = status !== undefined && !status.isFile() && !status.isDirectory();
    if (isDevice || OPEN_DESCRIPTOR.test(target)) return writeDevice(target, chunks);
    return replaceFile(status ? fs.realpathSync(target) : target, chunks);
  });
}

/** A folder that takes files whose names come from the input. */
export interface OutputFolder {
  /** The names in it that are not to be replaced: inputs, and whatever is not an ordinary file. */
  readonly taken: readonly string[];
  /** Whether a file of this name is there, with other contents. */
  readonly differs: (name: string, bytes: Uint8Array) => boolean;
  readonly write: (name: string, contents: Chunks | OnDisk) => Promise<void>;
}

/** Node's own recursive `mkdir` never returns where a parent exists and yet answers that it does not. */
function makeFolder(folder: string): void {
  if (statusOf(folder)) return;
  const parent = path.dirname(folder);
  if (parent !== folder) makeFolder(parent);
  try {
    fs.mkdirSync(folder);
  } catch (error) {
    // Another run may have made it meanwhile.
    if (!statusOf(folder)?.isDirectory()) throw error;
  }
}

/** Makes the folder if it is not there. */
export function openOutputFolder(folder: string): Promise<OutputFolder> {
  return concerning(folder, () => {
    if (STANDARD_OUTPUT.test(folder) || statusOf(folder)?.isDirectory() === false) {
      throw new InputError('Several files are to be written, so the output has to be a folder.');
    }
    makeFolder(path.resolve(folder));
    const taken = fs
      .readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.isFile() || isInput(path.join(folder, entry.name)))
      .map(({ name }) => name);
    const write = (name: string, contents: Chunks | OnDisk): Promise<void> => {
      const target = path.join(folder, name);
      return concerning(target, () => replaceFile(target, contents));
    };
    const differs = (name: string, bytes: Uint8Array): boolean => {
      const target = path.join(folder, name);
      const size = statusOf(target)?.size;
      return size !== undefined && (Number(size) !== bytes.length || !fs.readFileSync(target).equals(bytes));
    };
    return { taken, differs, write };
  });
}

/** Whether the user means a folder by this path. */
export function namesFolder(target: string): boolean {
  return target.endsWith('/') || target.endsWith(path.sep) || statusOf(target)?.isDirectory() === true;
}
