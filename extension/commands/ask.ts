import * as vscode from 'vscode';
import { answerTo } from '../notify';

/**
 * When one question or the palette closes, the editor's page is handed the focus and takes it a moment later.
 * That would close the next question before it could be read.
 */
const STAYS_OPEN = { ignoreFocusOut: true };

export function askForOne<Item extends vscode.QuickPickItem>(
  items: readonly Item[],
  title: string,
  token?: vscode.CancellationToken,
): Promise<Item> {
  return answerTo(
    vscode.window.showQuickPick(items, { ...STAYS_OPEN, title, matchOnDescription: true }, token),
  );
}

export function askForSeveral<Item extends vscode.QuickPickItem>(
  items: readonly Item[],
  title: string,
): Promise<Item[]> {
  return answerTo(vscode.window.showQuickPick(items, { ...STAYS_OPEN, title, canPickMany: true }));
}

export function askForText(options: vscode.InputBoxOptions): Promise<string> {
  return answerTo(vscode.window.showInputBox({ ...STAYS_OPEN, ...options }));
}
