import * as vscode from 'vscode';
import { hoverAt } from '../../core/files/source-hover';
import { documentationMarkdown } from '../language/markdown';
import { SONG_LENSES } from './lenses';
import { rangeOf, songsOf } from './songs';

const SOURCE_CODE: vscode.DocumentSelector = ['c', 'cpp', { pattern: '**/*.{h,H,ino}' }];

function provideHover(document: vscode.TextDocument, position: vscode.Position): vscode.Hover | undefined {
  const hover = hoverAt(document.getText(), songsOf(document), document.offsetAt(position));
  return hover && new vscode.Hover(documentationMarkdown(hover.documentation), rangeOf(document, hover.span));
}

/** Adds a lens to each song array in source code, and a hover to its bytes and macros. */
export function registerSourceSongs(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.languages.registerCodeLensProvider(SOURCE_CODE, SONG_LENSES),
    vscode.languages.registerHoverProvider(SOURCE_CODE, { provideHover }),
  );
}
