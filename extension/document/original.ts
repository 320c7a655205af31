import * as vscode from 'vscode';
import { baseName } from '../../core/base/file-names';
import type { Pieces } from '../../core/base/pieces';
import { nameOf, sibling, statOf } from '../files/disk';
import { overwriteFile } from '../files/write-file';
import { notify } from '../notify';

/** Where a ROM is kept as it was before its first save: game.original.nds for game.nds. */
export function originalOf(uri: vscode.Uri): vscode.Uri {
  const name = nameOf(uri);
  const stem = baseName(name);
  return sibling(uri, `${stem}.original${name.slice(stem.length)}`);
}

/** Keeps what a file holds now, unless an earlier state is kept already. */
export async function keepOriginal(uri: vscode.Uri, contents: Pieces): Promise<void> {
  const original = originalOf(uri);
  if (await statOf(original)) return;
  await overwriteFile(original, contents);
  notify('info', `The unchanged ${nameOf(uri)} is kept as ${nameOf(original)}. Patches are made against it.`);
}
