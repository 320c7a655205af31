import * as vscode from 'vscode';

const SCHEME = 'bytescore-text';
const EXPIRED = '; This text did not outlast the window that made it. Run the command again.\n';

/** Read-only text that is on no disk: the sides of a comparison, and reports. */
export class Snapshots implements vscode.TextDocumentContentProvider {
  private readonly texts = new Map<string, string>();

  register(): vscode.Disposable {
    return vscode.Disposable.from(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => {
        if (uri.scheme === SCHEME && isClosed) this.texts.delete(uri.query);
      }),
    );
  }

  /** The extension of `fileName` gives the language. */
  add(fileName: string, text: string): vscode.Uri {
    const query = crypto.randomUUID();
    this.texts.set(query, text);
    return vscode.Uri.from({ scheme: SCHEME, path: `/${fileName}`, query });
  }

  provideTextDocumentContent({ query }: vscode.Uri): string {
    return this.texts.get(query) ?? EXPIRED;
  }
}
