import * as vscode from 'vscode';
import { nameOf } from '../files/disk';
import { notify } from '../notify';

function comparing(uri: vscode.Uri): Record<string, () => unknown> {
  return { Compare: () => vscode.commands.executeCommand('bytescore.compareSaved', uri) };
}

export function warnOfConflict(uri: vscode.Uri): void {
  const message = `${nameOf(uri)} has changed on disk. Your unsaved changes are kept; Revert File drops them.`;
  notify('warning', message, comparing(uri));
}

/**
 * Stops a save as VS Code does for text: with a notification, since auto-save must not raise a dialog.
 * A cancellation leaves the document dirty and adds no message of its own.
 * `bankFile` names the one of a bank's files that is newer. Only sequences can be compared.
 */
export function refuseSave(uri: vscode.Uri, allowOverwrite: () => void, bankFile?: string): never {
  notify(
    'error',
    `${nameOf(uri)} was not saved, because ${bankFile ?? 'the file'} on disk is newer. Save As keeps both.`,
    {
      ...(bankFile === undefined && comparing(uri)),
      Overwrite() {
        allowOverwrite();
        return vscode.workspace.save(uri);
      },
    },
  );
  throw new vscode.CancellationError();
}
