import * as vscode from 'vscode';
import { type ExtractionOptions, planExtraction, type PlannedFile } from '../../core/files/extract';
import type { Archive } from '../../core/model/archive';
import { InputError, messageOf } from '../../core/model/diagnostic';
import type { Format } from '../../core/model/format';
import { textExtensionOf } from '../../core/song/assembly/text-files';
import type { SongOutcome } from '../../core/song/export/batch';
import { SequenceDocument } from '../document/sequence-document';
import { sharingNotice } from '../editor/shared-member';
import { fileNamesIn, nameOf, readBytes } from '../files/disk';
import { openSequences } from '../files/open-archive';
import { writeFile } from '../files/write-file';
import { notify } from '../notify';
import type { Services } from '../services';
import { runBatch } from './batch';
import { browse, confirmReplacing, filesNear, pickFolder, pickOffer, separator } from './pick-files';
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

async function pickReplacement(near: vscode.Uri, format: Format, title: string): Promise<vscode.Uri> {
  const extensions = [format.dialect.extension, textExtensionOf(format)].map((suffix) => suffix.slice(1));
  const filters = { [format.name]: extensions, 'All files': ['*'] };
  return pickOffer<vscode.Uri>(
    [
      { label: '$(folder-opened) Browse…', take: async () => (await browse(near, { title, filters }))[0] },
      separator('in this folder'),
      ...(await filesNear(near, extensions)).map((uri) => ({ label: nameOf(uri), take: () => uri })),
    ],
    title,
  );
}

export async function replaceSong(services: Services, target: Target): Promise<void> {
  const subject = await subjectFor(services, target);
  const { file, archive } = subject;
  if (!(file instanceof SequenceDocument) || file.readOnly !== undefined) throw new InputError(file.readOnly);
  if (!subject.page || !archive.members)
    throw new InputError('Open an archive and choose the song to replace.');
  const entry = await sequenceOf(subject);
  const { format } = entry.load();

  const uri = await pickReplacement(file.location, format, `Replace ${entry.name} with`);
  const replacement = await openSequences(uri, await readBytes(uri));
  if (replacement.format !== format.id) {
    throw new InputError(
      `${entry.name} can only be replaced by a ${format.name} file. ${nameOf(uri)} is ${replacement.formatName}.`,
    );
  }
  await file.replaceMember(archive, entry.member, replacement.songs[0].load().bytes, 'Replace Song');
  const done = `Replaced ${entry.name} with ${nameOf(uri)}. It keeps its bank and volume. Save to write the archive.`;
  notify('info', [done, sharingNotice(archive, entry)].filter(Boolean).join(' '));
}
