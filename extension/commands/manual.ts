import * as vscode from 'vscode';
import type { Services } from '../services';

export async function openManual({ context }: Services): Promise<void> {
  const contents = vscode.Uri.joinPath(context.extensionUri, 'docs', 'README.md');
  await vscode.commands.executeCommand('markdown.showPreview', contents);
}
