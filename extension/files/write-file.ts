import * as vscode from 'vscode';
import { nameOf, readBytesIfAny, sibling } from './disk';
import { type FileHandle, writeWhole } from './write-whole';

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

/** Creates or replaces a file. If that fails, nothing is left half-written. */
export function writeFile(uri: vscode.Uri, bytes: Uint8Array): Promise<void> {
  const spare = sibling(uri, `.bytescore-${crypto.randomUUID().slice(0, 8)}.tmp`);
  return writeWhole(handleOf(uri, uri), handleOf(spare, uri), bytes);
}
