import * as vscode from 'vscode';
import { namesFileOf } from '../../core/song/names/file-name';
import { nameOf, sibling, statOf } from '../files/disk';

export const namesUriOf = (file: vscode.Uri): vscode.Uri => sibling(file, namesFileOf(nameOf(file)));

/** Takes the names along when their file is renamed or moved, unless they have gone too or others are there. */
export async function moveNames(from: vscode.Uri, to: vscode.Uri): Promise<void> {
  const [source, target] = [from, to].map(namesUriOf);
  if ((await statOf(source)) && !(await statOf(target))) await vscode.workspace.fs.rename(source, target);
}
