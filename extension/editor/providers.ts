import * as vscode from 'vscode';
import type { SequenceDocument } from '../document/sequence-document';
import type { Services } from '../services';
import type { TextSongFile } from '../text/text-song-file';
import { subjectOf } from '../text/view-uri';
import { VIEW_TYPES } from './view-types';

/** Hidden pages are kept, so that a song plays on behind another tab. */
const OPTIONS = {
  webviewOptions: { retainContextWhenHidden: true },
  supportsMultipleEditorsPerDocument: true,
};

function binaryProvider(
  { choices, pages }: Services,
  viewType: string,
): vscode.CustomEditorProvider<SequenceDocument> {
  const edited = new vscode.EventEmitter<vscode.CustomDocumentContentChangeEvent<SequenceDocument>>();
  return {
    onDidChangeCustomDocument: edited.event,
    async openCustomDocument(uri, context) {
      const { SequenceDocument } = await import('../document/sequence-document');
      const document = await SequenceDocument.open(uri, choices, context);
      document.onDidEdit((edit) => edited.fire(edit));
      document.onDidDiverge(() => edited.fire({ document }));
      document.watchTabs(viewType);
      document.follow();
      document.findSoundAhead();
      return document;
    },
    resolveCustomEditor: (document, panel) => pages.attach(document, panel),
    saveCustomDocument: (document) => document.save(),
    saveCustomDocumentAs: (document, destination) => document.saveAs(destination),
    revertCustomDocument: (document) => document.revert(),
    backupCustomDocument: (document, { destination }) => document.backUp(destination),
  };
}

function textViewProvider({ choices, pages }: Services): vscode.CustomReadonlyEditorProvider<TextSongFile> {
  return {
    async openCustomDocument(uri) {
      const { arrayReader, ASSEMBLY_READER } = await import('../text/readers');
      const { TextSongFile } = await import('../text/text-song-file');
      const { source, array } = subjectOf(uri);
      const file = new TextSongFile(
        uri,
        source,
        array === undefined ? ASSEMBLY_READER : arrayReader(array),
        choices,
      );
      file.follow();
      await file.read();
      return file;
    },
    resolveCustomEditor: (file, panel) => pages.attach(file, panel),
  };
}

export function registerEditors(services: Services): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.window.registerCustomEditorProvider(
      VIEW_TYPES.editor,
      binaryProvider(services, VIEW_TYPES.editor),
      OPTIONS,
    ),
    vscode.window.registerCustomEditorProvider(
      VIEW_TYPES.anyFile,
      binaryProvider(services, VIEW_TYPES.anyFile),
      OPTIONS,
    ),
    vscode.window.registerCustomEditorProvider(VIEW_TYPES.textView, textViewProvider(services), OPTIONS),
  );
}
