import * as vscode from 'vscode';
import { watchDiagnostics } from './diagnostics';
import { LANGUAGE_ID } from './documents';
import {
  definitionProvider,
  foldingProvider,
  referenceProvider,
  renameProvider,
  symbolProvider,
} from './navigation';
import { completionProvider, hoverProvider, signatureProvider } from './writing';

export function registerAssemblyLanguage(context: vscode.ExtensionContext): void {
  const { languages } = vscode;
  context.subscriptions.push(
    watchDiagnostics(),
    languages.registerHoverProvider(LANGUAGE_ID, hoverProvider),
    languages.registerCompletionItemProvider(LANGUAGE_ID, completionProvider, '.'),
    languages.registerSignatureHelpProvider(LANGUAGE_ID, signatureProvider, ' ', ','),
    languages.registerDefinitionProvider(LANGUAGE_ID, definitionProvider),
    languages.registerReferenceProvider(LANGUAGE_ID, referenceProvider),
    languages.registerRenameProvider(LANGUAGE_ID, renameProvider),
    languages.registerDocumentSymbolProvider(LANGUAGE_ID, symbolProvider),
    languages.registerFoldingRangeProvider(LANGUAGE_ID, foldingProvider),
  );
}
