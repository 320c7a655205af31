import * as vscode from 'vscode';
import { type Includes, readIncludes } from '../../core/song/assembly/includes';
import { folderBeside, parentOf, watchBeside } from '../files/disk';
import { locationOfText } from './view-uri';

/** The files that a text includes, as they are on the disk. */
export function includesOf(text: vscode.TextDocument): Promise<Includes> {
  return readIncludes(text.getText(), folderBeside(locationOfText(text.uri)));
}

/** Tells when one of the files that a text includes appears, changes or goes. */
export class IncludeWatch implements vscode.Disposable {
  private paths = '';
  private watchers: vscode.Disposable[] = [];

  constructor(private readonly onChange: () => void) {}

  follow(text: vscode.Uri, includes: Includes | undefined): void {
    const paths = [...(includes?.keys() ?? [])];
    if (paths.join('\n') === this.paths) return;
    this.dispose();
    this.paths = paths.join('\n');
    this.watchers = paths.map((path) => {
      const file = vscode.Uri.joinPath(parentOf(locationOfText(text)), path);
      return watchBeside(file, (changed) => {
        if (changed.path.toLowerCase() === file.path.toLowerCase()) this.onChange();
      });
    });
  }

  dispose(): void {
    for (const watcher of this.watchers.splice(0)) watcher.dispose();
    this.paths = '';
  }
}
