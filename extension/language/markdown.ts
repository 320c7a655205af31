import * as vscode from 'vscode';
import { documentationText } from '../../core/song/assembly/documentation-text';
import type { Documentation } from '../../core/song/reading/documentation';

/** A hover's content. Nothing in the documentation is taken as markup. */
export function documentationMarkdown(doc: Documentation): vscode.MarkdownString {
  return new vscode.MarkdownString(documentationText(doc));
}
