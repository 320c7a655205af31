import * as vscode from 'vscode';
import { baseName } from '../../core/base/file-names';
import { NameAllocator } from '../../core/base/safe-names';
import { InputError } from '../../core/model/diagnostic';
import { sampleFiles } from '../../core/song/export/samples';
import { exportSongSoundFont, exportSoundFont } from '../../core/song/export/sf2';
import { instrumentsOf } from '../../core/song/instruments/of-bank';
import { runBatch } from '../commands/batch';
import { folderOutput } from '../commands/export';
import { pickDestination, pickFolder } from '../commands/pick-files';
import { pageFor, type Target } from '../commands/subject';
import { nameOf, parentOf } from '../files/disk';
import { writeFile } from '../files/write-file';
import type { Services } from '../services';
import { BankDocument } from './bank-document';
import { bankFor, type ShownBank } from './shown-bank';

/** The bank on a page, or that of a bank's file in the Explorer, with the file beside which dialogs start. */
async function bankOf(services: Services, target: Target): Promise<ShownBank & { near: vscode.Uri }> {
  if (!(target instanceof vscode.Uri) || services.pages.showing(target)) {
    const page = pageFor(services, target);
    return { ...(await page.bank()), near: page.file.location };
  }
  const document = await BankDocument.open(target, services.choices);
  const bank = document ? await bankFor(document) : `${nameOf(target)} is not a bank of instruments.`;
  if (typeof bank === 'string') throw new InputError(bank);
  return { ...bank, near: target };
}

export async function exportBankAsSoundFont(services: Services, target: Target): Promise<void> {
  const { name, format, setUp, song, near } = await bankOf(services, target);
  const uri = await pickDestination(near, baseName(name), '.sf2', 'Export SoundFont');
  await runBatch(services, {
    title: `Exporting ${name}`,
    verb: 'Exported',
    folder: parentOf(uri),
    async run(_work, done) {
      const { bytes, notices } = await (song ? exportSongSoundFont(song) : exportSoundFont(format, setUp));
      await writeFile(uri, bytes);
      done({ name, files: [nameOf(uri)], notices });
    },
  });
}

export async function exportSamples(services: Services, target: Target): Promise<void> {
  const { name, format, setUp, near } = await bankOf(services, target);
  const files = sampleFiles(instrumentsOf(format, setUp), format.midi.keyOffset);
  if (files.length === 0) throw new InputError(`${name} has no samples that can be read.`);
  const output = await folderOutput(await pickFolder(near, 'Export Samples to a Folder'));
  const names = new NameAllocator();
  await runBatch(services, {
    title: `Exporting the samples of ${name}`,
    verb: 'Exported',
    folder: output.folder,
    async run(work, done) {
      for (const [index, file] of files.entries()) {
        await work.pause();
        const uri = await output.place(names.allocate(file.name, '.wav'), work.cancellation.token);
        await writeFile(uri, file.read());
        done({ name: file.name, files: [nameOf(uri)], notices: [] });
        work.progress((index + 1) / files.length);
      }
    },
  });
}
