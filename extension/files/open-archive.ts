import type * as vscode from 'vscode';
import { openFile } from '../../core/files/open-file';
import { openFileOrText } from '../../core/files/open-text';
import type { Archive } from '../../core/model/archive';
import { folderBeside, nameOf } from './disk';

/** Opens bytes as if they were the file at `uri`. */
export function openArchive(uri: vscode.Uri, bytes: Uint8Array, format?: string): Promise<Archive> {
  return openFile({ name: nameOf(uri), bytes }, folderBeside(uri), { format });
}

/** Like `openArchive`, but takes assembly text too. */
export function openSequences(uri: vscode.Uri, bytes: Uint8Array, format?: string): Promise<Archive> {
  return openFileOrText({ name: nameOf(uri), bytes }, folderBeside(uri), { format });
}
