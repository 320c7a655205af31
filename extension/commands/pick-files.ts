import * as vscode from 'vscode';
import { baseName, extensionOf } from '../../core/base/file-names';
import { safeStem } from '../../core/base/safe-names';
import { isExampleCopy } from '../example-list';
import { fileNamesIn, localDisk, nameOf, parentOf, sibling, statOf } from '../files/disk';
import { answerTo } from '../notify';
import { askForOne } from './ask';

export function separator(label: string): vscode.QuickPickItem {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

/** A row of a quick pick that gives a value, perhaps after asking more. */
export interface Offer<Value> extends vscode.QuickPickItem {
  readonly take?: () => Value | Promise<Value>;
}

export async function pickOffer<Value>(offers: readonly Offer<Value>[], title: string): Promise<Value> {
  const { take } = await askForOne(offers, title);
  return (await answerTo(Promise.resolve(take)))();
}

/** The files beside `location` that have one of these extensions, those of its own name first. */
export async function filesNear(location: vscode.Uri, extensions: readonly string[]): Promise<vscode.Uri[]> {
  const own = baseName(nameOf(location)).toLowerCase();
  const rank = (name: string): number => (name.toLowerCase().startsWith(`${own}.`) ? 0 : 1);
  return (await fileNamesIn(parentOf(location)))
    .filter((name) => extensions.includes(extensionOf(name)))
    .sort((a, b) => rank(a) - rank(b) || a.localeCompare(b, undefined, { numeric: true }))
    .map((name) => sibling(location, name));
}

async function homeFolder(): Promise<vscode.Uri | undefined> {
  const local = await localDisk(vscode.Uri.file('/'));
  return local && vscode.Uri.file(local.homedir());
}

/** Where a dialog about a file starts: beside it if it is in a folder of the user's, else in the workspace or at home. */
export async function startingFolder(location?: vscode.Uri): Promise<vscode.Uri | undefined> {
  const isBrowsable =
    location &&
    !isExampleCopy(location) &&
    (location.scheme === 'file' || vscode.workspace.getWorkspaceFolder(location));
  const exists = isBrowsable && (await statOf(parentOf(location)));
  return exists ? parentOf(location) : (vscode.workspace.workspaceFolders?.at(0)?.uri ?? homeFolder());
}

export async function browse(near: vscode.Uri, options: vscode.OpenDialogOptions): Promise<vscode.Uri[]> {
  return answerTo(vscode.window.showOpenDialog({ defaultUri: await startingFolder(near), ...options }));
}

export async function pickFolder(near: vscode.Uri, title: string): Promise<vscode.Uri> {
  const options = { title, openLabel: 'Save Here', canSelectFiles: false, canSelectFolders: true };
  return (await browse(near, options))[0];
}

/** The dialog itself asks before it lets an existing file be chosen. `suffix` has its dot. */
export async function pickDestination(
  near: vscode.Uri | undefined,
  stem: string,
  suffix: string,
  title: string,
): Promise<vscode.Uri> {
  const folder = await startingFolder(near);
  const name = safeStem(stem) + suffix;
  const defaultUri = folder && vscode.Uri.joinPath(folder, name);
  return answerTo(vscode.window.showSaveDialog({ title, defaultUri }));
}

/** Asks what to do about files that are in the way. True to replace them, false to number the new ones. */
export async function confirmReplacing(example: string, token?: vscode.CancellationToken): Promise<boolean> {
  const items = [
    { label: 'Keep both', description: 'New files get a number where their name is taken', replaces: false },
    { label: 'Replace', description: 'Every file whose name is taken is overwritten', replaces: true },
  ];
  return (await askForOne(items, `The folder already has ${example}`, token)).replaces;
}
