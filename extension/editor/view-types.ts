import * as vscode from 'vscode';
import { extensionOf } from '../../core/base/file-names';
import { nameOf } from '../files/disk';

export const VIEW_TYPES = {
  editor: 'bytescore.editor',
  anyFile: 'bytescore.anyFile',
  textView: 'bytescore.textView',
} as const;

const RIP_EXTENSIONS = ['ssf', 'psf', '2sf', 'ncsf'].flatMap((rip) => [rip, `mini${rip}`, `${rip}lib`]);

export const BANK_EXTENSIONS = ['sbnk', 'swar', 'swav', 'ton', 'vab', 'vh'];

/** The extensions that the manifest gives to `bytescore.editor`. */
export const CLAIMED_EXTENSIONS = [
  'sseq',
  'ssar',
  'sdat',
  'seq',
  'sep',
  'syn',
  'zseq',
  'aseq',
  'm64',
  'ootrs',
  'mmrs',
  'atm',
  ...RIP_EXTENSIONS,
  ...BANK_EXTENSIONS,
];

/** Each view type has its own copy of a document, so a file always gets the same one. */
export async function openInEditor(uri: vscode.Uri, options?: vscode.TextDocumentShowOptions): Promise<void> {
  const isClaimed = CLAIMED_EXTENSIONS.includes(extensionOf(nameOf(uri)));
  const viewType = isClaimed ? VIEW_TYPES.editor : VIEW_TYPES.anyFile;
  await vscode.commands.executeCommand('vscode.openWith', uri, viewType, { preview: false, ...options });
}
