import * as vscode from 'vscode';
import { nameOf } from '../files/disk';
import { notify } from '../notify';

export function warnOfConflict(uri: vscode.Uri): void {
  notify(
    'warning',
    `${nameOf(uri)} has changed on disk. Your unsaved changes are kept; Revert File drops them.`,
    {
      'Compare with the Disk': () => vscode.commands.executeCommand('bytescore.compareSaved', uri),
    },
  );
}

/** Throws unless the user agrees. VS Code then leaves the document dirty, and says nothing more. */
export async function confirmOverwrite(uri: vscode.Uri): Promise<void> {
  const detail = 'Saving replaces the newer file. To keep both, cancel and use Save As.';
  const answer = await vscode.window.showWarningMessage(
    `${nameOf(uri)} has changed on disk since you began to edit it.`,
    { modal: true, detail },
    'Overwrite',
  );
  if (answer === undefined) throw new vscode.CancellationError();
}
