import type * as vscode from 'vscode';
import type { Choices } from './choices';
import type { Pages } from './editor/pages';
import type { Snapshots } from './text/snapshots';

/** What the editors and commands share. */
export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly choices: Choices;
  readonly pages: Pages;
  readonly snapshots: Snapshots;
}
