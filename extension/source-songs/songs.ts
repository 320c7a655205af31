import * as vscode from 'vscode';
import { SOURCE_READERS } from '../../core/files/registry';
import type { SourceSong } from '../../core/model/archive';
import { LIMITS } from '../../core/model/limits';

const readings = new WeakMap<vscode.TextDocument, { version: number; songs: SourceSong[] }>();

/** The song arrays of a document's present text, read once for all that ask. */
export function songsOf(document: vscode.TextDocument): SourceSong[] {
  const known = readings.get(document);
  if (known?.version === document.version) return known.songs;
  const text = document.getText();
  const songs = text.length > LIMITS.textBytes ? [] : SOURCE_READERS.flatMap((reader) => reader.read(text));
  readings.set(document, { version: document.version, songs });
  return songs;
}

export function rangeOf(
  document: vscode.TextDocument,
  [start, end]: readonly [number, number],
): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}
