import * as vscode from 'vscode';
import { documentationText } from '../../core/assembly/documentation-text';
import type { Documentation } from '../../core/listing/documentation';

/** A hover's content. Nothing in the documentation is taken as markup. */
export function documentationMarkdown(doc: Documentation): vscode.MarkdownString {
  return new vscode.MarkdownString(documentationText(doc));
}
