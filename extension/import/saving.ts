import * as vscode from 'vscode';
import { baseName } from '../../core/base/file-names';
import { bankName } from '../../core/files/banks';
import { importedExtension, importedFile } from '../../core/files/import-targets';
import { WHOLE_FILE } from '../../core/files/loose-file';
import { InputError } from '../../core/model/diagnostic';
import type { Imported } from '../../core/song/import';
import type { Destination, StoredBank } from '../../core/song/import/choices-file';
import type { SoundChoice } from '../choices';
import { askForOne } from '../commands/ask';
import { pickDestination } from '../commands/pick-files';
import { askForNewName } from '../commands/song-changes';
import type { Target } from '../commands/subject';
import { changeSong } from '../editor/change-song';
import { openInEditor } from '../editor/view-types';
import { nameOf, sibling, statOf } from '../files/disk';
import { writeFile } from '../files/write-file';
import { notify } from '../notify';
import type { Services } from '../services';
import { type ImportFile, importFileFor } from './import-file';

async function freshResult(file: ImportFile): Promise<Imported> {
  await file.read();
  if (file.result) return file.result;
  throw new InputError(file.importView?.refusal ?? file.failure.detail);
}

async function remember(
  file: ImportFile,
  uri: vscode.Uri,
  details: Pick<Destination, 'song' | 'wroteBank'>,
  bank?: StoredBank,
): Promise<void> {
  const { kept, format } = file;
  const destination: Destination = { format: format.id, file: kept.pathOf(uri), ...details };
  await kept.update((old) => ({
    ...old,
    destination,
    banks: { ...old.banks, ...(bank && { [format.id]: bank }) },
  }));
  await file.read();
}

/** The save dialog has asked about the song's own file alone. */
async function confirmReplacingBank(uris: readonly vscode.Uri[]): Promise<void> {
  const found = await Promise.all(uris.map(statOf));
  const names = uris.filter((_, index) => found[index]).map(nameOf);
  if (names.length === 0) return;
  const replace = { label: 'Replace', description: "with the song's new bank. Escape saves nothing." };
  await askForOne([replace], `The folder already has ${names.join(' and ')}`);
}

/** What the saved file is to play with, where it would not find that by itself. */
function soundOf({ storedBank, kept }: ImportFile, { song }: Imported): SoundChoice | undefined {
  if (!storedBank || !('files' in storedBank)) return undefined;
  return {
    kind: 'bank',
    uris: storedBank.files.map((path) => kept.uriOf(path).toString()),
    name: bankName(song),
  };
}

async function saveAsFile({ choices }: Services, file: ImportFile, asks: boolean): Promise<void> {
  const { format, location, name, savedAs } = file;
  const imported = await freshResult(file);
  const uri =
    savedAs && !asks
      ? savedAs
      : await pickDestination(
          savedAs ?? location,
          baseName(name),
          importedExtension(format),
          `Save ${name} as ${format.name}`,
        );
  const bank = (imported.ownBank ?? []).map(({ name, bytes }) => ({
    uri: sibling(uri, baseName(nameOf(uri)) + name.slice(baseName(name).length)),
    bytes,
  }));
  if (uri !== savedAs || !file.kept.value.destination?.wroteBank)
    await confirmReplacingBank(bank.map((each) => each.uri));
  const bytes = importedFile(imported.song, nameOf(uri));
  await writeFile(uri, bytes);
  for (const each of bank) await writeFile(each.uri, each.bytes);
  await choices.setSound(uri.toString(), WHOLE_FILE, soundOf(file, imported));
  await remember(file, uri, { wroteBank: bank.length > 0 || undefined });
  const names = [uri, ...bank.map((each) => each.uri)].map(nameOf).join(', ');
  const isSequence = bytes === imported.song.bytes || nameOf(uri).endsWith(importedExtension(format));
  notify('info', `Wrote ${names}.`, {
    Open: () => (isSequence ? openInEditor(uri) : vscode.commands.executeCommand('vscode.open', uri)),
  });
}

async function putInArchive(
  { pages }: Services,
  file: ImportFile,
  uri: vscode.Uri,
  adds: boolean,
): Promise<void> {
  await freshResult(file);
  const { replaced } = file;
  const name =
    adds && replaced
      ? await askForNewName(file.name, (typed) =>
          replaced.archive.records?.change(replaced.entry.id, { type: 'add', name: typed }),
        )
      : undefined;
  await openInEditor(uri);
  const page = await pages.whenShowing(uri);
  // Its editor may have brought back unsaved changes.
  const { song, ownBank } = await freshResult(file);
  if (!file.replaced) return;
  const { document, archive, entry } = file.replaced;
  const contents = { sequence: song.bytes, bank: ownBank };
  const songId =
    name === undefined
      ? await changeSong(document, archive, entry.id, { type: 'replace', ...contents }, 'Replace Song')
      : await changeSong(document, archive, entry.id, { type: 'add', name, ...contents }, 'Add Song');
  await page.receive({ type: 'chooseSong', songId });
  // With this, the command line makes the same song from the same choices.
  const isOnGameBank = !ownBank && song.bank.length > 0;
  await remember(
    file,
    uri,
    { song: songId },
    isOnGameBank ? { files: [file.kept.pathOf(uri)], name: bankName(song) } : undefined,
  );
  const done =
    name === undefined
      ? `Replaced ${entry.name} with ${file.name}.`
      : `Added ${name} as ${songId}. The game plays it only if it asks for that number.`;
  notify('info', `${done} Save to write ${document.name}.`);
}

/** `asNew` asks for a file's name, or in an archive for the name of a further song. */
export async function saveImport(services: Services, target: Target, asNew: boolean): Promise<void> {
  const file = importFileFor(services, target);
  const { archive } = file.aim;
  if (archive === undefined) return saveAsFile(services, file, asNew);
  return putInArchive(services, file, vscode.Uri.parse(archive), asNew);
}
