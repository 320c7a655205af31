import * as vscode from 'vscode';
import type { Problem } from '../../core/song/assembly/problems';
import { analysisOf, LANGUAGE_ID, rangeOf } from './documents';

/** How long typing must pause before the text is checked. */
const PAUSE_MILLISECONDS = 200;

function diagnosticOf(problem: Problem): vscode.Diagnostic {
  const { Error, Warning, Information } = vscode.DiagnosticSeverity;
  const severity = { error: Error, warning: Warning, info: Information }[problem.severity];
  return Object.assign(new vscode.Diagnostic(rangeOf(problem), problem.message, severity), {
    source: 'Bytescore',
  });
}

/** Keeps the Problems panel in step with every open assembly text. */
export function watchDiagnostics(): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection(LANGUAGE_ID);
  const timers = new Map<vscode.TextDocument, ReturnType<typeof setTimeout>>();

  const cancel = (document: vscode.TextDocument): void => {
    clearTimeout(timers.get(document));
    timers.delete(document);
  };
  const schedule = (document: vscode.TextDocument): void => {
    if (document.languageId !== LANGUAGE_ID) return;
    cancel(document);
    const check = (): void => collection.set(document.uri, analysisOf(document).problems().map(diagnosticOf));
    timers.set(document, setTimeout(check, PAUSE_MILLISECONDS));
  };

  vscode.workspace.textDocuments.forEach(schedule);
  return vscode.Disposable.from(
    collection,
    vscode.workspace.onDidOpenTextDocument(schedule),
    vscode.workspace.onDidChangeTextDocument(({ document }) => schedule(document)),
    // A change of language closes the document and opens it again.
    vscode.workspace.onDidCloseTextDocument((document) => {
      cancel(document);
      collection.delete(document.uri);
    }),
    new vscode.Disposable(() => [...timers.keys()].forEach(cancel)),
  );
}
