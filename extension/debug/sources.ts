// VS Code shows a stop, and keeps a breakpoint, by a URI and a line. This gives a page's song both.
import * as vscode from 'vscode';
import { type LineMap, rowLines, textLines } from '../../core/song/debug/line-map';
import type { Page } from '../editor/page';
import type { Pages } from '../editor/pages';
import type { Shown } from '../editor/presenter';
import { VIEW_TYPES } from '../editor/view-types';
import { isSameUri } from '../files/disk';
import { TextSongFile } from '../text/text-song-file';
import { viewUriOf } from '../text/view-uri';

export interface Source {
  readonly uri: vscode.Uri;
  readonly lines: LineMap;
  readonly isText: boolean;
  /** Tells apart the sequences of an archive, from 1. */
  readonly column?: number;
}

/** VS Code would open a file that Bytescore does not claim as text, so that is debugged in a view of its own. */
export function needsMirror(pages: Pages, page: Page): boolean {
  return pages.panelOf(page)?.viewType === VIEW_TYPES.anyFile;
}

export function sourceOf(pages: Pages, page: Page, { analysis, archive, entry }: Shown): Source {
  const { file } = page;
  const text = file instanceof TextSongFile ? file.assembly : undefined;
  if (text) return { uri: text.uri, lines: textLines(analysis.listing, text.lineOffsets), isText: true };
  const members = [...new Set(archive.songs.map(({ member }) => member))];
  return {
    uri: needsMirror(pages, page) ? viewUriOf({ source: file.location, isMirror: true }) : file.uri,
    lines: rowLines(analysis.listing),
    isText: false,
    column: members.length > 1 ? members.indexOf(entry.member) + 1 : undefined,
  };
}

export function breakpointsIn({ uri, column }: Source): vscode.SourceBreakpoint[] {
  return vscode.debug.breakpoints
    .filter((each) => each instanceof vscode.SourceBreakpoint)
    .filter(({ location }) => isSameUri(location.uri, uri))
    .filter(({ location }) => column === undefined || location.range.start.character === column - 1);
}

/** A file's path, and any other URI whole, as the Debug Adapter Protocol has them. */
export function pathOf(uri: vscode.Uri): string {
  return uri.scheme === 'file' ? uri.fsPath : uri.toString();
}

export function uriOf(path: string): vscode.Uri {
  return /^[a-z][\w+.-]+:/i.test(path) ? vscode.Uri.parse(path) : vscode.Uri.file(path);
}
