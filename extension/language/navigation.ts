import * as vscode from 'vscode';
import {
  foldingRanges,
  type Mention,
  mentionAt,
  outline,
  renamePlaces,
  type Section,
  usesOf,
} from '../../core/song/assembly/language/symbols';
import { analysisOf, positionOf, rangeOf } from './documents';

function labelAt(document: vscode.TextDocument, position: vscode.Position): Mention | undefined {
  return mentionAt(analysisOf(document).source, positionOf(position));
}

export const definitionProvider: vscode.DefinitionProvider = {
  provideDefinition(document, position) {
    const mention = labelAt(document, position);
    return mention && new vscode.Location(document.uri, rangeOf(mention.definition.token));
  },
};

export const referenceProvider: vscode.ReferenceProvider = {
  provideReferences(document, position, { includeDeclaration }) {
    const label = labelAt(document, position)?.definition;
    if (!label) return undefined;
    const tokens = [
      ...(includeDeclaration ? [label.token] : []),
      ...usesOf(analysisOf(document).source, label),
    ];
    return tokens.map((token) => new vscode.Location(document.uri, rangeOf(token)));
  },
};

/** VS Code shows the message of an error that either method throws. */
export const renameProvider: vscode.RenameProvider = {
  prepareRename(document, position) {
    const mention = labelAt(document, position);
    if (!mention) throw new Error('Only a label can be renamed.');
    return rangeOf(mention.token);
  },
  provideRenameEdits(document, position, name) {
    const label = labelAt(document, position)?.definition;
    if (!label) return undefined;
    const edit = new vscode.WorkspaceEdit();
    for (const place of renamePlaces(analysisOf(document), label, name))
      edit.replace(document.uri, rangeOf(place), name);
    return edit;
  },
};

export const symbolProvider: vscode.DocumentSymbolProvider = {
  provideDocumentSymbols(document) {
    const symbolOf = ({ token, lastLine, children }: Section): vscode.DocumentSymbol => {
      const name = rangeOf(token);
      const whole = name.with({ end: document.lineAt(lastLine).range.end });
      const symbol = new vscode.DocumentSymbol(token.text, '', vscode.SymbolKind.Function, whole, name);
      symbol.children = children.map(symbolOf);
      return symbol;
    };
    return outline(analysisOf(document).source).map(symbolOf);
  },
};

export const foldingProvider: vscode.FoldingRangeProvider = {
  provideFoldingRanges(document) {
    return foldingRanges(analysisOf(document).source).map(
      ([first, last]) => new vscode.FoldingRange(first, last),
    );
  },
};
