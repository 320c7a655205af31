import * as vscode from 'vscode';
import { plural } from '../../core/base/numbers';
import type { SourceSong } from '../../core/model/archive';
import { rangeOf, songsOf } from './songs';

/** More would push the code apart. */
const MOST_WARNINGS = 10;

/** A lens that only says something. Text from the file does not become an icon. */
function notice(range: vscode.Range, icon: string, text: string): vscode.CodeLens {
  return new vscode.CodeLens(range, { title: `$(${icon}) ${text.replaceAll('$(', '\\$(')}`, command: '' });
}

function lensesOf(document: vscode.TextDocument, song: SourceSong): vscode.CodeLens[] {
  const { name, namePosition, bytes, fault, warnings = [] } = song;
  const range = rangeOf(document, [namePosition, namePosition]);
  if (fault) return [notice(range, 'error', `Bytescore cannot read this song. ${fault.message}`)];
  const open = new vscode.CodeLens(range, {
    title: '$(play) Open in Bytescore',
    tooltip: `${song.format.name}, ${plural(bytes.length, 'byte')}. The view follows your edits.`,
    command: 'bytescore.openSourceSong',
    arguments: [document.uri, name],
  });
  const cautions = warnings
    .slice(0, MOST_WARNINGS)
    .map(({ span, message }) => notice(rangeOf(document, span), 'warning', message));
  return [open, ...cautions];
}

export const SONG_LENSES: vscode.CodeLensProvider = {
  provideCodeLenses: (document) => songsOf(document).flatMap((song) => lensesOf(document, song)),
};
