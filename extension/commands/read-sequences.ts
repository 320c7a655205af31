import type * as vscode from 'vscode';
import { openFileOrText } from '../../core/assembly/open-text';
import type { Archive } from '../../core/model/archive';
import { folderBeside, nameOf } from '../files/disk';

/** Like `openArchive`, but takes assembly text too. */
export function openSequences(uri: vscode.Uri, bytes: Uint8Array, format?: string): Promise<Archive> {
  return openFileOrText({ name: nameOf(uri), bytes }, folderBeside(uri), { format });
}
