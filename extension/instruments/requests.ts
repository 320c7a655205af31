// What a page asks for in its Instruments view.
import * as vscode from 'vscode';
import { sameBytes } from '../../core/base/bytes';
import { programFor } from '../../core/kit/instruments/lookup';
import type { BankEdit } from '../../core/model/bank-maker';
import { InputError } from '../../core/model/diagnostic';
import type { BankEditResult, BankRequest } from '../../core/protocol/banks';
import { Cancelled } from '../../core/song/export/job/work';
import { sampleFile } from '../../core/song/export/samples';
import { instrumentsOf } from '../../core/song/instruments/of-bank';
import { readWav } from '../../core/song/instruments/read-wav';
import { browse, pickDestination } from '../commands/pick-files';
import type { Page } from '../editor/page';
import { openInEditor } from '../editor/view-types';
import { nameOf, readBytes } from '../files/disk';
import { writeFile } from '../files/write-file';
import { explain, notify } from '../notify';
import type { ShownBank } from './shown-bank';

const LABELS: Readonly<Record<BankEdit['type'], string>> = {
  setZone: 'Change Zone',
  replaceSample: 'Replace Sample',
  addProgram: 'Add Instrument',
};

async function applyEdit(page: Page, edit: BankEdit, notices: readonly string[]): Promise<BankEditResult> {
  const { format, setUp, store, editing } = await page.bank();
  const maker = await format.banks?.maker?.();
  if (!maker || !store || (edit.type === 'setZone' && !editing.zones))
    throw new InputError(editing.reason ?? `Banks of ${format.name} cannot be edited.`);
  const made = maker.edit(setUp.bank, edit);
  const changed = made.bank.filter(
    (file, at) => file !== setUp.bank[at] && !sameBytes(file.bytes, setUp.bank[at].bytes),
  );
  if (changed.length > 0) await store(changed, LABELS[edit.type]);
  return { type: 'bankEditResult', program: made.program, notice: [...notices, ...made.notices].join(' ') };
}

/** The answer follows the bank that results. */
function editBank(page: Page, edit: BankEdit, notices: readonly string[] = []): Promise<void> {
  return page.answer(() =>
    applyEdit(page, edit, notices).catch((error: unknown) => ({
      type: 'bankEditResult',
      refusal: error instanceof Cancelled ? 'Nothing was changed.' : explain(error),
    })),
  );
}

async function pickWav({ file }: Page, title: string): Promise<ReturnType<typeof readWav>> {
  const [uri] = await browse(file.location, { title, filters: { 'WAV files': ['wav'], 'All files': ['*'] } });
  return readWav(await readBytes(uri));
}

async function exportSample(
  page: Page,
  { format, setUp }: ShownBank,
  request: Extract<BankRequest, { action: 'exportSample' }>,
): Promise<void> {
  const zone = programFor(instrumentsOf(format, setUp), request)?.zones.at(request.zone);
  if (!zone?.sample) throw new InputError('This zone has no sample.');
  const file = sampleFile(zone.sample, zone, format.midi.keyOffset);
  const uri = await pickDestination(page.file.location, file.name, '.wav', 'Export Sample');
  await writeFile(uri, file.read());
  notify('info', `Exported ${nameOf(uri)}.`);
}

/** Runs outside the page's queue, since it may wait for the user. */
export async function answerBankRequest(page: Page, request: BankRequest): Promise<void> {
  switch (request.action) {
    case 'setZone':
      return editBank(page, { ...request, type: 'setZone' });
    case 'replaceSample':
    case 'addProgram': {
      const { name } = await page.bank();
      const { recording, notices } = await pickWav(page, LABELS[request.action]);
      if ((await page.bank()).name !== name) throw new InputError('Another bank is shown now. Try again.');
      const zone = 'key' in request && { program: request.program, key: request.key };
      return editBank(
        page,
        zone ? { type: 'replaceSample', ...zone, recording } : { type: 'addProgram', recording },
        notices,
      );
    }
    case 'exportSample':
      return exportSample(page, await page.bank(), request);
    case 'openFile': {
      const uri = page.file.loader.uriOfRead((await page.bank()).setUp.bank[0].name);
      if (uri) await openInEditor(uri, { viewColumn: vscode.ViewColumn.Beside });
    }
  }
}
