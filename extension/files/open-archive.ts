import type * as vscode from 'vscode';
import { openFile } from '../../core/files/open-file';
import type { Archive } from '../../core/model/archive';
import { folderBeside, nameOf } from './disk';

/** Opens bytes as if they were the file at `uri`. */
export function openArchive(uri: vscode.Uri, bytes: Uint8Array, format?: string): Promise<Archive> {
  return openFile({ name: nameOf(uri), bytes }, folderBeside(uri), { format });
}
