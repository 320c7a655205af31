import * as vscode from 'vscode';
import { isSameUri } from '../files/disk';
import { Debouncer } from '../timing';

/** An undo reaches the tab a moment before it reaches the document. */
const CHECK_AFTER_MS = 100;

export interface Marked {
  readonly uri: vscode.Uri;
  readonly isDirty: boolean;
  readonly onDidChange: vscode.Event<unknown>;
  /** Resolves once the edits, saves and reverts under way are done. */
  settled(): Promise<void>;
}

/**
 * Calls `mark` whenever a tab is clean although its document differs from the disk.
 *
 * VS Code calls a tab clean when its place in the undo stack has the number that it had at the last save. That is
 * wrong in ways that a document cannot all foresee, as when an undo crosses the end of a save. So this looks at what
 * the tab shows, and relies on nothing of how VS Code came to it.
 */
export function keepMarked(document: Marked, viewType: string, mark: () => void): vscode.Disposable {
  let events = 0;
  const isCleanTab = ({ input, isDirty }: vscode.Tab): boolean =>
    !isDirty &&
    input instanceof vscode.TabInputCustom &&
    input.viewType === viewType &&
    isSameUri(input.uri, document.uri);
  const seemsWrong = (): boolean =>
    document.isDirty && vscode.window.tabGroups.all.some(({ tabs }) => tabs.some(isCleanTab));

  const check = async (): Promise<void> => {
    const seen = events;
    await document.settled();
    if (!seemsWrong()) return;
    // The answer comes after all that the workbench has to say about the edits sent so far.
    await vscode.commands.executeCommand('noop');
    await document.settled();
    if (events === seen && seemsWrong()) mark();
  };
  const checking = new Debouncer(CHECK_AFTER_MS, () => void check());
  const request = (): void => {
    events++;
    checking.request();
  };
  return vscode.Disposable.from(
    checking,
    { dispose: () => events++ },
    document.onDidChange(request),
    vscode.window.tabGroups.onDidChangeTabs(request),
  );
}
