import * as vscode from 'vscode';
import { kept } from '../../core/base/cache';
import type { Problem } from '../../core/song/assembly/problems';
import { IncludeWatch } from '../text/includes';
import { analysisOf, LANGUAGE_ID, rangeOf, refreshIncludes } from './documents';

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
  const watches = new Map<vscode.TextDocument, IncludeWatch>();

  const cancel = (document: vscode.TextDocument): void => {
    clearTimeout(timers.get(document));
    timers.delete(document);
  };
  const schedule = (document: vscode.TextDocument): void => {
    if (document.languageId !== LANGUAGE_ID) return;
    cancel(document);
    timers.set(
      document,
      setTimeout(() => void check(document), PAUSE_MILLISECONDS),
    );
  };
  const check = async (document: vscode.TextDocument): Promise<void> => {
    const includes = await refreshIncludes(document);
    if (!timers.has(document)) return;
    kept(watches, document, () => new IncludeWatch(() => schedule(document))).follow(document.uri, includes);
    collection.set(document.uri, analysisOf(document).problems().map(diagnosticOf));
  };
  const forget = (document: vscode.TextDocument): void => {
    cancel(document);
    watches.get(document)?.dispose();
    watches.delete(document);
    collection.delete(document.uri);
  };

  vscode.workspace.textDocuments.forEach(schedule);
  return vscode.Disposable.from(
    collection,
    vscode.workspace.onDidOpenTextDocument(schedule),
    vscode.workspace.onDidChangeTextDocument(({ document }) => schedule(document)),
    // A change of language closes the document and opens it again.
    vscode.workspace.onDidCloseTextDocument(forget),
    new vscode.Disposable(() => [...timers.keys()].forEach(forget)),
  );
}
