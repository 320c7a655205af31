import * as vscode from 'vscode';
import { FORMATS } from '../../core/files/registry';
import { AnalysedText, type Position } from '../../core/song/assembly/language/analysed-text';
import type { Place } from '../../core/song/assembly/problems';

export const LANGUAGE_ID = 'bytescore-asm';

const analyses = new WeakMap<vscode.TextDocument, { version: number; analysed: AnalysedText }>();

/** The document's present text, analysed once for all the features that ask. */
export function analysisOf(document: vscode.TextDocument): AnalysedText {
  const known = analyses.get(document);
  if (known?.version === document.version) return known.analysed;
  const analysed = new AnalysedText(document.getText(), { formats: FORMATS, fileName: document.uri.path });
  analyses.set(document, { version: document.version, analysed });
  return analysed;
}

export function positionOf({ line, character }: vscode.Position): Position {
  return { line, column: character };
}

export function rangeOf({ line, column, endColumn }: Place): vscode.Range {
  return new vscode.Range(line, column, line, endColumn);
}
