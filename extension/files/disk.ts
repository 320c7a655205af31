import * as vscode from 'vscode';
import { holdsPieces, type Pieces } from '../../core/base/pieces';
import { checkFileSize } from '../../core/kit/containers/size-limits';
import type { Folder } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import type { NamedFile } from '../../core/model/song';
import type * as LocalDisk from './local-disk';

/** Node's own way to the disk, if this host has Node and the file is on its disk. */
export async function localDisk({ scheme }: vscode.Uri): Promise<typeof LocalDisk | undefined> {
  const hasNode = typeof process === 'object' && 'node' in process.versions;
  return hasNode && scheme === 'file' ? import('./local-disk') : undefined;
}

export function nameOf({ path }: vscode.Uri): string {
  return path.split('/').findLast(Boolean) ?? path;
}

export function parentOf(uri: vscode.Uri): vscode.Uri {
  return vscode.Uri.joinPath(uri, '..').with({ query: '', fragment: '' });
}

export function sibling(uri: vscode.Uri, name: string): vscode.Uri {
  return vscode.Uri.joinPath(parentOf(uri), name);
}

export function isSameUri(a: vscode.Uri, b: vscode.Uri): boolean {
  return a.toString() === b.toString();
}

/** Absent if there is no such file. */
export async function statOf(uri: vscode.Uri): Promise<vscode.FileStat | undefined> {
  try {
    return await vscode.workspace.fs.stat(uri);
  } catch (error) {
    if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
    throw error;
  }
}

export async function readBytes(uri: vscode.Uri): Promise<Uint8Array> {
  checkFileSize((await vscode.workspace.fs.stat(uri)).size);
  // A Node host gives a Buffer, whose `slice` does not copy and which cannot be posted to a page.
  const { buffer, byteOffset, length } = await vscode.workspace.fs.readFile(uri);
  return new Uint8Array(buffer, byteOffset, length);
}

export async function readBytesIfAny(uri: vscode.Uri): Promise<Uint8Array | undefined> {
  return (await statOf(uri)) && readBytes(uri);
}

/** Whether an existing file has just these contents. */
export async function fileHolds(uri: vscode.Uri, contents: Pieces): Promise<boolean> {
  const local = await localDisk(uri);
  return local ? local.holds(uri.fsPath, contents) : holdsPieces(await readBytes(uri), contents);
}

export async function readNamedFile(uri: vscode.Uri): Promise<NamedFile> {
  return { name: nameOf(uri), bytes: await readBytes(uri) };
}

/** Empty for a folder that cannot be listed, as one in a git revision cannot. */
export async function fileNamesIn(folder: vscode.Uri): Promise<string[]> {
  try {
    const entries = await vscode.workspace.fs.readDirectory(folder);
    return entries.filter(([, type]) => (type & vscode.FileType.File) !== 0).map(([name]) => name);
  } catch {
    return [];
  }
}

/** Throws InputError unless a folder is in the workspace, or is within that of `file`, and no link leads there. */
async function checkReachable(file: vscode.Uri, relativePath: string): Promise<void> {
  let folder = parentOf(file);
  for (const part of relativePath.split('/')) {
    folder = vscode.Uri.joinPath(folder, part);
    const isLink =
      part !== '..' && (((await statOf(folder))?.type ?? 0) & vscode.FileType.SymbolicLink) !== 0;
    if (isLink) throw new InputError('A link to a folder is not followed.');
  }
  if (relativePath.split('/').includes('..') && !vscode.workspace.getWorkspaceFolder(folder))
    throw new InputError('It is outside the workspace. Open a folder that holds both files.');
}

/** The files beside `uri`, as they are when first listed. */
export function folderBeside(uri: vscode.Uri, read = readBytes): Folder {
  let names: Promise<string[]> | undefined;
  const list = (): Promise<string[]> => (names ??= fileNamesIn(parentOf(uri)));
  return {
    list,
    async at(relativePath) {
      await checkReachable(uri, relativePath);
      return folderBeside(sibling(uri, `${relativePath}/${nameOf(uri)}`), read);
    },
    async read(name) {
      if (!(await list()).includes(name)) throw new InputError(`${name} is not beside ${nameOf(uri)}.`);
      return read(sibling(uri, name));
    },
  };
}

/** Why a file cannot be written, if that is known beforehand. */
export async function whyUnwritable(uri: vscode.Uri): Promise<string | undefined> {
  // This comes first because it starts the file system's provider, of which nothing is known until then.
  const permissions = (await statOf(uri).catch(() => undefined))?.permissions ?? 0;
  if (vscode.workspace.fs.isWritableFileSystem(uri.scheme) === false) {
    return 'This file is on a read-only file system. Save a copy to edit it.';
  }
  const isReadOnly =
    (permissions & vscode.FilePermission.Readonly) !== 0 ||
    (await (await localDisk(uri))?.isLocked(uri.fsPath));
  return isReadOnly ? 'This file is read-only. Make it writable, or save a copy, to edit it.' : undefined;
}

/** Calls back for every file that appears, changes or goes in the folder of `uri`. */
export function watchBeside(uri: vscode.Uri, onChange: (file: vscode.Uri) => void): vscode.Disposable {
  if (uri.scheme === 'untitled') return vscode.Disposable.from();
  const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(parentOf(uri), '*'));
  watcher.onDidCreate(onChange);
  watcher.onDidChange(onChange);
  watcher.onDidDelete(onChange);
  return watcher;
}
