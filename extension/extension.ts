import * as vscode from 'vscode';
import { Choices } from './choices';
import { registerCommands } from './commands';
import { registerDebugger } from './debug';
import { Pages } from './editor/pages';
import { registerEditors } from './editor/providers';
import { reportingErrors } from './notify';
import type { Services } from './services';
import { Snapshots } from './text/snapshots';

/** Runs `start` once, as soon as a text document of some kind is open. */
function onFirstText(selector: vscode.DocumentSelector, start: () => Promise<void>): vscode.Disposable {
  const check = (): void => {
    if (!vscode.workspace.textDocuments.some((text) => vscode.languages.match(selector, text) > 0)) return;
    subscription.dispose();
    void reportingErrors(start);
  };
  const subscription = vscode.workspace.onDidOpenTextDocument(check);
  check();
  return subscription;
}

/**
 * The entry for both the Node host and the web host. It only registers. The formats build their tables when they
 * load, so whatever reaches them is imported on first use, and never statically from here.
 */
export function activate(context: vscode.ExtensionContext): void {
  const choices = new Choices(context.globalState);
  const snapshots = new Snapshots();
  const services: Services = { context, choices, snapshots, pages: new Pages(context.extensionUri) };
  context.subscriptions.push(
    registerEditors(services),
    registerCommands(services),
    registerDebugger(services),
    snapshots.register(),
    vscode.workspace.onDidRenameFiles(async ({ files }) => {
      for (const { oldUri, newUri } of files) await choices.copy(oldUri.toString(), newUri.toString());
      const { moveNames } = await import('./names/location');
      for (const { oldUri, newUri } of files) await moveNames(oldUri, newUri);
    }),
    onFirstText('bytescore-asm', async () => (await import('./language')).registerAssemblyLanguage(context)),
    onFirstText(['c', 'cpp', { pattern: '**/*.{h,H,ino}' }], async () =>
      (await import('./source-songs')).registerSourceSongs(context),
    ),
  );
}
