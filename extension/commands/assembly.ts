import * as vscode from 'vscode';
import { baseName } from '../../core/base/file-names';
import { plural } from '../../core/base/numbers';
import { NameAllocator } from '../../core/base/safe-names';
import { WHOLE_FILE } from '../../core/files/loose-file';
import { assembleOrRefuse } from '../../core/files/open-text';
import { FORMATS } from '../../core/files/registry';
import { InputError } from '../../core/model/diagnostic';
import { disassemble } from '../../core/song/assembly/disassemble';
import { templateText } from '../../core/song/assembly/templates';
import { textExtensionOf } from '../../core/song/assembly/text-files';
import { headerIfNamed } from '../../core/song/export/c-header';
import { SequenceDocument } from '../document/sequence-document';
import { openInEditor, VIEW_TYPES } from '../editor/view-types';
import { fileNamesIn, isSameUri, nameOf } from '../files/disk';
import { writeFile } from '../files/write-file';
import { LANGUAGE_ID } from '../language/documents';
import { explain, notify } from '../notify';
import type { Services } from '../services';
import { includesOf } from '../text/includes';
import { locationOfText, type TextSubject, viewUriOf } from '../text/view-uri';
import { writeHeader } from './c-header';
import { pickDestination, pickOffer, startingFolder } from './pick-files';
import { distinctSequences, sequenceOf, subjectFor, type Target } from './subject';

/** Unsaved text that Save puts beside `near`, where a disk allows untitled documents to have a path. */
async function showUntitled(
  near: vscode.Uri,
  stem: string,
  suffix: string,
  content: string,
): Promise<vscode.Uri> {
  const folder = await startingFolder(near);
  let text: vscode.TextDocument;
  if (folder?.scheme === 'file') {
    const unsaved = vscode.workspace.textDocuments.filter(({ isUntitled }) => isUntitled);
    const taken = [...(await fileNamesIn(folder)), ...unsaved.map(({ uri }) => nameOf(uri))];
    const name = new NameAllocator(taken).allocate(stem, suffix);
    text = await vscode.workspace.openTextDocument(
      vscode.Uri.joinPath(folder, name).with({ scheme: 'untitled' }),
    );
    const edit = new vscode.WorkspaceEdit();
    edit.insert(text.uri, new vscode.Position(0, 0), content);
    await vscode.workspace.applyEdit(edit);
  } else {
    text = await vscode.workspace.openTextDocument({ language: LANGUAGE_ID, content });
  }
  await vscode.window.showTextDocument(text, { selection: new vscode.Range(0, 0, 0, 0) });
  return text.uri;
}

export async function openAssembly(services: Services, target: Target): Promise<void> {
  const subject = await subjectFor(services, target);
  const { file, archive } = subject;
  const entry = await sequenceOf(subject);
  const song = entry.load();
  const { format } = song;
  const isWholeFile =
    file instanceof SequenceDocument && !archive.members && distinctSequences(archive).length === 1;
  const stem = isWholeFile ? baseName(file.name) : entry.name;
  await file.names.ready();
  const uri = await showUntitled(
    file.location,
    stem,
    textExtensionOf(format),
    disassemble(
      format,
      song.bytes,
      file.names.applyTo(format.decode(song.bytes, 0), archive, entry, song.bytes),
    ),
  );
  if (!(file instanceof SequenceDocument) || !format.banks) return;
  const origin = { kind: 'song', uri: file.location.toString(), songId: entry.id } as const;
  await services.choices.setSound(locationOfText(uri).toString(), WHOLE_FILE, origin);
}

function assemblyUri({ pages }: Services, target: Target): vscode.Uri {
  if (target instanceof vscode.Uri) return target;
  const text = vscode.window.activeTextEditor?.document;
  if (text?.languageId === LANGUAGE_ID && !pages.active) return text.uri;
  throw new InputError('Open some assembly text first: a .smft, .mus or .bsasm file.');
}

export async function assembleText(services: Services, target: Target): Promise<void> {
  const text = await vscode.workspace.openTextDocument(assemblyUri(services, target));
  const name = nameOf(text.uri);
  let assembly;
  try {
    assembly = assembleOrRefuse(text.getText(), { fileName: name, includes: await includesOf(text) });
  } catch (error) {
    notify('error', `${name} was not assembled. ${explain(error)}`, {
      'Show Problems': () => vscode.commands.executeCommand('workbench.actions.view.problems'),
    });
    return;
  }
  const { format, bytes, problems } = assembly;
  const output = await pickDestination(
    locationOfText(text.uri),
    baseName(name),
    format.dialect.extension,
    'Assemble',
  );
  const header = headerIfNamed(format, bytes, nameOf(output));
  if (header !== undefined) return writeHeader(output, header);
  await writeFile(output, bytes);
  const warnings = problems.filter(({ severity }) => severity === 'warning');
  const doubt =
    warnings.length > 0 ? ` The text has ${plural(warnings.length, 'warning')}: ${warnings[0].message}` : '';
  notify(
    doubt ? 'warning' : 'info',
    `Assembled ${nameOf(output)}, ${plural(bytes.length, 'byte')}.${doubt}`,
    {
      Open: () => openInEditor(output),
    },
  );
}

/** Beside the text, or where the view is already. A preview leaves the focus in the text. */
export async function showTextView(subject: TextSubject): Promise<void> {
  const uri = viewUriOf(subject);
  const shows = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputCustom && isSameUri(input.uri, uri);
  const group = vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(shows));
  await vscode.commands.executeCommand('vscode.openWith', uri, VIEW_TYPES.textView, {
    viewColumn: group?.viewColumn ?? vscode.ViewColumn.Beside,
    preserveFocus: subject.array === undefined,
    preview: false,
  });
}

export async function preview(services: Services, target: Target): Promise<void> {
  const source = assemblyUri(services, target);
  const isInView = vscode.window.visibleTextEditors.some(({ document }) => isSameUri(document.uri, source));
  if (!isInView) await vscode.window.showTextDocument(source, { preview: false });
  await showTextView({ source });
}

export async function newSequence(services: Services): Promise<void> {
  const offers = FORMATS.map((format) => ({
    label: format.name,
    description: format.id,
    take: () => format,
  }));
  const format = await pickOffer(offers, 'New Sequence');
  const near = services.pages.active?.file.location ?? vscode.window.activeTextEditor?.document.uri;
  const source = await pickDestination(near, 'new-song', textExtensionOf(format), 'New Sequence');
  await writeFile(source, new TextEncoder().encode(templateText(format)));
  await preview(services, source);
}
