import * as vscode from 'vscode';
import { InputError } from '../../core/model/diagnostic';
import type { WholeSoundFont } from '../../core/song/soundfont/split';
import { localDisk, nameOf, readBytes, statOf } from '../files/disk';
import { plain } from '../notify';
import { Debouncer } from '../timing';

/** A smaller file is read before a notification could be. */
const SLOW_BYTES = 16 << 20;
/** How long the latest stays in memory with no tab to use it. */
const KEPT_MS = 60_000;

export interface OpenSoundFont extends WholeSoundFont {
  readonly name: string;
}

/** By URI, time and size. Every tab shares one copy, which goes with the last that uses it. */
const open = new Map<string, WeakRef<OpenSoundFont>>();
let latest: { readonly key: string; readonly font: Promise<OpenSoundFont> } | undefined;
const forgetting = new Debouncer(KEPT_MS, () => (latest = undefined));

async function read(uri: vscode.Uri, key: string, bytes?: Uint8Array): Promise<OpenSoundFont> {
  // The player is large and starts WebAssembly, so it is not part of activation.
  const [{ splitSoundFont }, file] = await Promise.all([
    import('../../core/song/soundfont/split'),
    bytes ?? readBytes(uri),
  ]);
  const font = { ...(await splitSoundFont(file)), name: nameOf(uri) };
  open.set(key, new WeakRef(font));
  return font;
}

/** `bytes` are the file's, if they have been read. Throws InputError if it cannot be played. */
export async function openSoundFont(uri: vscode.Uri, bytes?: Uint8Array): Promise<OpenSoundFont> {
  const stat = await statOf(uri);
  if (!stat) throw new InputError(`There is no file ${uri.fsPath}.`);
  const key = [uri, stat.mtime, stat.size].join(' ');
  const known = open.get(key)?.deref();
  if (known) return known;
  if (latest?.key !== key) {
    const font = read(uri, key, bytes);
    const progress = {
      title: plain(`Reading ${nameOf(uri)}`),
      location: vscode.ProgressLocation.Notification,
    };
    if (stat.size >= SLOW_BYTES) void vscode.window.withProgress(progress, () => Promise.allSettled([font]));
    latest = { key, font };
    forgetting.request();
  }
  return latest.font;
}

/** The one that the settings name. A relative path starts at the workspace's folder, and `~` is the user's home. */
export async function defaultSoundFont(song: vscode.Uri): Promise<vscode.Uri | undefined> {
  const path = vscode.workspace.getConfiguration('bytescore', song).get('defaultSoundFont');
  if (typeof path !== 'string' || path.trim() === '') return undefined;
  const home = /^~[\\/]/.test(path) && (await localDisk(vscode.Uri.file('/')))?.homedir();
  if (home) return vscode.Uri.file(home + path.slice(1));
  const folder = vscode.workspace.getWorkspaceFolder(song) ?? vscode.workspace.workspaceFolders?.at(0);
  return folder && !/^([a-z]:)?[\\/]/i.test(path)
    ? vscode.Uri.joinPath(folder.uri, path)
    : vscode.Uri.file(path);
}
