import * as vscode from 'vscode';
import { baseName, extensionOf } from '../../core/base/file-names';
import { holdsPieces, joined } from '../../core/base/pieces';
import { checkArchive, partsOf, recordsIn, reportLines } from '../../core/files/check';
import { describeBase, writePatch } from '../../core/kit/patches/patch';
import { InputError } from '../../core/model/diagnostic';
import type { Before } from '../../core/model/records';
import type { NamedFile } from '../../core/model/song';
import { originalOf } from '../document/original';
import { SequenceDocument } from '../document/sequence-document';
import { nameOf, readBytesIfAny, readNamedFile } from '../files/disk';
import { openArchive } from '../files/open-archive';
import { writeFile } from '../files/write-file';
import { notify } from '../notify';
import type { Services } from '../services';
import { askForOne } from './ask';
import { browse, pickDestination } from './pick-files';
import { withWork } from '../progress';
import { type Subject, subjectFor, type Target } from './subject';

const PATCH_KINDS = [
  { label: 'xdelta', description: 'The usual kind for DS games', suffix: '.xdelta' },
  { label: 'BPS', description: 'It tells those who apply it if their ROM is the wrong one', suffix: '.bps' },
];

/** The kept original if there is one, else the file as it was opened. */
async function beforeOf({ file, archive }: Subject): Promise<Before | undefined> {
  const uri = originalOf(file.location);
  const bytes = await readBytesIfAny(uri);
  const original = bytes && (await openArchive(uri, bytes));
  if (bytes && original?.format === archive.format) return partsOf(original, bytes);
  return file instanceof SequenceDocument ? file.before : undefined;
}

export async function showCheck(services: Services, target: Target): Promise<void> {
  const subject = await subjectFor(services, target);
  const { file, archive } = subject;
  recordsIn(archive);
  const report = await withWork(`Checking ${file.name}`, async (work) =>
    checkArchive(archive, { before: await beforeOf(subject) }, work),
  );
  const text = `${reportLines(report).join('\n')}\n`;
  await vscode.window.showTextDocument(services.snapshots.add(`Check of ${file.name}.txt`, text));
}

/** The kept original, or the file as it was opened. If that is what it still is, only the user knows. */
async function baseOf(file: SequenceDocument): Promise<NamedFile> {
  const kept = originalOf(file.uri);
  const original = await readBytesIfAny(kept);
  if (original) return { name: nameOf(kept), bytes: original };
  const opened = file.asOpened && joined(file.asOpened.pieces);
  if (opened && !holdsPieces(opened, await file.contents()))
    return { name: `${file.name} as it was opened`, bytes: opened };
  const filters = { 'The same kind': [extensionOf(file.name)], 'All files': ['*'] };
  const [uri] = await browse(file.uri, { title: `Choose the Unchanged Original of ${file.name}`, filters });
  return readNamedFile(uri);
}

export async function exportPatch(services: Services, target: Target): Promise<void> {
  const { file } = await subjectFor(services, target);
  if (!(file instanceof SequenceDocument))
    throw new InputError('Patches are made of binary files, not of text.');
  const base = await baseOf(file);
  const contents = await file.contents();
  if (holdsPieces(base.bytes, contents))
    throw new InputError(`${file.name} is the same as ${base.name}, so there is nothing to patch.`);
  const { suffix } = await askForOne(PATCH_KINDS, `Patch against ${base.name}`);
  const uri = await pickDestination(file.uri, baseName(file.name), suffix, 'Export Patch');
  await writeFile(uri, writePatch(nameOf(uri), base.bytes, joined(contents)));
  const note = describeBase(base.bytes);
  notify('info', `Wrote ${nameOf(uri)}, against ${base.name}. ${note}`, {
    Copy: () => vscode.env.clipboard.writeText(note),
  });
}
