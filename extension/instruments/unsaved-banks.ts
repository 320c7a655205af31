import * as vscode from 'vscode';

/** By URI: the files of banks as they stand in their editors, so that a song hears an edit before it is saved. */
const unsaved = new Map<string, Uint8Array>();
const changed = new vscode.EventEmitter<vscode.Uri>();

export const onDidChangeUnsavedBank = changed.event;

export function unsavedBankFile(uri: vscode.Uri): Uint8Array | undefined {
  return unsaved.get(uri.toString());
}

/** Without bytes, the disk's count again. */
export function setUnsavedBankFile(uri: vscode.Uri, bytes: Uint8Array | undefined): void {
  if (unsavedBankFile(uri) === bytes) return;
  if (bytes) unsaved.set(uri.toString(), bytes);
  else unsaved.delete(uri.toString());
  changed.fire(uri);
}
