import * as vscode from 'vscode';
import { InputError } from '../../core/model/diagnostic';
import { nameOf, parentOf, readBytes } from './disk';

/** The little that is needed of the API of VS Code's own Git extension. */
interface GitApi {
  getRepository(uri: vscode.Uri): unknown;
  openRepository(uri: vscode.Uri): Promise<unknown>;
  toGitUri(uri: vscode.Uri, revision: string): vscode.Uri;
}

interface GitExtension {
  readonly enabled: boolean;
  getAPI(version: 1): GitApi;
}

/** The file as it is in the HEAD commit. Throws InputError if there is no such thing. */
export async function readCommitted(uri: vscode.Uri): Promise<Uint8Array> {
  const extension = await vscode.extensions.getExtension<GitExtension>('vscode.git')?.activate();
  if (!extension?.enabled) {
    throw new InputError(
      "VS Code's Git support is not available. It needs git and a trusted, local workspace.",
    );
  }
  const git = extension.getAPI(1);
  if (!(git.getRepository(uri) ?? (await git.openRepository(parentOf(uri))))) {
    throw new InputError(`${nameOf(uri)} is not in a Git repository.`);
  }
  try {
    return await readBytes(git.toGitUri(uri, 'HEAD'));
  } catch (error) {
    if (error instanceof vscode.FileSystemError)
      throw new InputError(`${nameOf(uri)} has not been committed.`);
    throw error;
  }
}
