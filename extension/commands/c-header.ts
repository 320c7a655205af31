import * as vscode from 'vscode';
import { baseName } from '../../core/base/file-names';
import { cHeader } from '../../core/song/export/c-header';
import { nameOf } from '../files/disk';
import { writeFile } from '../files/write-file';
import { notify } from '../notify';
import type { Services } from '../services';
import { pickDestination } from './pick-files';
import { sequenceOf, stemOf, subjectFor, type Target } from './subject';

export async function writeHeader(output: vscode.Uri, header: string): Promise<void> {
  await writeFile(output, new TextEncoder().encode(header));
  notify('info', `Wrote the C header ${nameOf(output)}.`, {
    Open: () => vscode.window.showTextDocument(output),
  });
}

export async function exportCHeader(services: Services, target: Target): Promise<void> {
  const subject = await subjectFor(services, target);
  const entry = await sequenceOf(subject);
  const { format, bytes } = entry.load();
  const output = await pickDestination(
    subject.file.location,
    stemOf(subject, entry),
    '.h',
    'Export C Header',
  );
  await writeHeader(output, cHeader(format, bytes, baseName(nameOf(output))));
}
