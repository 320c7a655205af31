import * as vscode from 'vscode';
import { Choices } from './choices';
import { registerCommands } from './commands';
import { Pages } from './editor/pages';
import { registerEditors } from './editor/providers';
import { registerAssemblyLanguage } from './language';
import type { Services } from './services';
import { registerSourceSongs } from './source-songs';
import { Snapshots } from './text/snapshots';

/** The entry for both the Node host and the web host. It only registers: nothing is read until it is needed. */
export function activate(context: vscode.ExtensionContext): void {
  const choices = new Choices(context.globalState);
  const snapshots = new Snapshots();
  const services: Services = { context, choices, snapshots, pages: new Pages(context.extensionUri) };
  context.subscriptions.push(
    registerEditors(services),
    registerCommands(services),
    snapshots.register(),
    vscode.workspace.onDidRenameFiles(async ({ files }) => {
      for (const { oldUri, newUri } of files) await choices.copy(oldUri.toString(), newUri.toString());
    }),
  );
  registerAssemblyLanguage(context);
  registerSourceSongs(context);
}
