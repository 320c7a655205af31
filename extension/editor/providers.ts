import * as vscode from 'vscode';
import type { SequenceDocument } from '../document/sequence-document';
import type { SongFile } from '../document/song-file';
import type { ImportFile } from '../import/import-file';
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

async function viewedFile(services: Services, uri: vscode.Uri): Promise<TextSongFile | ImportFile> {
  const { source, array, aim } = subjectOf(uri);
  if (aim) return new (await import('../import/import-file')).ImportFile(uri, source, aim, services);
  const { arrayReader, ASSEMBLY_READER } = await import('../text/readers');
  const { TextSongFile } = await import('../text/text-song-file');
  return new TextSongFile(
    uri,
    source,
    array === undefined ? ASSEMBLY_READER : arrayReader(array),
    services.choices,
  );
}

function textViewProvider(services: Services): vscode.CustomReadonlyEditorProvider<SongFile> {
  return {
    async openCustomDocument(uri) {
      const file = await viewedFile(services, uri);
      file.follow();
      await file.read();
      return file;
    },
    resolveCustomEditor: (file, panel) => services.pages.attach(file, panel),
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
