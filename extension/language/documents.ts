import * as vscode from 'vscode';
import { FORMATS } from '../../core/files/registry';
import type { Includes } from '../../core/song/assembly/includes';
import { AnalysedText, type Position } from '../../core/song/assembly/language/analysed-text';
import { isIncluded, type Place } from '../../core/song/assembly/problems';
import { includesOf } from '../text/includes';

export const LANGUAGE_ID = 'bytescore-asm';

const includes = new WeakMap<vscode.TextDocument, Includes>();
const analyses = new WeakMap<vscode.TextDocument, { version: number; analysed: AnalysedText }>();

/** The document's present text, analysed once for all the features that ask. */
export function analysisOf(document: vscode.TextDocument): AnalysedText {
  const known = analyses.get(document);
  if (known?.version === document.version) return known.analysed;
  const analysed = new AnalysedText(document.getText(), {
    formats: FORMATS,
    fileName: document.uri.path,
    includes: includes.get(document),
  });
  analyses.set(document, { version: document.version, analysed });
  return analysed;
}

/** Reads the included files again. Until it has, a text is analysed with those that were read last. */
export async function refreshIncludes(document: vscode.TextDocument): Promise<Includes> {
  const read = await includesOf(document);
  if (read.size > 0 || includes.get(document)?.size) analyses.delete(document);
  includes.set(document, read);
  return read;
}

export function positionOf({ line, character }: vscode.Position): Position {
  return { line, column: character };
}

/** A place in an included file is shown at the start of its `#include`. */
export function rangeOf(place: Place): vscode.Range {
  const line = Math.floor(place.line);
  return isIncluded(place)
    ? new vscode.Range(line, 0, line, 0)
    : new vscode.Range(line, place.column, line, place.endColumn);
}
