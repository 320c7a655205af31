import type * as vscode from 'vscode';
import { openFile } from '../../core/files/open-file';
import { openFileOrText } from '../../core/files/open-text';
import type { Archive } from '../../core/model/archive';
import { InputError } from '../../core/model/diagnostic';
import { Cancelled } from '../../core/song/export/job/work';
import { withWork } from '../progress';
import { folderBeside, nameOf } from './disk';

async function openWith(
  open: typeof openFileOrText,
  uri: vscode.Uri,
  bytes: Uint8Array,
  format?: string,
): Promise<Archive> {
  const name = nameOf(uri);
  try {
    return await withWork(`Searching ${name} for music`, (work) =>
      open({ name, bytes }, folderBeside(uri), { format, work }),
    );
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    throw new InputError('The search for music in it was cancelled. Open the file again to search it.');
  }
}

/** Opens bytes as if they were the file at `uri`. */
export function openArchive(uri: vscode.Uri, bytes: Uint8Array, format?: string): Promise<Archive> {
  return openWith(openFile, uri, bytes, format);
}

/** Like `openArchive`, but takes assembly text too. */
export function openSequences(uri: vscode.Uri, bytes: Uint8Array, format?: string): Promise<Archive> {
  return openWith(openFileOrText, uri, bytes, format);
}
