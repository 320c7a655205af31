import * as vscode from 'vscode';
import { type ExtractionOptions, planExtraction, type PlannedFile } from '../../core/files/extract';
import type { Archive } from '../../core/model/archive';
import { messageOf } from '../../core/model/diagnostic';
import type { SongOutcome } from '../../core/song/export/batch';
import { fileNamesIn } from '../files/disk';
import { writeFile } from '../files/write-file';
import type { Services } from '../services';
import { runBatch } from './batch';
import { confirmReplacing, pickFolder } from './pick-files';
import { sequenceOf, type Subject, subjectFor, type Target } from './subject';

/** An archive has thousands of small files, and each write is mostly waiting. */
const WRITES_AT_ONCE = 16;

async function writeOut(planned: PlannedFile, folder: vscode.Uri): Promise<SongOutcome> {
  const { name } = planned;
  try {
    await writeFile(vscode.Uri.joinPath(folder, name), planned.read());
    return { name, files: [name], notices: [] };
  } catch (error) {
    return { name, files: [], notices: [], failure: messageOf(error) };
  }
}

async function planFor(
  archive: Archive,
  folder: vscode.Uri,
  songId?: ExtractionOptions['songId'],
): Promise<PlannedFile[]> {
  const plain = planExtraction(archive, { songId });
  const sparing = planExtraction(archive, { songId, taken: await fileNamesIn(folder) });
  const inTheWay = plain.find(({ name }, index) => name !== sparing[index].name);
  return inTheWay && (await confirmReplacing(`files named like ${inTheWay.name}`)) ? plain : sparing;
}

async function extractTo(
  services: Services,
  folder: vscode.Uri,
  subject: Subject,
  songId?: ExtractionOptions['songId'],
): Promise<void> {
  const plan = await planFor(subject.archive, folder, songId);
  await runBatch(services, {
    title: `Extracting from ${subject.file.name}`,
    verb: 'Extracted',
    folder,
    async run(work, done) {
      for (let first = 0; first < plan.length; first += WRITES_AT_ONCE) {
        await work.pause();
        const group = plan.slice(first, first + WRITES_AT_ONCE);
        for (const outcome of await Promise.all(group.map((planned) => writeOut(planned, folder))))
          done(outcome);
        work.progress((first + group.length) / plan.length);
      }
    },
  });
}

export async function extractSong(services: Services, target: Target): Promise<void> {
  const subject = await subjectFor(services, target);
  const { id, name } = await sequenceOf(subject);
  const selected = subject.page?.songSets.selected ?? [];
  const [songId, what] = selected.length > 1 ? [selected, `${selected.length} Songs`] : [id, name];
  await extractTo(
    services,
    await pickFolder(subject.file.location, `Extract ${what} to a Folder`),
    subject,
    songId,
  );
}

export async function extractAll(services: Services, targets: readonly Target[]): Promise<void> {
  let folder: vscode.Uri | undefined;
  for (const target of targets) {
    const subject = await subjectFor(services, target);
    folder ??= await pickFolder(subject.file.location, 'Extract All to a Folder');
    await extractTo(services, folder, subject);
  }
}
