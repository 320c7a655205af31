import * as vscode from 'vscode';
import { joined, type Pieces, piecesBetween, sizeOf } from '../../core/base/pieces';
import { checkReplacement, KIND_BYTES } from '../../core/files/kinds';
import { InputError, messageOf } from '../../core/model/diagnostic';
import { collect, type Exported } from '../../core/song/export/job/exported';
import { Cancelled } from '../../core/song/export/job/work';
import { localDisk, nameOf, readBytes, readBytesIfAny, sibling, statOf, whyUnwritable } from './disk';
import { type FileHandle, writeWhole } from './write-whole';

/** From this size on, the copies that writing in place needs cost more than the hard links that it keeps. */
const LARGE_BYTES = 16 << 20;

function handleOf(uri: vscode.Uri, target: vscode.Uri): FileHandle {
  const { fs } = vscode.workspace;
  return {
    name: nameOf(uri),
    read: () => readBytesIfAny(uri),
    // A file system in memory may keep the array that it is given.
    write: async (bytes) => fs.writeFile(uri, bytes.slice()),
    delete: async () => fs.delete(uri),
    moveToTarget: async () => fs.rename(uri, target, { overwrite: true }),
  };
}

async function checkWritable(uri: vscode.Uri): Promise<void> {
  if ((await whyUnwritable(uri)) !== undefined) throw new InputError(`${nameOf(uri)} is read-only.`);
}

/** `start` is the start of what is to replace the file. */
async function checkKind(uri: vscode.Uri, start: Uint8Array): Promise<void> {
  if (!(await statOf(uri))?.size) return;
  const old = await ((await localDisk(uri))?.readStart(uri.fsPath, KIND_BYTES) ?? readBytes(uri));
  checkReplacement(nameOf(uri), old.subarray(0, KIND_BYTES), start);
}

function failedWrite(uri: vscode.Uri, error: unknown): never {
  throw error instanceof Cancelled
    ? error
    : new InputError(`${nameOf(uri)} cannot be written. ${messageOf(error)}`);
}

/** Creates or replaces a file, whatever it held. If that fails, nothing is left half-written. */
export async function overwriteFile(uri: vscode.Uri, contents: Pieces): Promise<void> {
  await checkWritable(uri);
  const local = sizeOf(contents) >= LARGE_BYTES && (await localDisk(uri));
  if (local)
    return local.writeBeside(uri.fsPath, contents).catch((error: unknown) => failedWrite(uri, error));
  const spare = sibling(uri, `.bytescore-${crypto.randomUUID().slice(0, 8)}.tmp`);
  return writeWhole(handleOf(uri, uri), handleOf(spare, uri), joined(contents));
}

/** Like `overwriteFile`, but never replaces a sequence, bank or archive with a file of another kind. */
export async function writeFile(uri: vscode.Uri, contents: Uint8Array | Pieces): Promise<void> {
  const pieces = contents instanceof Uint8Array ? [contents] : contents;
  await checkKind(uri, joined(piecesBetween(pieces, 0, KIND_BYTES)));
  await overwriteFile(uri, pieces);
}

/** Like `writeFile`. On a local disk a large file is written as it is made, and is never whole in memory. */
export async function writeExported(uri: vscode.Uri, file: Exported): Promise<void> {
  const local = file.size >= LARGE_BYTES && (await localDisk(uri));
  if (!local) return writeFile(uri, await collect(file));
  await checkWritable(uri);
  async function* checked(): AsyncGenerator<Uint8Array> {
    let isFirst = true;
    for await (const chunk of file.chunks) {
      if (isFirst) await checkKind(uri, chunk);
      isFirst = false;
      yield chunk;
    }
  }
  await local.writeBeside(uri.fsPath, checked()).catch((error: unknown) => failedWrite(uri, error));
}
