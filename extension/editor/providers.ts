import * as vscode from 'vscode';
import { extensionOf } from '../../core/base/file-names';
import type { Choices } from '../choices';
import type { SequenceDocument } from '../document/sequence-document';
import type { SongFile } from '../document/song-file';
import type { BankDocument } from '../instruments/bank-document';
import type { Services } from '../services';
import { subjectOf } from '../text/view-uri';
import { BANK_EXTENSIONS, VIEW_TYPES } from './view-types';

/** Hidden pages are kept, so that a song plays on behind another tab. */
const OPTIONS = {
  webviewOptions: { retainContextWhenHidden: true },
  supportsMultipleEditorsPerDocument: true,
};

type BinaryDocument = SequenceDocument | BankDocument;

async function openBinary(
  uri: vscode.Uri,
  choices: Choices,
  context: vscode.CustomDocumentOpenContext,
): Promise<BinaryDocument> {
  if (BANK_EXTENSIONS.includes(extensionOf(uri.path)) && choices.formatOf(uri.toString()) === undefined) {
    const { BankDocument } = await import('../instruments/bank-document');
    const bank = await BankDocument.open(uri, choices, context.backupId);
    if (bank) return bank;
  }
  return (await import('../document/sequence-document')).SequenceDocument.open(uri, choices, context);
}

function binaryProvider(
  { choices, pages }: Services,
  viewType: string,
): vscode.CustomEditorProvider<BinaryDocument> {
  const edited = new vscode.EventEmitter<vscode.CustomDocumentContentChangeEvent<BinaryDocument>>();
  return {
    onDidChangeCustomDocument: edited.event,
    async openCustomDocument(uri, context) {
      const document = await openBinary(uri, choices, context);
      document.onDidEdit((edit: vscode.CustomDocumentEditEvent<BinaryDocument>) => edited.fire(edit));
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

async function viewedFile(
  services: Services,
  uri: vscode.Uri,
): Promise<SongFile & { read(): Promise<void> }> {
  const { source, array, aim, isMirror } = subjectOf(uri);
  if (isMirror)
    return new (await import('../debug/mirror-file')).MirrorFile(
      uri,
      source,
      services.choices,
      services.pages,
    );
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
